using System.Globalization;
using System.Security.Cryptography;
using Moea.Engine.Algorithms;
using Moea.Engine.Core;
using Moea.Engine.Islands.Migration;
using Moea.Engine.Problems;

namespace Moea.Engine.Islands.Runs;

/// <summary>A run's whole specification: checked, and with every default filled in, so that no later release can alter it.</summary>
internal sealed record RunPlan
{
    private RunPlan(Problem problem, RunOptions options)
    {
        Problem = problem;
        Rules = options.Rules;
        Evaluations = Limits.Check("evaluations", options.Evaluations ?? Defaults.Evaluations, 1, Limits.Evaluations);
        options = AutoAlgorithm.Apply(problem, options, Evaluations);
        Islands = Limits.Check("islands", options.Islands ?? Defaults.Islands, 1, Limits.Islands);
        Population = Limits.Check(
            "population",
            options.Population ?? Defaults.Population(problem, Evaluations, Islands),
            Defaults.MinPopulation,
            Limits.Population);
        MigrationInterval = Limits.Check(
            "migrationInterval",
            options.MigrationInterval ?? Defaults.MigrationIntervalFor(problem, options, Evaluations / Islands, Population),
            1,
            Limits.MigrationInterval);
        Migrants = Limits.Check("migrants", options.Migrants ?? Defaults.Migrants, 0, Limits.Population);
        MigrationLag = Outbox.CheckLag(
            options.MigrationLag ?? Defaults.MigrationLag(Rules, epochs: Evaluations / Islands / Population / MigrationInterval),
            (long)Math.Min(Migrants, Population) * (problem.Variables.Count + problem.ValueCount));
        Archive = Limits.Check("archive", options.Archive ?? Defaults.Archive, 1, Limits.Archive);
        StopAfterStall = options.StopAfterStall is { } stall ? Limits.Check("stopAfterStall", stall, 1, Limits.Evaluations) : null;
        MaxTime = options.MaxTime <= TimeSpan.Zero
            ? throw new InvalidInputException("'maxTime' must be more than zero, such as 90s or 8h.") { Key = "maxTime" }
            : options.MaxTime;
        Topology = Defined("topology", options.Topology ?? Topology.Ring);
        Scaling = Defined("scaling", options.Scaling ?? Scaling.Auto);
        Seed = options.Seed ?? RandomNumberGenerator.GetInt32(1, 1_000_000_000);
        CheckSize(options.StartFrom?.Count ?? 0);
        Window = WindowRule.For(problem, options, Islands, Population);
        var notes = new List<string>();
        Reused = new ReusedEvaluations(problem, options.Reuse ?? [], notes);
        StartFrom = StartPoints.Select(this, options.StartFrom ?? [], notes);
        if (!problem.IsCostly && (options.InFlight is not null || options.Order is not null))
        {
            notes.Add("'inFlight' and 'order' have no effect here. They apply to a command, a plug-in or a slow function.");
        }

        Notes = notes;
        Algorithms = ResolveAlgorithms(options.Algorithms!);
    }

    public Problem Problem { get; }

    public Rules Rules { get; }

    /// <summary>The algorithms under their catalog names, each with a value for every parameter.</summary>
    public IReadOnlyList<AlgorithmChoice> Algorithms { get; }

    public int Islands { get; }

    public int Population { get; }

    public long Evaluations { get; init; }

    public TimeSpan? MaxTime { get; init; }

    public long? StopAfterStall { get; init; }

    public Topology Topology { get; }

    public int MigrationInterval { get; }

    public int Migrants { get; }

    public int MigrationLag { get; }

    public int Archive { get; }

    public Scaling Scaling { get; }

    public long Seed { get; init; }

    public IReadOnlyList<double[]> StartFrom { get; }

    public ReusedEvaluations Reused { get; }

    /// <inheritdoc cref="WindowRule.For"/>
    public WindowRule? Window { get; }

    /// <summary>What the user should know about the specification before the run starts. They are not stored with it.</summary>
    public IReadOnlyList<string> Notes { get; init; }

    /// <summary>Whether every evaluation is offered to the archive, and no island asks for a point that it knows.</summary>
    public bool KeepsEveryPoint => Problem.IsCostly && Rules != Rules.First;

    /// <summary>Whether the user has asked for more than waiting for each generation allows.</summary>
    public bool OverlapsGenerations =>
        Window is { } window && (window.Order == ResultOrder.Arrival || window.InFlight > Islands * Population);

    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public static RunPlan Create(Problem problem, RunOptions options) => new(problem, options);

    public AlgorithmChoice AlgorithmOf(int island) => Algorithms[island % Algorithms.Count];

    /// <summary>An island's share of the budget. The first islands take the remainder.</summary>
    public long BudgetOf(int island) => (Evaluations / Islands) + (island < Evaluations % Islands ? 1 : 0);

    private static T Defined<T>(string key, T value)
        where T : struct, Enum => Enum.IsDefined(value)
        ? value
        : throw new InvalidInputException($"'{key}' must be one of {string.Join(", ", Enum.GetNames<T>())}.") { Key = key };

    private void CheckSize(long startPoints)
    {
        long width = Problem.Variables.Count + Problem.Objectives.Count + Problem.Constraints.Count;
        Check("population", "A population", Population * width, Limits.NumbersPerSet, "Use a smaller population");
        Check("archive", "The archive", Archive * width, Limits.NumbersPerSet, "Use a smaller archive");
        Check("islands", "The populations", Islands * width * Population, Limits.NumbersPerRun, "Use fewer or smaller islands");
        Check("startFrom", "The start points", startPoints * Problem.Variables.Count, Limits.StartNumbers, "Use fewer rows");

        static void Check(string key, string what, long numbers, long limit, string remedy)
        {
            if (numbers > limit)
            {
                throw new InvalidInputException(string.Create(
                    CultureInfo.InvariantCulture,
                    $"{what} would hold {numbers:N0} numbers, and the limit is {limit:N0}. {remedy}, or fewer variables."))
                { Key = key };
            }
        }
    }

    private AlgorithmChoice[] ResolveAlgorithms(IReadOnlyList<AlgorithmChoice> choices)
    {
        var context = ParameterContext.Of(Problem, Population, Islands, Evaluations);
        return choices.Count > 0
            ? [.. choices.SelectMany(choice => AlgorithmCatalog.Resolve(choice, context))]
            : throw new InvalidInputException("'algorithm' is an empty list. Name one, or leave the key out.") { Key = "algorithm" };
    }
}
