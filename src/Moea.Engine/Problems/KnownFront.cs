namespace Moea.Engine.Problems;

/// <summary>What is known of a benchmark's Pareto front.</summary>
internal abstract class KnownFront
{
    public abstract IReadOnlyList<double> Ideal { get; }

    public abstract IReadOnlyList<double> Nadir { get; }

    /// <summary>About <paramref name="count"/> evenly spread points, row-major; none if only the two corners are known.</summary>
    public abstract double[] Sample(int count);
}

/// <summary>A built-in problem as a run file names it. A size that is null is the benchmark's usual one.</summary>
internal sealed record BenchmarkChoice(
    string Name, int? Objectives = null, int? Variables = null, IReadOnlyDictionary<string, double>? Options = null);
