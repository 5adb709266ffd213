using System.CommandLine;
using System.Diagnostics;

namespace Moea.SystemBenchmarks;

/// <summary>The installed tool's shortest commands, beside the start and stop of a bare Orleans silo.</summary>
internal static class StartupCommand
{
    private const int Rounds = 9;

    public static Command Create()
    {
        var command = new Command("startup", "Pack and install the tool, and time it against a bare Orleans silo with SQLite.");
        command.SetAction(async (_, _) =>
        {
            using var box = new Sandbox();
            box.Environment["MSBUILDDISABLENODEREUSE"] = "1";
            await RunAsync(box, "dotnet", "pack", $"{Sandbox.Repository}/src/Moea.Cli", "-o", "packages");
            await RunAsync(box, "dotnet", "tool", "install", "Moea.Cli", "--tool-path", "tool", "--source", "packages");
            await RunAsync(box, "dotnet", "publish", $"{Sandbox.Repository}/benchmarks/Moea.BareSilo", "-o", "bare");
            var moea = box.PathOf("tool/moea");

            // This run also makes the SQLite file, with Orleans' queries, that the bare silo needs.
            await RunAsync(box, moea, "run", "--evaluations", "100", "--id", "r");
            string[][] commands =
            [
                [box.PathOf("bare/Moea.BareSilo"), ".moea/moea.db"],
                [moea, "run", "--problem", "zdt1", "--evaluations", "100", "--out", "front.csv"],
                [moea, "run", "--problem", "dtlz2"],
                [moea, "status", "r"],
                [moea, "export", "r"],
                [moea, "problems"],
            ];
            var seconds = commands.Select(_ => new List<double>()).ToArray();
            foreach (var (index, line) in Enumerable.Repeat(commands.Index(), Rounds).SelectMany(round => round))
            {
                seconds[index].Add(await RunAsync(box, line[0], line[1..]));
            }

            Measure.Header("Command", "Median, s", "Against the bare silo");
            foreach (var (line, times) in commands.Zip(seconds))
            {
                var name = line[0] == moea ? $"`moea {string.Join(' ', line[1..])}`" : "a bare silo: start, one write, stop";
                Measure.Row(name, $"{Measure.Median(times):F2}", $"{Measure.Median(times) / Measure.Median(seconds[0]):F2}");
            }
        });
        return command;
    }

    private static async Task<double> RunAsync(Sandbox box, string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var exit = await box.StartProgram(program, arguments).ExitAsync();
        Assert.True(exit.Code == 0, exit.ToString());
        return clock.Elapsed.TotalSeconds;
    }
}
