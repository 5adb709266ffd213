using System.Runtime.CompilerServices;
using Moea.Engine.Core;
using Moea.Engine.Core.Numerics;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Algorithms.Age;

/// <summary>The AGE family's survival step, and the ranks and scores that it leaves for the next tournaments.</summary>
internal sealed class AgeSurvival(
    int objectives, int size, Func<ObjectiveFrame, double?> estimateCurvature, ISpread spread, RandomStream random)
{
    private readonly FrontSorter _sorter = new();
    private readonly ObjectiveFrame _frame = new(objectives);
    private readonly int[] _ranks = new int[size];
    private readonly double[] _scores = new double[size];
    private double[] _rankedScores = [];
    private KeyedRow[] _lastFront = [];
    private (int Rank, double Score)[] _outcomes = [];

    public ReadOnlySpan<int> Ranks => _ranks;

    public ReadOnlySpan<double> Scores => _scores;

    public CurvatureFit Curvature { get; private set; } = new(1, 0);

    /// <summary>The power of a point's proximity in its score. The papers have 1.</summary>
    public int Pressure { get; init; } = 1;

    /// <summary>The candidates of the last <see cref="Reduce"/> that none dominated.</summary>
    public ReadOnlySpan<int> FirstFront => _sorter.Front(0);

    /// <summary>Whether a candidate of the last <see cref="Reduce"/> was kept.</summary>
    public bool HasSurvived(int candidate) => _outcomes[candidate].Rank >= 0;

    /// <summary>Cuts at least a population's worth of candidates down to the population size (2019, Algorithm 1).</summary>
    public void Reduce(SolutionSet candidates)
    {
        var fronts = _sorter.Sort(candidates, size);
        var ranked = _sorter.Ranked;
        var scores = Scratch.Take(ref _rankedScores, ranked.Length);
        var feasible = ranked.Length;
        while (feasible > 0 && !candidates.IsFeasible(ranked[feasible - 1]))
        {
            // Rows of equal violation are equally bad, whatever their objectives.
            scores[--feasible] = random.NextDouble();
        }

        if (feasible > 0)
        {
            var first = _sorter.Front(0).Length;
            _frame.Fit(candidates, ranked[..feasible], first);
            FitCurvature();
            _frame.MeasureNorms(Curvature.Exponent, Pressure);
            spread.Score(_frame, size, scores[..first]);
            _frame.Proximities[first..feasible].CopyTo(scores[first..]);
        }

        SelectSurvivors(candidates.Count, fronts, scores);
        Compact(candidates);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(1, Ranks);
        writer.Write(2, Scores);
        writer.Write(3, Curvature.Exponent);
        writer.Write(4, Curvature.Fallbacks);
    }

    public void Load(StateReader reader)
    {
        reader.Read(1, _ranks.AsSpan());
        reader.Read(2, _scores.AsSpan());
        Curvature = new CurvatureFit(reader.Double(3), reader.Int64(4));
    }

    private void FitCurvature() => Curvature = estimateCurvature(_frame) is { } exponent
        ? Curvature with { Exponent = exponent }
        : new CurvatureFit(1, Curvature.Fallbacks + 1);

    /// <summary>
    /// Gives a rank and a score to whole fronts while they fit, and then to the best scores. The others get rank -1.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void SelectSurvivors(int candidates, int fronts, ReadOnlySpan<double> scores)
    {
        var outcomes = Scratch.Take(ref _outcomes, candidates);
        outcomes.Fill((-1, 0));
        for (int rank = 0, start = 0; rank < fronts; start += _sorter.Front(rank++).Length)
        {
            var front = _sorter.Front(rank);
            var lastFront = Scratch.Take(ref _lastFront, front.Length);
            var count = 0;
            for (var i = 0; i < front.Length; i++)
            {
                lastFront[count] = new KeyedRow(-scores[start + i], front[i]);
                count += scores[start + i] == ISpread.LeftOut ? 0 : 1;
            }

            if (count > size - start)
            {
                lastFront[..count].Sort();
                count = size - start;
            }

            foreach (var (key, row) in lastFront[..count])
            {
                outcomes[row] = (rank, -key);
            }
        }
    }

    /// <summary>
    /// Moves the survivors from beyond the population size into the places of the losers, so that most rows stay put.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void Compact(SolutionSet candidates)
    {
        var newcomer = size;
        for (var row = 0; row < size; row++)
        {
            var source = row;
            if (_outcomes[row].Rank < 0)
            {
                do
                {
                    source = newcomer++;
                }
                while (_outcomes[source].Rank < 0);
                candidates.Set(row, candidates, source);
            }

            (_ranks[row], _scores[row]) = _outcomes[source];
        }

        candidates.Resize(size);
    }
}
