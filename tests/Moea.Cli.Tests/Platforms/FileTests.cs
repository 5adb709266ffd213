using Moea.Cli.Running;
using Moea.Engine;
using Moea.Storage.Databases;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests.Platforms;

/// <summary>Files that are open elsewhere, names that differ only in case, and the bytes that go down a pipe.</summary>
public sealed class FileTests : IDisposable
{
    private const string RunFile = """
        {
          "problem": {
            "variables": [{ "name": "x", "min": 0, "max": 1 }, { "name": "kind", "type": "choice", "choices": ["模", "模型"] }],
            "objectives": [{ "name": "cost", "formula": "x" }, { "name": "risk", "formula": "1 - x" }]
          },
          "algorithm": "nsga2", "islands": 1, "population": 8, "evaluations": 16, "seed": 1
        }
        """;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task No_spelling_of_its_name_lets_a_result_overwrite_the_run_file()
    {
        _box.Write("Case.json", RunFile);
        var ignoresCase = File.Exists(_box.PathOf("case.JSON"));
        await _box.OutputAsync("run Case.json --id r");

        var other = await _box.RunAsync("run Case.json --out case.JSON");
        var export = await _box.RunAsync("export r --out Case.json");
        var resume = await _box.RunAsync("resume r --out Case.json");

        Assert.Equal(RunFile, _box.Read("Case.json"));
        Assert.Equal(ignoresCase ? 2 : 0, other.Code);
        Assert.All([export, resume], exit => exit.AssertError(2, "would overwrite the run file"));
    }

    [FactWith(Needs.Linux)]
    public void A_file_is_known_through_links_to_it_and_to_its_folder()
    {
        var file = _box.PathOf(_box.Write("real/run.json", RunFile));
        Directory.CreateSymbolicLink(_box.PathOf("linked"), "real");
        File.CreateSymbolicLink(_box.PathOf("link.json"), file);

        Assert.Throws<InvalidInputException>(() => new OutputFile(_box.PathOf("linked/run.json")).RefuseToReplace([file]));
        Assert.Throws<InvalidInputException>(() => new OutputFile(file).RefuseToReplace([_box.PathOf("link.json")]));
        new OutputFile(_box.PathOf("run.json")).RefuseToReplace([file]);
        Assert.Equal([file], Directory.GetFiles(_box.PathOf("real")));
    }

    [Fact]
    public void A_file_that_cannot_be_replaced_while_it_is_open_is_refused_before_the_work_and_after_it()
    {
        var path = _box.PathOf(_box.Write("front.csv", "earlier"));
        var checkedBefore = new OutputFile(path);
        using (new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
        {
            Exception?[] faults =
            [
                Record.Exception(() => new OutputFile(path)),
                Record.Exception(() => checkedBefore.Write(stream => stream.Write("new"u8))),
            ];

            if (OperatingSystem.IsWindows())
            {
                Assert.IsType<InvalidInputException>(faults[0]);
                Assert.All(faults, fault => Assert.Contains("open in another program. Close it", fault?.Message));
            }
            else
            {
                Assert.All(faults, Assert.Null);
            }
        }

        Assert.Equal(OperatingSystem.IsWindows() ? "earlier" : "new", _box.Read("front.csv"));
        Assert.Equal([path], Directory.GetFiles(_box.Folder));
    }

    [Fact]
    public async Task A_lock_is_released_and_taken_while_another_process_has_the_request_to_pause_open()
    {
        await using var database = new SqliteDatabase(_box.PathOf(".moea"));
        var locks = new RunLocks(database);
        var lease = (await locks.TryAcquireAsync("r"))!;
        await locks.RequestPauseAsync("r");
        using (new FileStream(_box.PathOf(".moea/locks/run-r.pause"), FileMode.Open, FileAccess.Write, FileShare.Read))
        {
            await locks.RequestPauseAsync("r");
            lease.Dispose();
            Assert.False(locks.IsHeld("r"));

            (await locks.TryAcquireAsync("r"))!.Dispose();
        }

        using var next = await locks.TryAcquireAsync("r");
        Assert.False(next!.IsPauseRequested);
    }

    [Fact]
    public async Task Runs_whose_ids_differ_only_in_case_have_their_own_locks()
    {
        await using var database = new SqliteDatabase(_box.PathOf(".moea"));
        var locks = new RunLocks(database);
        using var lower = await locks.TryAcquireAsync("wing");
        using var upper = await locks.TryAcquireAsync("Wing");

        await locks.RequestPauseAsync("Wing");

        Assert.Equal((false, true), (lower?.IsPauseRequested, upper?.IsPauseRequested));
    }

    [Fact]
    public async Task A_pipe_gets_UTF_8_and_line_feeds_in_any_locale()
    {
        _box.Environment["LC_ALL"] = "de_DE.ISO-8859-1";
        await _box.OutputAsync($"run {_box.Write("run.json", RunFile)} --id r");

        var (json, refusal) = (await _box.OutputAsync("pick r --json"), (await _box.RunAsync("status 模")).Errors);

        Assert.StartsWith("{", json, StringComparison.Ordinal);
        Assert.All([json, refusal], text => Assert.Contains("模", text, StringComparison.Ordinal));
        Assert.DoesNotContain('\r', json + refusal);
    }
}
