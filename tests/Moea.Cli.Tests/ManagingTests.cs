using Moea.Storage.Runs;

namespace Moea.Cli.Tests;

public sealed class ManagingTests : IDisposable
{
    private const string Endless = "run --problem zdt1 --evaluations 1e12 --threads 1";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task Two_runs_share_a_folder_and_a_second_terminal_manages_them()
    {
        await using var probe = new StoreProbe(_box);
        var (first, second) = (_box.Start($"{Endless} --id first"), _box.Start($"{Endless} --id second"));
        await probe.UntilAsync("first", run => run.Epoch > 0, "the first has a checkpoint");
        await probe.UntilAsync("second", run => run.Epoch > 0, "the second has a checkpoint");

        Assert.Equal(["running", "running"], (await _box.JsonAsync("list")).AsArray().Select(run => (string?)run!["state"]));
        Assert.StartsWith("x1,x2,", await _box.OutputAsync("export first"));
        Assert.Contains("paused", await _box.OutputAsync("pause first"));
        Assert.Contains("moea resume first", (await first.ExitAsync()).Errors);
        await _box.OutputAsync("delete second");

        Assert.NotEqual(0, (await second.ExitAsync()).Code);
        Assert.Equal([("first", RunPhase.Paused)], (await probe.Store.ListAsync()).Select(run => (run.Id, run.Phase)));
        (await _box.RunAsync("run --id first")).AssertError(2, "already a run 'first'");
    }

    [FactWith(Needs.Python)]
    public async Task A_detached_run_outlives_its_command()
    {
        var simulator = new Simulator(_box, workers: 2);
        var unbroken = simulator.Unbroken();
        await using var probe = new StoreProbe(_box);
        simulator.HoldAfter(10);

        var id = (await _box.OutputAsync($"run {Simulator.RunFile} --detach --out front.csv")).Trim();
        Assert.Equal(RunPhase.Running, (await probe.Store.GetAsync(id)).Phase);
        simulator.Release();

        await Wait.UntilAsync(() => File.Exists(_box.PathOf("front.csv")) && _box.Read("front.csv") != "", "the result is written");
        Assert.Equal(unbroken, _box.Read("front.csv"));
    }

    [FactWith(Needs.Linux)]
    public async Task A_terminal_gets_a_bar_a_plot_and_the_next_commands_and_a_pipe_gets_plain_lines()
    {
        _box.Environment["TERM"] = "xterm";
        _box.Environment["LANG"] = "C.UTF-8";
        _box.Environment["CI"] = "";
        var terminal = await _box.StartProgram(
            "script", "-qec", $"stty cols 120 rows 40; dotnet '{MoeaProcess.Assembly}' run --id shown", "/dev/null").ExitAsync();
        var pipe = await _box.RunAsync("resume shown");

        Assert.Equal((0, 0), (terminal.Code, pipe.Code));
        Assert.All(["100%", "hypervolume", "└──", "moea export shown"], text => Assert.Contains(text, terminal.Output));
        Assert.Contains(terminal.Output, letter => letter is > '\u2800' and <= '\u28FF');
        Assert.Matches(@"\ARun shown completed: 100,000 evaluations [ -~]+\n100 non-dominated solutions[ -~]+\n\z", pipe.Output);
    }

    [Fact]
    public async Task Resume_writes_the_file_that_is_owed_and_never_an_earlier_result()
    {
        await _box.OutputAsync("run --algorithm age-moea-ii --evaluations 500 --id r --out first.csv");
        var first = _box.Read("first.csv");
        await _box.OutputAsync("resume r --evaluations 2000 --out second.csv");
        var second = _box.Read("second.csv");

        // As if it had been killed between its last checkpoint and the write.
        File.Delete(_box.PathOf("second.csv"));
        await _box.OutputAsync("resume r");

        Assert.NotEqual(first, second);
        Assert.Equal((first, second), (_box.Read("first.csv"), _box.Read("second.csv")));
    }

    [FactWith(Needs.Linux)]
    public async Task A_result_that_cannot_be_written_stays_in_the_store()
    {
        File.CreateSymbolicLink(_box.PathOf("front.csv"), "/dev/full");

        (await _box.RunAsync("run --algorithm age-moea-ii --evaluations 500 --id r --out front.csv"))
            .AssertError(1, "No space left", "moea export r");

        Assert.StartsWith("x1,", await _box.OutputAsync("export r"));
    }
}
