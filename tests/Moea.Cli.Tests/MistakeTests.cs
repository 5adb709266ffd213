namespace Moea.Cli.Tests;

/// <summary>Slips of a hurried user, which must lose nothing and not pass in silence.</summary>
public sealed class MistakeTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("evaluation,x,a,b\n1,,0.5,0.25\n2,,,\n")]
    [InlineData("evaluation;x;weight (g)\n2;;0,5\n")]
    public async Task Asking_again_does_not_replace_measurements_that_were_not_told(string sheet)
    {
        WriteRunFile("""{ "name": "a" }, { "name": "b" }""", """, "evaluator": { "external": true }""");
        await _box.OutputAsync("run run.json --id lab");
        _box.Write("points.csv", "evaluation,x\n");
        await _box.OutputAsync("ask lab --count 2 --out points.csv");
        _box.Write("points.csv", sheet);

        var refused = await _box.RunAsync("ask lab --out points.csv");

        Assert.Equal((2, sheet), (refused.Code, _box.Read("points.csv")));
        Assert.Contains("moea tell lab points.csv", refused.Errors);
        var doubtful = await _box.RunAsync("tell lab", _box.Write("both.csv", "evaluation,a,b,failure\n1,1,2,diverged\n"));
        Assert.Contains("has values, and also the failure 'diverged'", doubtful.Errors);
        await _box.OutputAsync("tell lab", _box.Write("values.csv", "evaluation,a,b,failure\n1,1,2,no\n2,2,1,\n"));
        await _box.OutputAsync("ask lab --out points.csv");
        Assert.StartsWith("evaluation,x\n3,", _box.Read("points.csv"));
    }

    [Fact]
    public async Task A_table_to_reuse_is_counted_and_never_replaced_and_an_outdated_result_is_named()
    {
        WriteRunFile("""{ "name": "a", "formula": "x" }, { "name": "b", "formula": "1 - x" }""");
        _box.Write("known.csv", "x,depth,width,a,b\n0.5,1,7,0.5,0.5\n0.25,2,7,,\n");

        Assert.Contains("would overwrite known.csv", (await _box.RunAsync("run run.json --reuse known.csv --out known.csv")).Errors);
        var first = await _box.RunAsync("run run.json --id again --reuse known.csv --out front.csv");
        Assert.Contains("Designs reused: 2, 1 of them as failures.", first.Errors);
        Assert.Contains("that vary and are ignored: 'depth'. ", first.Errors);
        Assert.Contains("front.csv keeps the earlier result", (await _box.RunAsync("resume again --evaluations 20")).Errors);
    }

    [FactWith(Needs.Python)]
    public async Task A_run_explains_its_failures_and_its_history_does_not_replace_the_reused_table()
    {
        WriteRunFile("""{ "name": "a" }, { "name": "b" }""", """, "evaluator": { "command": ["python3", "model.py"] }""");
        _box.Write("model.py", """
            import sys
            for line in sys.stdin:
                x = float(line)
                print(x, "nan" if x > 0.5 else 1 - x, flush=True)
            """);

        _box.Write("known.csv", "x,a,b\n0.25,0.25,0.75\n");

        var errors = (await _box.RunAsync("run run.json --id half --reuse known.csv")).Errors;

        Assert.Matches("that failed: .*'b'", errors);
        Assert.Contains("moea export half --out front.csv", errors);
        foreach (var command in new[] { "export half --history", "export half", "resume half --evaluations 20" })
        {
            (await _box.RunAsync(command + " --out known.csv")).AssertError(2, "would overwrite", "known.csv");
        }
    }

    [FactWith(Needs.Linux)]
    public async Task A_models_files_are_never_replaced_and_an_edit_during_the_run_is_named()
    {
        WriteRunFile("""{ "name": "a" }, { "name": "b" }""", """
            , "evaluator": { "command": ["sh", "model.sh", "{{x}}"], "templates": {}, "files": ["loads.csv"], "workers": 1 }
            """);
        _box.Write("model.sh", $"echo $1 $(wc -l < loads.csv).5; echo >> '{_box.PathOf("loads.csv")}'");
        _box.Write("loads.csv", "1\n");
        _box.Write("points.csv", "x\n0.5\n");

        (await _box.RunAsync("run run.json --out loads.csv")).AssertError(2, "would overwrite the model's file");
        (await _box.RunAsync("evaluate run.json --points points.csv --out loads.csv")).AssertError(2, "the model's file");
        var run = await _box.RunAsync("run run.json --id r --evaluations 3");
        (await _box.RunAsync("export r --out loads.csv")).AssertError(2, "would overwrite the model's file");

        Assert.Contains("warning: The model's files have changed while the run was going: loads.csv.", run.Errors);
        Assert.Equal("1\n\n\n\n", _box.Read("loads.csv"));
    }

    [Theory]
    [InlineData("check run.json", "No formula uses 'x'")]
    [InlineData("run run.json --workers 4", "Set 'workers' in the run file, inside the problem's 'evaluator'")]
    [InlineData("pick some --where a < 1", "Put a whole limit in quotes")]
    public async Task The_message_names_the_remedy(string command, string message)
    {
        WriteRunFile("""{ "name": "a", "formula": "1" }""");

        Assert.Contains(message, (await _box.RunAsync(command)).Errors);
    }

    private void WriteRunFile(string objectives, string more = "") => _box.Write("run.json", $$"""
        { "problem": { "variables": [{ "name": "x", "min": 0, "max": 1 }], "objectives": [{{objectives}}]{{more}} },
          "evaluations": 12, "seed": 1 }
        """);
}
