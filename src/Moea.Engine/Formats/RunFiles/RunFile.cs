using System.Text.Json;
using System.Text.Json.Nodes;
using Moea.Engine.Algorithms;
using Moea.Engine.Core;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;

namespace Moea.Engine.Formats.RunFiles;

/// <summary>Reads and writes run files. A stored run's specification is one too, so every key here must open for ever.</summary>
internal static class RunFile
{
    public static IReadOnlyList<string> Keys { get; } =
        ["problem", "benchmark", .. OptionKeys.Names, "startFrom", "reuse", "id", "out", "set", "$schema"];

    /// <exception cref="InvalidInputException">The file cannot be read, or is not a valid run file.</exception>
    public static RunDescription Read(string path, Rules rules = Rules.Second)
    {
        var description = Parse(TextFile.Read(path), path, Path.GetDirectoryName(Path.GetFullPath(path)), rules);
        EvaluatorSection.CheckFiles(description.Origin?.Document["problem"]?["evaluator"], description.Problem);
        return description;
    }

    /// <param name="json">The document.</param>
    /// <param name="sourceName">What messages call it.</param>
    /// <param name="folder">What its paths are relative to; null if it came over the network, and may make us read no file.</param>
    /// <param name="rules">Those that hold if the document names none.</param>
    public static RunDescription Parse(string json, string sourceName, string? folder, Rules rules = Rules.Second)
    {
        var document = JsonText.Parse(json, sourceName);
        if (document.Members.FirstOrDefault(member => HintAtEvaluator(member.Key) is not null) is { } misplaced)
        {
            throw misplaced.Error($"There is no key {Quoting.Quote(misplaced.Key)} here.{HintAtEvaluator(misplaced.Key)}");
        }

        document.AllowOnly(Keys);
        if (document["problem"] is not null && document["benchmark"] is { } surplus)
        {
            throw surplus.Error("A run has either a 'problem' or a 'benchmark'. Remove one of the two.");
        }

        folder = folder is null ? null : Path.GetFullPath(folder.Length == 0 ? "." : folder);
        var options = OptionKeys.Read(document, new RunOptions { Rules = rules });
        var problem = document["problem"] is { } declared ? ProblemSection.Read(declared, folder, options.Rules) : null;
        EvaluatorSection.CheckFit(document["problem"]?["evaluator"], problem);
        var description = new RunDescription
        {
            Problem = problem,
            Benchmark = document["benchmark"] is { } benchmark ? BenchmarkSection.Read(benchmark) : null,
            Options = options,
            Id = document["id"]?.Label(),
            Out = folder is null ? null : document["out"]?.Path(folder),
            Set = document["set"]?.Enum<ResultSet>(),
        };
        description = document["startFrom"] switch
        {
            null => description,
            { Kind: JsonValueKind.Array } points => description with
            {
                Options = description.Options with { StartFrom = [.. points.Items.Select(point => ReadPoint(point, problem))] },
            },
            var path when folder is not null => description with { StartFrom = path.Path(folder) },
            var path => throw path.Error(
                "A submitted run cannot name a file in 'startFrom'. List the points, as in [[0.5, 2], [1, 3]]."),
        };
        description = document["reuse"] switch
        {
            null => description,
            { Kind: JsonValueKind.Array, Items: [] or [{ Kind: JsonValueKind.Array }, ..] } rows => description with
            {
                Options = description.Options with { Reuse = [.. rows.Items.Select(row => ReadPoint(row, problem))] },
            },
            var paths when folder is not null => description with { Reuse = [.. paths.OneOrMany.Select(path => path.Path(folder))] },
            var paths => throw paths.Error(
                "A submitted run cannot name a file in 'reuse'. List the rows, variables first, as in [[0.5, 2, 7.1]]."),
        };
        return description with { Origin = (document, description) };
    }

    /// <summary>A sentence, after a space, for a setting of the evaluator that was given to the run; otherwise null.</summary>
    public static string? HintAtEvaluator(string key) => EvaluatorSection.Keys.Except(Keys).Contains(key)
        ? $" Set {Quoting.Quote(key)} in the run file, inside the problem's 'evaluator'."
        : null;

    /// <summary>
    /// The complete run file of a plan: every default filled in, start points and reused rows inline, and nothing of this machine.
    /// </summary>
    public static string Write(RunPlan plan) => JsonText.Write(ToJson(plan));

    /// <summary>The inverse of <see cref="Write"/>. It opens no file and runs nothing.</summary>
    public static RunPlan ReadPlan(string json, string folder)
    {
        var stored = Parse(json, "the stored specification", folder, Rules.First);
        var algorithms = stored.Options.Algorithms?.Select(AlgorithmCatalog.CompleteStored).ToList();
        return (stored with { Options = stored.Options with { Algorithms = algorithms } }).ToPlan();
    }

    public static JsonObject ToJson(RunPlan plan)
    {
        var problem = plan.Problem;
        var document = problem.Benchmark is { } benchmark
            ? new JsonObject { ["benchmark"] = BenchmarkSection.Write(benchmark) }
            : new JsonObject { ["problem"] = ProblemSection.Write(problem) };
        OptionKeys.Write(plan, document);
        if (plan.StartFrom.Count > 0)
        {
            document["startFrom"] = new JsonArray([.. plan.StartFrom.Select(point => WritePoint(point, problem))]);
        }

        if (plan.Reused.Rows.Count > 0)
        {
            document["reuse"] = new JsonArray([.. plan.Reused.Rows.Select(row => WritePoint(row, problem))]);
        }

        return document;
    }

    /// <summary>The variables, and any values after them, of which a failed one is null.</summary>
    private static JsonArray WritePoint(double[] point, Problem problem) =>
        [.. problem.Variables.Zip(point, Cells.ToJson), .. point.Skip(problem.Variables.Count).Select(value => Cells.ToJson(value))];

    private static double[] ReadPoint(JsonItem point, Problem? problem) =>
    [
        .. point.Items.Select((value, j) => problem?.Variables.ElementAtOrDefault(j) is { Kind: VariableKind.Choice } choice
            ? choice.FindChoice(value.Label()) ?? throw value.Error(choice.DescribeUnknownChoice(value.Label()))
            : value.Kind == JsonValueKind.Null ? double.NaN : value.Number()),
    ];
}
