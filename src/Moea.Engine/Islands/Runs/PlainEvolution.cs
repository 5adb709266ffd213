using Moea.Engine.Algorithms.Mix;
using Moea.Engine.Problems;

namespace Moea.Engine.Islands.Runs;

/// <summary>What <c>auto</c> does where a surrogate does not pay. docs/reproduction.md has the measurements behind it.</summary>
internal static class PlainEvolution
{
    /// <summary>Small islands that share much come near to one large population, which is the most frugal.</summary>
    private const int MaxMigrants = 16;

    private const int MembersPerObjective = 4;

    /// <summary>Sets the algorithms. A number of islands or migrants or a population that the options have is kept.</summary>
    public static RunOptions Apply(Problem problem, RunOptions options, long evaluations)
    {
        var islands = Limits.Check("islands", options.Islands ?? Defaults.Islands, 1, Limits.Islands);
        var population = options.Population ?? Population(problem, evaluations, islands);
        return options with
        {
            Algorithms = Algorithms(problem.Objectives.Count, islands),
            Population = population,
            Migrants = options.Migrants ?? Math.Clamp(population / 2, Defaults.Migrants, MaxMigrants),
        };
    }

    /// <summary>
    /// With many objectives, more generations are worth more than more members, as long as there are a few beside the extremes.
    /// </summary>
    private static int Population(Problem problem, long evaluations, int islands) => Math.Clamp(
        MembersPerObjective * problem.Objectives.Count,
        Defaults.Population(problem, evaluations, islands, maxObjectives: 3),
        Defaults.Population(problem, evaluations, islands));

    /// <summary>
    /// What pays only after a while needs much of one island's budget, not a little of each. So of every four islands, one favours
    /// CMA-ES and one the grid of directions. That is of no use with one objective, and too costly with many.
    /// </summary>
    private static AlgorithmChoice[] Algorithms(int objectives, int islands) => islands < 4 || objectives is < 2 or > 3
        ? [AgeMoeaMix.Name]
        : [AgeMoeaMix.Name, Mix(covariance: 0.3, neighbor: 0), AgeMoeaMix.Name, Mix(covariance: 0.05, neighbor: 0.6)];

    private static AlgorithmChoice Mix(double covariance, double neighbor) => new(
        AgeMoeaMix.Name,
        new Dictionary<string, double>
        {
            [MixParameters.CovarianceShare.Name] = covariance,
            [MixParameters.NeighborShare.Name] = neighbor,
        });
}
