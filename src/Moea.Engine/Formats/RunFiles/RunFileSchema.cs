using System.Text.Json.Nodes;
using Moea.Engine.Algorithms;
using Moea.Engine.Benchmarks;
using Moea.Engine.Core;
using Moea.Engine.Evaluators.Solvers;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Islands.Migration;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;

namespace Moea.Engine.Formats.RunFiles;

/// <summary>
/// The JSON schema with which editors complete and check a run file. Algorithms and benchmarks come from their catalogs.
/// </summary>
internal static class RunFileSchema
{
    public const string FileName = "moea.schema.json";

    public static string Write()
    {
        var schema = Object(
            "A run of moea: the problem, and how to optimize it.",
            [],
            ("problem", Problem()),
            ("benchmark", Benchmark()),
            ("algorithm", OneOrMany("The algorithms, dealt to the islands in turn.", Algorithm)),
            ("islands", Integer("The number of populations.", 1, Limits.Islands, Defaults.Islands)),
            ("population", Integer(
                "The size of each island. By default chosen from the budget.", Defaults.MinPopulation, Limits.Population)),
            ("evaluations", Integer("The budget of all islands together.", 1, Limits.Evaluations, Defaults.Evaluations)),
            ("maxTime", Duration("Ends the run after this long.")),
            ("stopAfterStall", Integer(
                "Ends the run once the front has not improved for this many evaluations.", 1, Limits.Evaluations)),
            ("topology", Words("Which islands send migrants to which.", EnumWords.Of<Topology>())),
            ("migrationInterval", Integer(
                "The generations between migrations.", 1, Limits.MigrationInterval, Defaults.MigrationInterval)),
            ("migrants", Integer("How many solutions an island sends to each neighbour.", 0, Limits.Population, Defaults.Migrants)),
            ("migrationLag", Integer("How many epochs migrants take to arrive. By default 1, or 0 in a short run.", 0, Outbox.MaxLag)),
            ("archive", Integer("The most solutions in the result.", 1, Limits.Archive, Defaults.Archive)),
            ("scaling", Words("Whether methods whose papers use raw objectives scale them.", EnumWords.Of<Scaling>())),
            ("inFlight", Integer(
                "The most points of a costly model that are out at once. By default from the budget.", 1, int.MaxValue)),
            ("initialInFlight", Integer("A lower limit for the start, which grows to inFlight.", 1, int.MaxValue)),
            ("order", Words("The order in which a costly model's results are taken back.", EnumWords.Of<ResultOrder>())),
            ("seed", Value("Fixes the result. By default one is drawn.", "integer")),
            ("rules", Integer("1 gives the defaults and the search of Moea 0.1.0.", 1, (int)Rules.Second, (int)Rules.Second)),
            ("startFrom", AnyOf(
                "Points for the first populations.",
                Value("A table of points.", "string"),
                List("The points.", List("A point.", Label("A value."))))),
            ("reuse", AnyOf(
                "Earlier evaluations, which cost no budget.",
                Value("A table of designs with their values.", "string"),
                List("Such tables.", Value("A table.", "string")),
                List("The evaluations.", List("The variables, then the values.", AnyOf(
                    "A value.", Label("A number or label."), Value("A value that failed.", "null")))))),
            ("id", Value("The run's name.", "string")),
            ("out", Value("The result file: .csv, .json or .txt.", "string")),
            ("set", Words("Which result to write.", EnumWords.Of<ResultSet>())),
            ("$schema", Value("This schema.", "string")));
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema["allowComments"] = true;
        schema["allowTrailingCommas"] = true;
        return JsonText.Write(schema);
    }

    private static JsonObject Problem() => Object(
        "A problem of your own.",
        ["variables", "objectives"],
        ("variables", List("What the optimizer may choose.", Object(
            "A variable.",
            ["name"],
            ("name", Name()),
            ("type", Words("By default real, or choice if there are choices.", EnumWords.Of<VariableKind>())),
            ("min", Value("The least value.", "number")),
            ("max", Value("The greatest value.", "number")),
            ("choices", List("The labels to choose from.", Label("A label."))),
            ("count", Integer("Declares this many, with the name followed by 1, 2, and so on.", 1, Limits.Variables)),
            ("scale", Words("With log, the variable is searched by its logarithm. By default linear.", VariableSection.Scales)),
            ("step", Value("Allows only min plus a multiple of this.", "number")),
            ("sum", Value("What the variables of a count always add up to.", "number"))))),
        ("definitions", Map("Named formulas that later formulas may use.", Formula())),
        ("objectives", List("What to minimise or maximise.", Object(
            "An objective.",
            ["name"],
            ("name", Name()),
            ("goal", Words("By default min.", ProblemSection.Goals)),
            ("formula", Formula())))),
        ("constraints", List("Conditions, and values that must stay within limits; at most 0 if none is given.", Object(
            "A constraint.",
            ["name"],
            ("name", Name()),
            ("min", Value("The least value allowed.", "number")),
            ("max", Value("The greatest value allowed.", "number")),
            ("equals", Value("The value that it must have.", "number")),
            ("tolerance", Value("How far an equality may be missed. By default a millionth of the value.", "number")),
            ("formula", Label("A formula, or a condition such as width <= 0.5."))))),
        ("outputs", List("Values that are recorded and not optimized.", Object(
            "An output.",
            ["name"],
            ("name", Name()),
            ("formula", Formula())))),
        ("evaluator", Evaluator()));

    private static JsonObject Evaluator() => Object(
        "A program or .NET plug-in that computes the values that have no formula.",
        [],
        ("command", OneOrMany("The program and its arguments. No shell is involved.", () => Label("One word."))),
        ("assembly", Value("The plug-in's .dll.", "string")),
        ("type", Value("The plug-in's class, if it has several.", "string")),
        ("timeout", Duration("How long a command may take for one point, or an external point be out. By default for ever.")),
        ("retries", Integer(
            "How often a failed point is tried again.", 0, EvaluatorSection.MaxRetries, UserCodeModel.DefaultRetries)),
        ("workers", Integer("The copies that run at once on each machine. By default one per processor.", 1, Limits.Workers)),
        ("giveUpAfter", Integer(
            "Stops the run when this many points fail in a row.", 1, int.MaxValue, CostlyModel.DefaultGiveUpAfter)),
        ("files", OneOrMany(
            "Files and folders that go with the run to a cluster and into working folders.",
            () => Value("A relative path.", "string"))),
        ("answerPrefix", Value("Only lines that start with this are answers.", "string")),
        ("isolate", Value("Runs each copy in a folder of its own, with the run's files in it.", "boolean")),
        ("templates", Map("The files to write for each point.", Value("Its template, with {{name}} for a variable.", "string"))),
        ("read", Map("Where each value stands in the solver's output.", Object(
            "One value.",
            [],
            ("file", Value("The file that holds it. By default standard output.", "string")),
            ("after", Value("It is the first number after the last occurrence of this text.", "string")),
            ("pattern", Value("It is the first group of this regular expression's last match.", "string")),
            ("decimal", Words("The decimal mark, for numbers such as 1,234.", EnumWords.Of<DecimalMark>()))))),
        ("keep", Words("Which evaluations' folders stay. By default the latest that failed.", EnumWords.Of<Keep>())),
        ("external", Value("Starts nothing. Points go out by ask, and their values come back by tell.", "boolean")));

    private static JsonObject Benchmark()
    {
        return AnyOf("A built-in problem, in place of one of your own.", Names(), Object(
            "A built-in problem with its sizes.",
            ["name"],
            ("name", Names()),
            ("objectives", Integer("The number of objectives.", 1, Limits.Objectives)),
            ("variables", Integer("The number of variables.", 1, Limits.Variables)),
            ("options", Map("The problem's own settings.", Value("A setting.", "number")))));

        static JsonObject Names() =>
            Words("'moea problems' describes them.", BenchmarkCatalog.All.Select(benchmark => benchmark.Name));
    }

    private static JsonObject Algorithm() => AnyOf(
        "A name, or a name with parameters.",
        [
            Words(
                "'moea algorithms' describes them.",
                [AlgorithmCatalog.AutoName, .. AlgorithmCatalog.All.Select(known => known.Name), AlgorithmCatalog.PortfolioName]),
            .. AlgorithmCatalog.All.Select(known => Object(
                known.Summary,
                ["name"],
                [("name", Words(known.Summary, [known.Name])), .. known.Parameters.Select(
                    parameter => (parameter.Name, Number(parameter)))])),
        ]);

    private static JsonObject Name() => Value("Its name in formulas and results.", "string");

    private static JsonObject Formula() => Label("A formula, such as width^2 * sqrt(ribs) + 3.");

    private static JsonObject Duration(string description) => Label($"{description} Give {Durations.Description}.");

    private static JsonObject Label(string description) => Value(description, new JsonArray("string", "number"));

    private static JsonObject Number(Parameter parameter) => Value(
        parameter.Summary,
        parameter.IsInteger ? "integer" : "number",
        ("minimum", Tables.Cells.ToJson(parameter.Min)),
        ("maximum", Tables.Cells.ToJson(parameter.Max)));

    private static JsonObject Integer(string description, long min, long max, long? usual = null) =>
        Value(description, "integer", ("minimum", min), ("maximum", max), ("default", usual));

    private static JsonObject Words(string description, IEnumerable<string> words) =>
        Value(description, "string", ("enum", JsonText.List(words)));

    private static JsonObject List(string description, JsonObject item) => Value(description, "array", ("items", item));

    private static JsonObject Map(string description, JsonObject value) =>
        Value(description, "object", ("additionalProperties", value));

    private static JsonObject OneOrMany(string description, Func<JsonObject> item) =>
        AnyOf(description, item(), List(description, item()));

    private static JsonObject AnyOf(string description, params JsonObject[] forms) =>
        Value(description, null, ("anyOf", new JsonArray(forms)));

    private static JsonObject Object(string description, string[] required, params (string Key, JsonNode? Value)[] properties) =>
        Value(
            description,
            "object",
            ("properties", JsonText.Object(properties)),
            ("required", required.Length > 0 ? JsonText.List(required) : null),
            ("additionalProperties", false));

    private static JsonObject Value(string description, JsonNode? type, params (string Key, JsonNode? Value)[] rest) =>
        JsonText.Object([("description", description), ("type", type), .. rest]);
}
