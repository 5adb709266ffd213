using System.CommandLine;
using System.Globalization;

namespace Moea.SystemBenchmarks;

/// <summary>The real process's peak memory and its stored state, as runs get longer and islands more.</summary>
internal static class FootprintCommand
{
    public static Command Create()
    {
        var command = new Command("footprint", "Peak memory and checkpoint size of `moea run`.");
        command.SetAction(async (_, _) =>
        {
            Measure.Header("`moea run --problem dtlz2`", "Seconds", "Peak memory, MB", "Stored state, kB");
            string[] flags =
            [
                "--seed 1",
                "--population 96 --evaluations 3e6",
                "--population 96 --evaluations 3e7",
                "--population 96 --evaluations 3e7 --islands 40",
            ];
            foreach (var line in flags)
            {
                using var box = new Sandbox();
                await using var probe = new StoreProbe(box);
                var process = box.Start($"run --problem dtlz2 --id r {line}");
                var peak = 0.0;
                await Wait.UntilAsync(
                    () =>
                    {
                        peak = Math.Max(peak, PeakMegabytes(process.Id));
                        return process.HasExited;
                    },
                    "the run ends");
                var bytes = await probe.Store.Database.QueryAsync(
                    "SELECT sum(length(payload)) FROM moea_state", row => row.GetInt64(0));
                var elapsed = (await probe.Store.GetAsync("r")).Elapsed;
                Measure.Row($"`{line}`", $"{elapsed.TotalSeconds:F1}", $"{peak:F0}", $"{bytes[0] / 1000.0:F0}");
            }
        });
        return command;
    }

    private static double PeakMegabytes(int process)
    {
        try
        {
            return File.ReadLines($"/proc/{process}/status")
                .Where(line => line.StartsWith("VmHWM:", StringComparison.Ordinal))
                .Sum(line => double.Parse(line["VmHWM:".Length..^"kB".Length], CultureInfo.InvariantCulture) * 1024 / 1e6);
        }
        catch (IOException)
        {
            return 0;
        }
    }
}
