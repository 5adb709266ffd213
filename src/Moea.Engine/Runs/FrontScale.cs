using Moea.Engine.Indicators;

namespace Moea.Engine.Runs;

/// <summary>
/// One yardstick for all the fronts of a run, past and present: the benchmark's true front where that is known, and otherwise
/// the box that holds every front the run has had.
/// </summary>
internal sealed class FrontScale
{
    private readonly Problem _problem;
    private readonly double[] _lower;
    private readonly double[] _upper;

    public FrontScale(Problem problem, RunArchive archive)
    {
        var objectives = problem.Objectives.Count;
        _problem = problem;
        _lower = [.. Enumerable.Repeat(double.PositiveInfinity, objectives)];
        _upper = [.. Enumerable.Repeat(double.NegativeInfinity, objectives)];
        double[] values =
        [
            .. archive.History.Snapshots.SelectMany(snapshot => snapshot.Objectives),
            .. archive.IsFeasible ? archive.Members.AllObjectives : [],
        ];
        foreach (var (i, value) in values.Index())
        {
            _lower[i % objectives] = Math.Min(_lower[i % objectives], value);
            _upper[i % objectives] = Math.Max(_upper[i % objectives], value);
        }
    }

    /// <summary>The hypervolume of the archive as it is now; null while no point is feasible.</summary>
    public static Hypervolume? OfArchive(Problem problem, RunArchive archive, HypervolumeEffort effort) =>
        archive.IsFeasible ? new FrontScale(problem, archive).Measure(archive.Members.AllObjectives, effort) : null;

    /// <summary>The share, from 0 to 1, of the box and its margin that the row-major points dominate.</summary>
    public Hypervolume Measure(ReadOnlySpan<double> points, HypervolumeEffort effort)
    {
        if (_problem.Front is { } front)
        {
            return Hypervolume.Normalized(points, front, effort);
        }

        var scaled = points.ToArray();
        for (var i = 0; i < scaled.Length; i++)
        {
            var (lower, upper) = (_lower[i % _lower.Length], _upper[i % _lower.Length]);
            scaled[i] = upper > lower ? (scaled[i] - lower) / (Hypervolume.Margin * (upper - lower)) : 0;
        }

        return Hypervolume.Compute(scaled, [.. _lower.Select(_ => 1.0)], effort);
    }
}
