using Moea.Engine;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests;

public sealed class CrashTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [FactWith(Needs.Linux)]
    public async Task A_run_killed_at_seeded_moments_ends_in_the_bytes_of_an_unbroken_one()
    {
        const int Budget = 2_000_000;
        var file = _box.Write("run.json", $$"""
            { "benchmark": { "name": "wfg4" }, "algorithm": "portfolio", "evaluations": {{Budget}}, "migrationInterval": 5, "seed": 7 }
            """);
        _box.Environment["MOEA_CHECKPOINT_INTERVAL"] = "0s";
        await using var probe = new StoreProbe(_box);
        var random = new Random(20261220);
        var (command, reached) = ($"run {file} --id r --out front.csv", 0L);
        for (var kill = 0; kill < 4; kill++)
        {
            // With a checkpoint after every epoch, most moments fall inside one.
            var process = _box.Start(command);
            var moment = reached + random.Next(1, Budget / 20);
            await probe.UntilAsync("r", run => run.Evaluations >= moment, "the moment of the kill");
            await Task.Delay(random.Next(10));
            process.Send(Signal.Kill);
            await process.ExitAsync();

            var run = await probe.Store.GetAsync("r");
            Assert.Equal(RunPhase.Interrupted, run.Phase);
            (command, reached) = ("resume r", run.Evaluations);
        }

        _box.Environment.Clear();
        Assert.Equal(Budget, (long)(await _box.JsonAsync("resume r"))["evaluations"]!);
        var unbroken = StoreProbe.RunUnbroken(_box.PathOf(file));
        Assert.Equal(unbroken(ResultSet.Archive), _box.Read("front.csv"));
        Assert.Equal(unbroken(ResultSet.Islands), await _box.OutputAsync("export r --set islands"));
    }

    [FactWith(Needs.Linux | Needs.Python)]
    public async Task A_killed_costly_run_repeats_only_the_evaluations_in_flight()
    {
        const int Workers = 4;
        var simulator = new Simulator(_box, Workers);
        var unbroken = simulator.Unbroken();
        await using var probe = new StoreProbe(_box);
        simulator.HoldAfter(150);
        var process = _box.Start($"run {Simulator.RunFile} --id r");
        await simulator.HeldAsync(probe, "r");

        process.Send(Signal.Kill);
        await process.ExitAsync();
        simulator.Release();
        await _box.OutputAsync("resume r --out front.csv");

        Assert.InRange(simulator.Repeats, 1, Workers);
        Assert.Equal(unbroken, _box.Read("front.csv"));
        var history = (await _box.OutputAsync("export r --history")).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(simulator.Points.Distinct().Count(), history.Length - 1);
    }

    [FactWith(Needs.Linux | Needs.Python)]
    public async Task Status_export_pause_and_signals_answer_while_an_evaluation_hangs()
    {
        var simulator = new Simulator(_box, workers: 1);
        var unbroken = simulator.Unbroken();
        await using var probe = new StoreProbe(_box);
        simulator.HoldAfter(5);
        var process = _box.Start($"run {Simulator.RunFile} --id r --out front.csv");
        await probe.UntilAsync("r", run => run.Evaluations == 5, "five evaluations are counted");

        var status = await _box.JsonAsync("status r");
        Assert.Equal(("running", 5), ((string?)status["state"], (int)status["evaluations"]!));
        Assert.Equal((int)status["archiveSize"]! + 1, (await _box.OutputAsync("export r")).Count(letter => letter == '\n'));
        Assert.InRange((int)status["archiveSize"]!, 1, 5);
        (await _box.RunAsync("resume r")).AssertError(2, "running in another process");
        Assert.Equal("paused", (string?)(await _box.JsonAsync("pause r"))["state"]);
        Assert.Equal(130, (await process.ExitAsync()).Code);

        foreach (var signal in new[] { Signal.Interrupt, Signal.Terminate })
        {
            process = _box.StartInterruptible("resume r");
            await process.SaysAsync("Run r:");
            process.Send(signal);
            var exit = await process.ExitAsync();
            Assert.Equal(130, exit.Code);
            Assert.Contains("moea resume r --out ", exit.Errors);
            Assert.Equal(RunPhase.Interrupted, (await probe.Store.GetAsync("r")).Phase);
        }

        Assert.False(File.Exists(_box.PathOf("front.csv")));
        simulator.Release();
        await _box.OutputAsync("resume r");
        Assert.Equal(unbroken, _box.Read("front.csv"));
    }

    [FactWith(Needs.Linux)]
    public async Task A_full_disk_stops_the_run_with_a_clear_error_and_loses_nothing()
    {
        var file = _box.Write(
            "run.json", """{ "benchmark": { "name": "zdt1" }, "evaluations": 100000, "migrationInterval": 10, "seed": 2 }""");

        // A limit on the size of files refuses writes as a full disk does. The runtime's double-mapped code is such a file.
        _box.Environment["MOEA_CHECKPOINT_INTERVAL"] = "0s";
        _box.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var exit = await _box.StartProgram(
            "bash", "-c", "trap '' XFSZ; ulimit -f 1000; exec dotnet \"$0\" run run.json --id r", MoeaProcess.Assembly).ExitAsync();

        exit.AssertError(1, "full", "moea resume r");
        Assert.InRange((long)(await _box.JsonAsync("status r"))["evaluations"]!, 1, 99_999);
        await _box.OutputAsync("resume r --out front.csv");
        Assert.Equal(StoreProbe.Unbroken(_box.PathOf(file)), _box.Read("front.csv"));
    }
}
