using Moea.Engine.Core;

namespace Moea.Engine;

/// <summary>How to optimize. Whatever is left null is chosen from the problem and the budget, never from the machine.</summary>
public sealed record RunOptions
{
    /// <summary>The algorithms, dealt to the islands in turn, or <c>portfolio</c>. By default <c>auto</c>.</summary>
    public IReadOnlyList<AlgorithmChoice>? Algorithms { get; init; }

    /// <summary>The number of islands. By default 4, or 1 for a costly model or a small budget under <c>auto</c>.</summary>
    public int? Islands { get; init; }

    /// <summary>The population of each island.</summary>
    public int? Population { get; init; }

    /// <summary>The budget of all islands together, which is never exceeded. By default 100,000.</summary>
    public long? Evaluations { get; init; }

    /// <summary>Ends the run once it has been running for this long.</summary>
    public TimeSpan? MaxTime { get; init; }

    /// <summary>Ends the run once the front has not improved for this many evaluations.</summary>
    public long? StopAfterStall { get; init; }

    /// <summary>Which islands send migrants to which. By default a ring.</summary>
    public Topology? Topology { get; init; }

    /// <summary>The generations between two migrations. By default 10, and up to 100 in a long run of a cheap problem.</summary>
    public int? MigrationInterval { get; init; }

    /// <summary>How many non-dominated solutions an island sends to each of its neighbours.</summary>
    public int? Migrants { get; init; }

    /// <summary>
    /// The epochs that migrants are on their way, by which an island may be ahead of its sources. By default 1, or 0 in a short run.
    /// </summary>
    public int? MigrationLag { get; init; }

    /// <summary>The most solutions in the result. By default 100.</summary>
    public int? Archive { get; init; }

    /// <summary>Whether methods whose papers use raw objectives scale them. By default they do.</summary>
    public Scaling? Scaling { get; init; }

    /// <summary>The seed, which with the problem and these options fixes the result. By default one is drawn.</summary>
    public long? Seed { get; init; }

    /// <summary>Points for the first populations: each has a value for every variable, a choice as its index.</summary>
    public IReadOnlyList<double[]>? StartFrom { get; init; }

    /// <summary>
    /// Earlier evaluations, which cost no budget. Each row has the variables, a choice as its index, and then the values that the
    /// model gave; NaN marks a failure. Rows outside the variables' bounds are skipped.
    /// </summary>
    public IReadOnlyList<double[]>? Reuse { get; init; }

    /// <summary>
    /// For a costly model, the most points that are proposed and not yet taken back. By default chosen from the budget.
    /// </summary>
    public int? InFlight { get; init; }

    /// <summary>For a costly model, the order in which results are taken back. By default that of their proposal.</summary>
    public ResultOrder? Order { get; init; }

    internal int? InitialInFlight { get; init; }

    internal Rules Rules { get; init; } = Rules.Second;
}
