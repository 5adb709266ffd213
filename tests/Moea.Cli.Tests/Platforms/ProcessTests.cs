using System.Diagnostics;
using System.Globalization;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests.Platforms;

/// <summary>
/// The real tool and its children, with nothing that only one system has. .ci/wine-check runs them on Windows' build.
/// </summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Sandbox _box = new();

    private string[] Points => [.. TestModel.Marks(_box.Folder, "point ").Select(mark => mark.Split(" #")[0])];

    private int[] Processes => [.. TestModel.Marks(_box.Folder, "process ").Select(id => int.Parse(id, CultureInfo.InvariantCulture))];

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_run_that_is_killed_detached_and_paused_pays_only_for_the_points_in_flight_again()
    {
        var file = TestModel.RunFile(_box, TestModel.Command(_box, "lines"), "\"workers\": 1", "\"evaluations\": 24");
        _box.Write("hold", "");
        await using var probe = new StoreProbe(_box);

        var first = _box.Start($"run {file} --id r");
        await Wait.UntilAsync(() => Points.Length > 10 || first.HasExited, "the model holds");
        await first.KillAsync();
        Assert.Equal("interrupted", (string?)(await _box.JsonAsync("status r"))["state"]);

        // The output is read to its end, which comes only when no process holds the pipe any more.
        var begun = Points.Length;
        Assert.Equal("r", (await _box.OutputAsync("resume r --detach")).Trim());
        await Wait.UntilAsync(
            async () => Points.Length > begun || (await probe.Store.GetAsync("r")).Phase == RunPhase.Failed, "the model holds again");
        Assert.Null((await probe.Store.GetAsync("r")).Error);
        await _box.OutputAsync("pause r");
        Assert.Equal(RunPhase.Paused, (await probe.Store.GetAsync("r")).Phase);

        File.Delete(_box.PathOf("hold"));
        await _box.OutputAsync("resume r --out front.csv");

        // The kill, the handover to the background and the pause may each cost the point in flight, and the kill also the answer
        // that was being saved.
        Assert.InRange(Points.Length - Points.Distinct().Count(), 2, 4);
        Assert.Equal(StoreProbe.Unbroken(_box.PathOf(file)), _box.Read("front.csv"));
    }

    [Fact]
    public async Task A_solver_that_works_on_files_gives_what_a_command_gives()
    {
        var expected = StoreProbe.Unbroken(
            _box.PathOf(TestModel.RunFile(_box, TestModel.Command(_box, "lines"), "\"workers\": 1", "\"evaluations\": 8")));
        _box.Write("deck.template", "{{x}} {{y}}\r\n");
        File.SetAttributes(_box.PathOf(_box.Write("mesh.dat", "")), FileAttributes.ReadOnly);
        const string Solver = """
            "templates": { "deck.in": "deck.template" }, "files": ["mesh.dat"], "workers": 2,
            "read": { "cost": { "file": "deck.out", "after": "COST =" }, "risk": { "file": "deck.out", "pattern": "RISK = (.+)$" } }
            """;

        var exit = await _box.RunAsync(
            $"run {TestModel.RunFile(_box, TestModel.Command(_box, "files"), Solver, "\"evaluations\": 8")} --out front.csv");

        File.SetAttributes(_box.PathOf("mesh.dat"), FileAttributes.Normal);
        Assert.True(exit.Code == 0, exit.ToString());
        Assert.Equal(expected, _box.Read("front.csv"));
        Assert.False(Directory.Exists(_box.PathOf("moea-work")), "The folders of the evaluations were left behind.");
    }

    [Fact]
    public async Task A_script_that_answers_once_is_started_for_each_point_and_gets_its_argument_as_it_is()
    {
        string[] script = OperatingSystem.IsWindows()
            ? [_box.Write("once.cmd", "@echo off\r\nset /p point=\r\nif not \"%~1\"==\"R&D\" exit /b 3\r\necho 1 2\r\n")]
            : ["sh", _box.Write("once.sh", "read point\n[ \"$1\" = 'R&D' ] && echo 1 2\n")];

        var exit = await EvaluateAsync([.. script, "R&D"], "\"workers\": 2", points: 6);

        Assert.True(exit is { Code: 0, Errors: "" }, exit.ToString());
        Assert.Equal(6, exit.Output.Split('\n').Count(line => line.EndsWith(",1,2", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_crash_is_named_in_the_systems_own_terms() =>
        (await EvaluateAsync(TestModel.Command(_box, "crash"), "\"retries\": 0")).AssertError(
            1, OperatingSystem.IsWindows() ? "crashed with code 0xC0000005 (access violation)" : "was ended by signal 9");

    [Fact]
    public async Task A_time_out_ends_the_program()
    {
        (await EvaluateAsync(TestModel.Command(_box, "sleep"), "\"retries\": 0, \"timeout\": \"2s\"")).AssertError(1, "timed out");

        await Wait.UntilAsync(() => !Processes.Any(IsAlive), "the program has ended");
    }

    [Fact]
    public async Task Killing_moea_ends_the_program_and_its_orphans()
    {
        var moea = StartEvaluating(TestModel.Command(_box, "hang"), "\"retries\": 0", points: 1);
        await Wait.UntilAsync(() => Processes.Length == 2 || moea.HasExited, "the program and its orphan run");
        Assert.Equal(2, Processes.Count(IsAlive));

        await moea.KillAsync();

        await Wait.UntilAsync(() => !Processes.Any(IsAlive), "both have ended");
    }

    private static bool IsAlive(int id)
    {
        try
        {
            // Where nothing collects an orphan, it stays in Linux's list with no memory.
            using var process = Process.GetProcessById(id);
            return !process.HasExited && (!OperatingSystem.IsLinux() || process.WorkingSet64 > 0);
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    private Task<Exit> EvaluateAsync(string[] command, string evaluator, int points = 1) =>
        StartEvaluating(command, evaluator, points).ExitAsync();

    private MoeaProcess StartEvaluating(string[] command, string evaluator, int points)
    {
        _box.Write("points.csv", "x,y\n" + string.Concat(Enumerable.Range(1, points).Select(digit => $"0.{digit},0.5\n")));
        return _box.Start($"evaluate {TestModel.RunFile(_box, command, evaluator, "\"evaluations\": 8")} --points points.csv");
    }
}
