using System.Diagnostics;
using System.Runtime.InteropServices;
using Moea.Engine;
using Moea.Silo.Hosting;
using Moea.Storage.Runs;

namespace Moea.Cli.Running;

/// <summary><c>--detach</c> on a store folder: a second moea process takes the run over and outlives this one.</summary>
internal static class Background
{
    public const string Flag = "--in-background";

    /// <summary>Returns once the new process has the run.</summary>
    public static async Task<RunRecord> HandOverAsync(RunStore store, RunRecord run, SiloSettings settings, ResultTarget target)
    {
        var host = Environment.ProcessPath!;
        string[] arguments =
        [
            .. Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(Background).Assembly.Location] : Array.Empty<string>(),
            "resume", run.Id, Flag, "--store", store.Database.Location, "--threads", $"{settings.Threads}", "--set", $"{target.Set}",
            .. target.FullPath is { } path ? ["--out", path] : Array.Empty<string>(),
        ];
        using var child = Process.Start(new ProcessStartInfo(host, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        })!;
        while (true)
        {
            var hasExited = child.HasExited;
            if (await store.GetAsync(run.Id) is var latest && latest.Attempt > run.Attempt)
            {
                return latest;
            }

            if (hasExited)
            {
                var errors = await child.StandardError.ReadToEndAsync();
                throw new MoeaException($"Run '{run.Id}' is saved, but could not go on in the background. {errors}");
            }

            await Task.Delay(25);
        }
    }

    /// <summary>Keeps the terminal's Ctrl-C and hang-up from reaching this process.</summary>
    public static void LeaveTerminal() => _ = OperatingSystem.IsWindows() ? 0 : setsid();

    [DllImport("libc")]
    private static extern int setsid();
}
