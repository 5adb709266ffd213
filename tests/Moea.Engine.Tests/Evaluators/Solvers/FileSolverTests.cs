using Moea.Engine.Evaluators;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Problems;

namespace Moea.Engine.Tests.Evaluators.Solvers;

public sealed class FileSolverTests : IDisposable
{
    private const string Deck = """
        "templates": { "in/deck.in": "deck.template" },
        "read": { "f": { "file": "deck.out", "after": "TOTAL MASS =" }, "g": { "pattern": "sag\\s+(\\S+)" } }
        """;

    private const string Solver = ". in/deck.in; echo TOTAL MASS = $x > deck.out; echo sag $number";

    private readonly TemporaryFolder _folder = new();

    private string[] Kept => Directory.Exists(_folder["moea-work"])
        ? [.. new DirectoryInfo(_folder["moea-work/wing"]).GetDirectories().Select(kept => kept.Name).Order(StringComparer.Ordinal)]
        : [];

    public void Dispose() => _folder.Dispose();

    [LinuxFact]
    public async Task Each_point_has_a_folder_of_its_own_which_is_then_removed()
    {
        var outcomes = await EvaluateAsync(Load(Solver), [.. Enumerable.Range(0, 24).Select(k => k + 0.5)], workers: 8);

        Assert.Equal(Enumerable.Range(0, 24).Select(k => new[] { k + 0.5, k + 1 }), outcomes.Select(outcome => outcome.Values));
        Assert.False(Directory.Exists(_folder["moea-work"]));
    }

    [LinuxTheory]
    [InlineData("echo sag 1", "The program wrote no file 'deck.out', from which 'f' is read.")]
    [InlineData("echo MASS = 1 > deck.out", "'f' cannot be read from 'deck.out'. The text 'TOTAL MASS =' is not there")]
    [InlineData("mkfifo deck.out", "'f' cannot be read from 'deck.out'.")]
    [InlineData("echo TOTAL MASS = 1 > deck.out", @"'g' cannot be read from standard output. Nothing matches the pattern 'sag\s+")]
    [InlineData(Solver + "; echo diverged >&2; exit 3", "exit code 3.*standard error ends with:\n  diverged")]
    [InlineData("echo no licence; kill -s SEGV $$", "signal 11.*standard output ends with:\n  no licence")]
    public async Task A_failure_is_retried_and_names_its_cause_and_its_folder(string script, string reason)
    {
        // What a run by hand has left behind must not be read, although the command names it.
        _folder.Write("deck.out", "TOTAL MASS = 666");

        var failure = (await EvaluateAsync(Load($"echo >> '{_folder["tries"]}'; {script}"), [2]))[0].Failure!;

        Assert.All(reason.Split(".*"), part => Assert.Contains(part, failure));
        Assert.Contains($"Its folder is {_folder["moea-work/wing/1-failed"]}.", failure);
        Assert.StartsWith("x=2\n", File.ReadAllText(_folder["moea-work/wing/1-failed/in/deck.in"]));
        Assert.Equal(2, File.ReadAllLines(_folder["tries"]).Length);
    }

    [LinuxFact]
    public async Task A_solver_that_hangs_is_timed_out() => Assert.StartsWith(
        "The program timed out after 50ms.",
        (await EvaluateAsync(Load("sleep 600", Deck + """, "timeout": "50ms", "retries": 0"""), [1]))[0].Failure);

    [LinuxTheory]
    [InlineData("failed", "2-failed")]
    [InlineData("all", "1 2-failed")]
    [InlineData("none", "")]
    public async Task Keep_says_which_folders_stay(string keep, string kept)
    {
        var outcomes = await EvaluateAsync(Load(Solver + "; [ $x = 1 ] || echo sag nan", Deck + $", \"keep\": \"{keep}\""), [1, 2]);

        Assert.StartsWith("The model gave NaN for 'g'.", outcomes[1].Failure);
        Assert.Equal(kept, string.Join(' ', Kept));
    }

    [LinuxFact]
    public async Task Kept_folders_outlast_a_later_run_of_the_same_name()
    {
        var problem = Load(Solver, Deck + """, "keep": "all" """);

        await EvaluateAsync(problem, [1, 2]);
        await EvaluateAsync(problem, [3]);

        Assert.Equal(["1", "1-earlier-1", "2"], Kept);
        Assert.StartsWith("x=1\n", File.ReadAllText(_folder["moea-work/wing/1-earlier-1/in/deck.in"]));
        Assert.StartsWith("x=3\n", File.ReadAllText(_folder["moea-work/wing/1/in/deck.in"]));
    }

    [LinuxFact]
    public void What_the_solver_is_not_given_is_named()
    {
        Array.ForEach(["case/in/.rc", "case/.listed", "case/.git/HEAD", "case/mesh", "alloys/steel"], file => _folder.Write(file, ""));
        Directory.CreateSymbolicLink(_folder["case/materials"], "../alloys");
        var problem = Read("""
            "variables": [{ "name": "x", "min": 0, "max": 9 }, { "name": "t", "min": 0, "max": 9 }],
            "objectives": [{ "name": "f" }], "constraints": [{ "name": "thin", "formula": "t <= 3 * x" }],
            "evaluator": { "command": ["echo", "{{x}}"], "templates": {}, "files": ["case", "case/.listed"] }
            """);

        Assert.Collection(
            ((UserCodeModel)problem.Model).Omissions(problem),
            note => Assert.Contains("with their folder: case/in/.rc, case/materials. ", note),
            note => Assert.StartsWith("The solver is not given 't',", note));
    }

    [Theory]
    [InlineData(0, "The formula gave -Infinity for 'db'. The model gave mass = 2.5, leak = 0.")]
    [InlineData(1, null)]
    public void A_formula_that_fails_keeps_the_answer_in_its_reason(double leak, string? reason) => Assert.Equal(reason, Read("""
        "variables": [{ "name": "x", "min": 0, "max": 9 }], "objectives": [{ "name": "mass" }],
        "outputs": [{ "name": "leak" }, { "name": "db", "formula": "log10(leak)" }], "evaluator": { "command": ["echo"] }
        """).Complete([1], [2.5, leak]).Failure);

    [Theory]
    [InlineData(1e30, "The result has a design with 'power' = 1E+30")]
    [InlineData(1234567, null)]
    public void A_penalty_that_reaches_an_objective_through_an_output_gets_a_warning(double power, string? warning)
    {
        var problem = Read("""
            "variables": [{ "name": "x", "min": 0, "max": 9 }], "outputs": [{ "name": "power" }],
            "objectives": [{ "name": "perKg", "goal": "max", "formula": "power / x" }], "evaluator": { "command": ["echo"] }
            """);
        var front = new[] { new EvaluationRecord(0, 1, [7], problem.Complete([7], [power]), 0) }.ByIsland(problem)[0].Front;

        Assert.Equal(warning, Doubts.OfFront(problem, front).SingleOrDefault()?.Split(". ")[0]);
    }

    [LinuxFact]
    public async Task Only_the_latest_failures_stay()
    {
        await EvaluateAsync(Load("exit 1", Deck + ", \"retries\": 0"), new double[WorkFolders.KeptFailures + 3]);
        Assert.Equal(Enumerable.Range(4, WorkFolders.KeptFailures).Select(k => $"{k}-failed").Order(StringComparer.Ordinal), Kept);
    }

    [LinuxFact]
    public async Task A_label_is_one_argument_that_meets_no_shell_and_the_runs_files_are_copies()
    {
        _folder.Write("data/k", "4");
        MakeExecutable(_folder.Write("solver", "#!/bin/sh\necho n $# length ${#1} k $(cat data/k); echo 5 > data/k"));
        var problem = Read("""
            "variables": [{ "name": "c", "choices": ["a; $(exit 1) b", "z"] }],
            "objectives": [{ "name": "n" }, { "name": "l" }, { "name": "k" }],
            "evaluator": { "command": ["./solver", "{{c}}"], "files": "data",
              "read": { "k": { "after": "k" }, "l": { "after": "length" }, "n": { "after": "n" } } }
            """);

        Assert.All(await EvaluateAsync(problem, new double[32], workers: 8), outcome => Assert.Equal([1, 14, 4], outcome.Values));
    }

    [LinuxFact]
    public async Task A_solver_gives_only_what_has_no_formula_and_sees_only_what_it_needs()
    {
        var problem = Read("""
            "variables": [{ "name": "x", "min": 0, "max": 9 }, { "name": "y", "min": 0, "max": 9 }],
            "objectives": [{ "name": "cost", "formula": "heat * y" }], "outputs": [{ "name": "heat" }],
            "evaluator": { "command": ["echo", "heat", "{{x}}"], "read": { "heat": { "after": "heat" } } }
            """);
        await using var evaluator = ((CostlyModel)problem.Model).Start(problem, _folder.Path, 1);
        Assert.Equal(new double[] { 6, 2 }, (await evaluator.EvaluateAsync([2, 3], default)).Values);
    }

    [LinuxTheory]
    [InlineData(""" "templates": { "in/deck.in": "deck.template" } """, ". in/deck.in; echo Solver 2.1; echo $x 1")]
    [InlineData(""" "read": { "f": { "file": "f" }, "g": { "file": "g{{evaluation}}" } } """, "cat > f; echo 1 > g1")]
    public async Task Either_half_may_be_the_line_protocol(string settings, string script) =>
        Assert.Equal(new[] { 2.5, 1 }, (await EvaluateAsync(Load(script, settings), [2.5]))[0].Values);

    [Theory]
    [InlineData("--width={{ x:8 }}", "", true)]
    [InlineData("{{x}}", "", true)]
    [InlineData("{{x}}", """, "templates": {}""", false)]
    [InlineData("{{other}}", "", false)]
    public void A_placeholder_that_nothing_fills_in_gets_a_warning(string word, string more, bool warns)
    {
        var problem = Read($$"""
            "variables": [{ "name": "x", "min": 0, "max": 9 }], "objectives": [{ "name": "f" }],
            "evaluator": { "command": ["echo", "{{word}}"]{{more}} }
            """);

        Assert.Equal(
            warns ? [$"The program gets '{word}' as it is written"] : [], problem.Warnings.Select(text => text.Split(',')[0]));
    }

    [Theory]
    [InlineData("deck.template\"", "lost.template\"", "line 3: The template ")]
    [InlineData("x={{x}}", "x={{y}}", "deck.template, line 1: The placeholder '{{y}}' names no variable.")]
    [InlineData("x={{x}}", "x=1", "There is no placeholder for 'x'")]
    [InlineData("in/deck.in", "../deck.in", "'../deck.in' is no file in the evaluation's own folder.")]
    [InlineData("\"g\":", "\"h\":", "line 4: 'h' is no value that the solver has to give.")]
    [InlineData(", \"g\": { \"pattern\": \"sag\\\\s+(\\\\S+)\" }", "", "'read' does not say where 'g' stands.")]
    [InlineData("(\\\\S+)", "(", "It is no regular expression")]
    [InlineData("(\\\\S+)", "", "It has no group.")]
    [InlineData("\"after\"", "\"pattern\": \"(.)\", \"after\"", "has both 'after' and 'pattern'")]
    public void A_mistake_is_refused_before_anything_runs(string right, string wrong, string message) => Assert.Contains(
        message,
        Assert.Throws<InvalidInputException>(
            () => Load(Solver, Deck.Replace(right, wrong), "x={{x}}".Replace(right, wrong))).Message);

    [Fact]
    public void The_stored_specification_keeps_every_key_and_the_templates_travel()
    {
        var settings = Deck.Replace("\"after\"", "\"decimal\": \"comma\", \"after\"") + ", \"keep\": \"all\"";
        var written = RunFile.Write(new RunDescription { Problem = Load(Solver, settings) }.ToPlan());
        var stored = RunFile.ReadPlan(written, _folder.Path);

        Assert.Equal(written, RunFile.Write(stored));
        Assert.All(["in/deck.in", "TOTAL MASS =", "\"comma\"", "\"all\"", "sag"], part => Assert.Contains(part, written));
        Assert.Equal(["deck.template", "solver.sh"], ((CostlyModel)stored.Problem.Model).ListFiles());
    }

    private static void MakeExecutable(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }
    }

    private async Task<Outcome[]> EvaluateAsync(Problem problem, double[] points, int workers = 1)
    {
        await using var evaluator = ((CostlyModel)problem.Model).Start(problem, _folder.Path, workers, "wing");
        return await Task.WhenAll(points.Select((x, k) => evaluator.EvaluateAsync([x], k + 1, default)));
    }

    private Problem Load(string script, string settings = Deck, string template = "x={{x}}\nnumber={{evaluation}}\n")
    {
        _folder.Write("solver.sh", script);
        _folder.Write("deck.template", template);
        return Read($$"""
            "variables": [{ "name": "x", "min": 0, "max": 100 }], "objectives": [{ "name": "f" }, { "name": "g" }],
            "evaluator": { "command": ["sh", "solver.sh", "deck.out"],
            {{settings}} }
            """);
    }

    private Problem Read(string problem) =>
        RunFile.Read(_folder.Write("run.json", $$"""{ "problem": { {{problem}} } }""")).ToProblem();
}
