using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Moea.Cli.Tests.Harness;

/// <summary>Linux's numbers.</summary>
internal enum Signal
{
    Interrupt = 2,
    Kill = 9,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

/// <summary>A running <c>moea</c>, with what it has printed so far.</summary>
internal sealed class MoeaProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();
    private readonly Task _reading;

    public MoeaProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = new UTF8Encoding();
        _process = Process.Start(start)!;
        _reading = Task.WhenAll(Collect(_process.StandardOutput, _output), Collect(_process.StandardError, _errors));
    }

    public static string Assembly => typeof(Program).Assembly.Location;

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Errors => Snapshot(_errors);

    /// <summary>The words that start an assembly. Beside a self-contained runtime, as under Wine, there is no <c>dotnet</c>.</summary>
    public static string[] CommandOf(string assembly) =>
        Path.GetDirectoryName(typeof(object).Assembly.Location) == Path.GetDirectoryName(Assembly)
            ? [Path.ChangeExtension(assembly, OperatingSystem.IsWindows() ? ".exe" : null)]
            : ["dotnet", assembly];

    /// <summary>Ends this process alone, with no warning.</summary>
    public Task KillAsync()
    {
        Assert.False(HasExited, $"The process had ended: {Errors}");
        _process.Kill();
        return _process.WaitForExitAsync();
    }

    public void Send(Signal signal) => Assert.True(!HasExited && kill(Id, (int)signal) == 0, $"The process had ended: {Errors}");

    /// <summary>Waits until standard error holds <paramref name="text"/>.</summary>
    public async Task SaysAsync(string text)
    {
        await Wait.UntilAsync(() => _reading.IsCompleted || Errors.Contains(text, StringComparison.Ordinal), $"'{text}' is printed");
        Assert.Contains(text, Errors, StringComparison.Ordinal);
    }

    public async Task<Exit> ExitAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _reading).WaitAsync(Wait.Limit);
        return new Exit(_process.ExitCode, Snapshot(_output), Errors);
    }

    public void Dispose()
    {
        // On Windows a job object ends its children. A walk of the tree fails under Wine when any other process ends meanwhile.
        _process.Kill(entireProcessTree: !OperatingSystem.IsWindows() && !_process.HasExited);
        _process.WaitForExit(Wait.Limit);
        _process.Dispose();
    }

    // A thread of its own: reads from a pipe block, and a few silos would use up a small thread pool.
    private static Task Collect(StreamReader stream, StringBuilder text) => Task.Factory.StartNew(
        () =>
        {
            var buffer = new char[4096];
            while (stream.Read(buffer) is > 0 and var count)
            {
                lock (text)
                {
                    text.Append(buffer, 0, count);
                }
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    [DllImport("libc")]
    private static extern int kill(int process, int signal);
}

/// <summary>How a command ended.</summary>
internal sealed record Exit(int Code, string Output, string Errors)
{
    /// <summary>Asserts a plain error with this exit code, which mentions each of <paramref name="words"/>.</summary>
    public void AssertError(int code, params string[] words)
    {
        Assert.True(Code == code, ToString());
        Assert.DoesNotContain("   at ", Errors, StringComparison.Ordinal);
        Assert.All(words.Append("error: "), word => Assert.Contains(word, Errors, StringComparison.Ordinal));
    }
}
