namespace Moea.Engine;

/// <summary>How to optimize. Whatever is left null is chosen from the problem and the budget, never from the machine.</summary>
public sealed record RunOptions
{
    /// <summary>The algorithms, dealt to the islands in turn, or <c>portfolio</c>. By default <c>age-moea-ii</c>.</summary>
    public IReadOnlyList<AlgorithmChoice>? Algorithms { get; init; }

    /// <summary>The number of islands. By default 4.</summary>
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

    /// <summary>The most solutions in the result. By default 100.</summary>
    public int? Archive { get; init; }

    /// <summary>Whether methods whose papers use raw objectives scale them. By default they do.</summary>
    public Scaling? Scaling { get; init; }

    /// <summary>The seed, which with the problem and these options fixes the result. By default one is drawn.</summary>
    public long? Seed { get; init; }

    /// <summary>Points for the first populations: each has a value for every variable, a choice as its index.</summary>
    public IReadOnlyList<double[]>? StartFrom { get; init; }
}

/// <summary>An algorithm by name, with any of its parameters.</summary>
/// <param name="Name">A name such as <c>age-moea-ii</c>.</param>
/// <param name="Parameters">Values by their run-file keys, such as <c>initialThreshold</c>.</param>
public sealed record AlgorithmChoice(string Name, IReadOnlyDictionary<string, double>? Parameters = null)
{
    /// <summary>The algorithm of that name, with its default parameters.</summary>
    /// <param name="name">A name such as <c>age-moea-ii</c>.</param>
    public static implicit operator AlgorithmChoice(string name) => new(name);
}

/// <summary>Which islands send migrants to which.</summary>
public enum Topology
{
    /// <summary>Each island sends to the next, and the last to the first.</summary>
    Ring,

    /// <summary>Each island sends to every other.</summary>
    Full,

    /// <summary>The first island exchanges with every other.</summary>
    Star,

    /// <summary>A ring whose order is drawn anew for each migration.</summary>
    Random,

    /// <summary>The islands stay apart.</summary>
    None,
}

/// <summary>How methods whose papers use raw objectives cope with different units.</summary>
public enum Scaling
{
    /// <summary>Each objective is divided by its spread in the island's first population.</summary>
    Auto,

    /// <summary>Objectives are used as they are, as in the papers.</summary>
    None,
}
