using Moea.Engine.Algorithms.Variation;

namespace Moea.Engine.Algorithms.Mix;

/// <summary>The parameters of <see cref="AgeMoeaMix"/>.</summary>
internal static class MixParameters
{
    /// <summary>From here on dominance drops few children, so those of a poor step do harm, and fewer are spent on trying.</summary>
    public const int ManyObjectives = 5;

    public static Parameter CovarianceShare { get; } = new(
        "covarianceShare",
        "The share of the children that CMA-ES makes. By default 0.15; 0.5 with one objective, and 0.05 from five.",
        0,
        1,
        sizes => sizes.Objectives switch { 1 => 0.5, < ManyObjectives => 0.15, _ => 0.05 });

    public static Parameter NeighborShare { get; } = new(
        "neighborShare",
        "The share of the other children that is reserved for differential steps among neighbours by direction. By default 0.",
        0,
        1,
        _ => 0);

    public static Parameter FullCovarianceLimit { get; } = new(
        "fullCovarianceLimit",
        "With more numeric variables than this, CMA-ES learns only a scale for each. By default 100.",
        0,
        1_000,
        _ => 100,
        IsInteger: true);

    public static Parameter Pressure { get; } = new(
        "pressure",
        "The power of nearness to the ideal point in a member's score. By default 4; 2 from 7 objectives, and 1 from 9.",
        1,
        20,
        sizes => sizes.Objectives switch { < 7 => 4, < 9 => 2, _ => 1 },
        IsInteger: true);

    public static Parameter EliteSize { get; } = new(
        "eliteSize",
        "How many points an island keeps for their hypervolume. By default 100 for 2 to 6 objectives, or else 0.",
        0,
        1_000,
        sizes => sizes.Objectives is >= 2 and <= 6 ? 100 : 0,
        IsInteger: true)
    {
        WhenNotStored = 0,
    };

    /// <summary>With many objectives the grid's cells are wide, and its gains favour steps whose children do not last.</summary>
    public static Parameter SurvivalCredit { get; } = new(
        "survivalCredit",
        "What a step gains for each child that enters the population. By default 0; 0.1 from five objectives, and 0.2 from seven.",
        0,
        1,
        sizes => sizes.Objectives switch { < ManyObjectives => 0, < 7 => 0.1, _ => 0.2 })
    {
        WhenNotStored = 0,
    };

    /// <summary>With one variable the usual 1 / D would mutate every child, and none could stay near its parents.</summary>
    private static Parameter MutationProbability { get; } = GeneticVariation.MutationProbability with
    {
        Summary = "The probability that a variable is mutated. By default 1 / the number of variables, and at most 0.5.",
        Default = sizes => 1.0 / Math.Max(2, sizes.Variables),
    };

    public static IReadOnlyList<Parameter> All { get; } =
    [
        CovarianceShare, NeighborShare, FullCovarianceLimit, Pressure, EliteSize, SurvivalCredit,
        GeneticVariation.CrossoverProbability, GeneticVariation.CrossoverIndex,
        MutationProbability, GeneticVariation.MutationIndex(20),
    ];
}
