using System.Runtime.CompilerServices;
using Moea.Engine.Numerics;
using Moea.Engine.Populations;
using Moea.Engine.State;

namespace Moea.Engine.Algorithms.Survival;

/// <summary>
/// The ideal point z, and for each objective a scale that does not follow the population as it contracts: its spread over
/// the first population's worth of successful evaluations. Once a point is feasible, only feasible points count for z.
/// </summary>
internal sealed class FixedScale(int objectives, int sampleSize, Scaling scaling)
{
    /// <summary>Normalised values are capped here, so that their squares and their products with weights stay finite.</summary>
    private const double Largest = 1e100;

    /// <summary>A scale is set anew when record-setting points show the objective's spread to be this many times as wide.</summary>
    private const double Misjudged = 8;

    private readonly double[] _ideal = [.. Enumerable.Repeat(double.PositiveInfinity, objectives)];
    private readonly double[] _low = [.. Enumerable.Repeat(double.PositiveInfinity, objectives)];
    private readonly double[] _high = [.. Enumerable.Repeat(double.NegativeInfinity, objectives)];
    private readonly double[] _spread = new double[objectives];
    private int _sampled;
    private bool _hasFeasible;

    public FixedScale(AlgorithmContext context)
        : this(context.Shape.Objectives, context.PopulationSize, context.Scaling)
    {
    }

    /// <returns>Whether z or a scale has moved.</returns>
    [MethodImpl(Lanes.Kernel)]
    public bool Observe(SolutionSet set)
    {
        var moved = false;
        for (var row = 0; row < set.Count; row++)
        {
            if (!set.IsFailed(row))
            {
                var setsRecord = LowerIdeal(set.Objectives(row), set.IsFeasible(row));
                moved |= setsRecord | (scaling == Scaling.Auto && Widen(set.Objectives(row), setsRecord));
            }
        }

        return moved;
    }

    /// <summary>Writes (f - z) / scale for a point that has been observed. No value is negative if it is feasible.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Normalize(ReadOnlySpan<double> point, Span<double> normalized)
    {
        for (var m = 0; m < point.Length; m++)
        {
            var value = (point[m] - _ideal[m]) / (_spread[m] > 0 ? _spread[m] : 1);
            normalized[m] = value > Largest ? Largest : value < -Largest ? -Largest : value;
        }
    }

    /// <summary>Writes a row-major table of the normalised objectives of some rows.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Normalize(SolutionSet set, ReadOnlySpan<int> rows, Span<double> table)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            Normalize(set.Objectives(rows[i]), table.Slice(i * objectives, objectives));
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write<double>(1, _ideal);
        writer.Write<double>(2, _low);
        writer.Write<double>(3, _high);
        writer.Write<double>(4, _spread);
        writer.Write(5, _sampled);
        writer.Write(6, _hasFeasible);
    }

    public void Load(StateReader reader)
    {
        reader.Read<double>(1, _ideal);
        reader.Read<double>(2, _low);
        reader.Read<double>(3, _high);
        reader.Read<double>(4, _spread);
        _sampled = reader.Int32(5);
        _hasFeasible = reader.Boolean(6);
    }

    [MethodImpl(Lanes.Inline)]
    private bool LowerIdeal(ReadOnlySpan<double> point, bool isFeasible)
    {
        if (_hasFeasible && !isFeasible)
        {
            return false;
        }

        var isFirstFeasible = isFeasible && !_hasFeasible;
        var lowered = false;
        _hasFeasible = isFeasible;
        for (var m = 0; m < point.Length; m++)
        {
            if (point[m] < _ideal[m] || isFirstFeasible)
            {
                _ideal[m] = point[m];
                lowered = true;
            }
        }

        return lowered;
    }

    /// <summary>
    /// After the sample, a point counts only for an objective that has been constant so far, or if it is the best yet in some
    /// objective. That shuts out the huge penalty values with which some models answer bad points.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private bool Widen(ReadOnlySpan<double> point, bool setsRecord)
    {
        var isSampling = _sampled < sampleSize;
        var widened = false;
        _sampled += isSampling ? 1 : 0;
        for (var m = 0; m < point.Length; m++)
        {
            if (isSampling || setsRecord || _spread[m] == 0)
            {
                _low[m] = Math.Min(_low[m], point[m]);
                _high[m] = Math.Max(_high[m], point[m]);
                var spread = Math.Min(_high[m] - _low[m], double.MaxValue);
                if (spread > (isSampling || _spread[m] == 0 ? _spread[m] : Misjudged * _spread[m]))
                {
                    _spread[m] = spread;
                    widened = true;
                }
            }
        }

        return widened;
    }
}
