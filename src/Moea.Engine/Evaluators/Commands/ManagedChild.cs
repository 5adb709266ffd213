using System.ComponentModel;
using System.Diagnostics;

namespace Moea.Engine.Evaluators.Commands;

/// <summary>
/// A program on Windows, where pipes cannot be polled and so are read by threads, and a job object ends the orphans.
/// </summary>
internal sealed class ManagedChild : ChildProcess
{
    private const int DrainMilliseconds = 200;

    private readonly Process _process;
    private readonly IDisposable? _job;
    private Task<byte[]>? _output;
    private Task<byte[]>? _errors;

    public ManagedChild(Launch launch)
    {
        var start = new ProcessStartInfo(launch.Program, launch.IsBatchFile ? [] : launch.Arguments)
        {
            Arguments = launch.IsBatchFile ? string.Join(' ', launch.Arguments.Select(QuoteForBatchFile)) : "",
            WorkingDirectory = launch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // With a console of its own, it does not get the terminal's Ctrl-C.
            CreateNoWindow = true,
        };
        start.Environment.Clear();
        foreach (var (name, value) in Launch.Variables)
        {
            start.Environment[name] = value;
        }

        // Points are sent as UTF-8, which Python on Windows would read in the system's code page.
        start.Environment.TryAdd("PYTHONIOENCODING", "utf-8");
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw launch.Failure(fault.NativeErrorCode);
        }

        _job = OperatingSystem.IsWindows() ? WindowsJob.Enclose(_process) : null;
        _output = BeginRead(_process.StandardOutput);
        _errors = BeginRead(_process.StandardError);
    }

    public override void Send(byte[] bytes, bool isLast = false) => OnThread(() =>
    {
        _process.StandardInput.BaseStream.Write(bytes);
        _process.StandardInput.BaseStream.Flush();
        if (isLast)
        {
            _process.StandardInput.Close();
        }

        return [];
    });

    public override bool Pump(int milliseconds)
    {
        var hasExited = _process.HasExited;
        var moved = Move(hasExited ? DrainMilliseconds : milliseconds);
        if (hasExited && ExitCode is null)
        {
            _job?.Dispose();
            if (!moved)
            {
                ExitCode = _process.ExitCode;
            }

            if (ExitCode == 0)
            {
                Output.EndLine();
            }
        }

        return moved;
    }

    public override void CloseInput() => OnThread(() =>
    {
        _process.StandardInput.Close();
        return [];
    });

    public override void Dispose()
    {
        _job?.Dispose();
        try
        {
            if (_job is null && !_process.HasExited)
            {
                _process.Kill(entireProcessTree: true);
            }
        }
        catch (Exception fault) when (fault is AggregateException or Win32Exception or InvalidOperationException or ArgumentException)
        {
            // It has ended already, a descendant is beyond our rights, or Wine has no start time for a process that has just ended.
        }

        _process.WaitForExit(DrainMilliseconds);
        _process.Dispose();
    }

    /// <summary>Windows has cmd.exe read a batch file's arguments, which acts on these signs unless they are quoted.</summary>
    private static string QuoteForBatchFile(string word) => word.Length == 0 || word.Any(" \t&|<>^()\"".Contains)
        ? $"\"{word.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : word;

    private static Task<byte[]> BeginRead(StreamReader pipe) => OnThread(() =>
    {
        var buffer = new byte[4096];
        return buffer[..pipe.BaseStream.Read(buffer)];
    });

    /// <summary>Runs a call that may block on a pipe. A pipe that breaks gives no bytes, as one that has ended does.</summary>
    private static Task<byte[]> OnThread(Func<byte[]> call) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                return call();
            }
            catch (Exception fault) when (fault is IOException or InvalidOperationException)
            {
                return [];
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static byte[] Take(ref Task<byte[]>? read, StreamReader pipe)
    {
        if (read is not { IsCompleted: true, Result: var bytes })
        {
            return [];
        }

        read = bytes.Length > 0 ? BeginRead(pipe) : null;
        return bytes;
    }

    private bool Move(int milliseconds)
    {
        Task[] reads = [.. new[] { _output, _errors }.OfType<Task>()];
        if (reads.Length == 0)
        {
            _process.WaitForExit(milliseconds);
            return false;
        }

        var moved = Task.WaitAny(reads, milliseconds) >= 0;
        Errors.Append(Take(ref _errors, _process.StandardError));
        Output.Append(Take(ref _output, _process.StandardOutput));
        return moved;
    }
}
