using System.Runtime.CompilerServices;
using Moea.Engine.Numerics;

namespace Moea.Engine.Archives;

/// <summary>
/// Greedy subset selection by R2 (Segura, Chacón Castillo and Schütze): again and again, the point that lowers R2 most; and
/// once none does, the point farthest from those kept.
/// </summary>
/// <remarks>
/// A choice improves only the few weights around it, so each point's gain is corrected for those weights alone. That takes
/// about (points × weights × ln kept) steps in all, and no table of points by weights.
/// </remarks>
internal sealed class R2Selection(R2Weights weights)
{
    /// <summary>Gains are summed afresh once they have fallen by this factor, long before rounding could catch up with them.</summary>
    private const double Decay = 1e-8;

    /// <summary>A bound on every coordinate, which keeps sums and squares finite.</summary>
    private const double Farthest = 1e100;

    private readonly Columns _points = new(weights.Objectives);
    private readonly Columns _merits = new(1);
    private readonly double[] _least = new double[weights.Inverses.Stride];
    private readonly double[] _before = new double[weights.Inverses.Stride];
    private readonly double[] _point = new double[weights.Objectives];
    private readonly double[] _weight = new double[weights.Objectives];
    private int[] _chosen = [];
    private int _count;

    /// <summary>Chooses <paramref name="count"/> points, or all if there are fewer.</summary>
    /// <param name="points">Row-major and finite, with the reference point subtracted, and scaled.</param>
    /// <param name="count">How many to keep.</param>
    /// <param name="required">At most that many distinct rows that are kept in any case, ahead of the others.</param>
    /// <returns>Rows in the order of choice, valid until the next call.</returns>
    public ReadOnlySpan<int> Select(ReadOnlySpan<double> points, int count, ReadOnlySpan<int> required = default)
    {
        Load(points);
        count = Math.Min(count, _points.Rows);
        Scratch.Take(ref _chosen, count);
        _count = 0;
        foreach (var row in required)
        {
            Choose(row);
        }

        ChooseByGain(count);
        ChooseByDistance(count);
        return _chosen.AsSpan(0, count);
    }

    private void Load(ReadOnlySpan<double> points)
    {
        _points.Resize(points.Length / _point.Length);
        _points.All.Clear();
        _merits.Resize(_points.Rows);
        for (var m = 0; m < _point.Length; m++)
        {
            var column = _points[m];
            _point[m] = 0;
            for (var i = 0; i < _points.Rows; i++)
            {
                column[i] = Math.Min(Math.Abs(points[(i * _point.Length) + m]), Farthest);
                _point[m] = Math.Max(_point[m], column[i]);
            }
        }

        // The empty set is valued as the corner that every point dominates, so that the first gains are finite too.
        _least.AsSpan().Fill(double.PositiveInfinity);
        weights.Lower(_least, _point);
    }

    private void Choose(int row)
    {
        _chosen[_count++] = row;
        _points.CopyRow(row, _point);
        _least.CopyTo(_before, 0);
        weights.Lower(_least, _point);
    }

    [MethodImpl(Lanes.Kernel)]
    private void ChooseByGain(int count)
    {
        var gains = _merits[0];
        for (var trusted = double.PositiveInfinity; _count < count;)
        {
            var next = _count == 0 || trusted == double.PositiveInfinity ? -1 : Extrema.IndexOfMax(gains);
            if (next < 0 || gains[next] < trusted)
            {
                ResetMerits(0);
                for (var w = 0; w < weights.Count; w++)
                {
                    AddGains(w, 0, _least[w], 1);
                }

                next = Extrema.IndexOfMax(gains);
                trusted = gains[next] * Decay;
                if (gains[next] <= 0)
                {
                    return;
                }
            }

            Choose(next);
            gains[next] = double.NegativeInfinity;
            for (var w = 0; w < weights.Count; w++)
            {
                if (_least[w] < _before[w])
                {
                    AddGains(w, _least[w], _before[w], -1);
                }
            }
        }
    }

    /// <summary>Adds or takes away, for each point, how far its ASF lies below <paramref name="high"/>, down to <paramref name="low"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void AddGains(int weight, double low, double high, double sign)
    {
        weights.Inverses.CopyRow(weight, _weight);
        Span<double> points = _points.All, gains = _merits[0];
        for (var block = 0; block < gains.Length; block += 4 * Lanes.Count)
        {
            var (a, b, c, d) = R2Weights.Asf(points, gains.Length, block, _weight);
            var values = gains.Slice(block, 4 * Lanes.Count);
            Add(values, 0, a, low, high, sign);
            Add(values, Lanes.Count, b, low, high, sign);
            Add(values, 2 * Lanes.Count, c, low, high, sign);
            Add(values, 3 * Lanes.Count, d, low, high, sign);
        }

        [MethodImpl(Lanes.Inline)]
        static void Add(Span<double> gains, int at, Lanes asf, Lanes low, Lanes high, Lanes sign) =>
            Lanes.MultiplyAdd(high - Lanes.Min(Lanes.Max(asf, low), high), sign, Lanes.Load(gains, at)).Store(gains, at);
    }

    [MethodImpl(Lanes.Kernel)]
    private void ChooseByDistance(int count)
    {
        if (_count == count)
        {
            return;
        }

        ResetMerits(double.PositiveInfinity);
        Span<double> points = _points.All, distances = _merits[0];
        for (var known = 0; _count < count; distances[_chosen[_count++] = Extrema.IndexOfMax(distances)] = double.NegativeInfinity)
        {
            for (; known < _count; known++)
            {
                _points.CopyRow(_chosen[known], _point);
                for (var i = 0; i < distances.Length; i += Lanes.Count)
                {
                    Lanes squares = 0;
                    for (var m = 0; m < _point.Length; m++)
                    {
                        var difference = Lanes.Load(points, (m * distances.Length) + i) - _point[m];
                        squares = Lanes.MultiplyAdd(difference, difference, squares);
                    }

                    Lanes.Min(squares, Lanes.Load(distances, i)).Store(distances, i);
                }
            }
        }
    }

    private void ResetMerits(double value)
    {
        var merits = _merits[0];
        merits.Fill(value);
        merits[_points.Rows..].Fill(double.NegativeInfinity);
        foreach (var row in _chosen.AsSpan(0, _count))
        {
            merits[row] = double.NegativeInfinity;
        }
    }
}
