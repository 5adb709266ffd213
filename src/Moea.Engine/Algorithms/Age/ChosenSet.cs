using System.Numerics;
using System.Runtime.CompilerServices;
using Moea.Engine.Numerics;

namespace Moea.Engine.Algorithms.Age;

/// <summary>
/// A growing subset of the first front, with each other point's two least distances to it. Two things save time and change
/// no distance: a pair whose chord is already too long is never measured, and the other pairs wait in a queue until their
/// result is asked for, so that they are measured a register at a time.
/// </summary>
internal sealed class ChosenSet
{
    private const int QueueLength = 128;

    /// <summary>Covers the rounding in a chord and in a distance.</summary>
    private const double Margin = 1 + 1e-9;

    private readonly IFrontMetric _metric;
    private readonly Columns _from;
    private readonly Columns _to;
    private readonly Columns _distances = new(1);
    private readonly Columns _state = new(4);
    private readonly int[] _queue = new int[QueueLength];
    private readonly double[] _place;
    private bool[] _isQueued = [];
    private int _queued;
    private ObjectiveFrame _frame = null!;
    private Columns _places = null!;
    private double _chordPerDistance;

    public ChosenSet(IFrontMetric metric)
    {
        _metric = metric;
        _from = new Columns(metric.Objectives);
        _to = new Columns(metric.Objectives);
        _place = new double[metric.Objectives];
        _from.Resize(QueueLength);
        _to.Resize(QueueLength);
        _distances.Resize(QueueLength);
    }

    /// <summary>Each point's distance to the nearest chosen one, and 0 if it is chosen. An upper bound until it is settled.</summary>
    public Span<double> Nearest => _state[0];

    /// <summary>
    /// (Nearest + second nearest distance) / the point's own norm, and -∞ for a chosen point and for the padding. Once two
    /// points are chosen, it is an upper bound until it is settled.
    /// </summary>
    public Span<double> Isolation => _state[1];

    private Span<double> SecondNearest => _state[2];

    /// <summary>The squared chord within which a new member could be one of a point's two nearest.</summary>
    private Span<double> Reach => _state[3];

    /// <summary>Begins with the frame's extremes, and with every distance settled.</summary>
    public void Start(ObjectiveFrame frame)
    {
        var count = frame.FirstFrontSize;
        _frame = frame;
        _places = _metric.Place(frame);
        _chordPerDistance = Margin / _metric.LeastStretch(frame.Exponent);
        _queued = 0;
        Scratch.Take(ref _isQueued, count).Clear();
        _state.Resize(count);
        _state.All.Fill(double.PositiveInfinity);
        Isolation[count..].Fill(double.NegativeInfinity);
        Reach[count..].Clear();
        foreach (var extreme in frame.Extremes)
        {
            Withdraw(extreme);
        }

        foreach (var extreme in frame.Extremes)
        {
            Add(extreme);
        }

        Settle();
    }

    public bool IsSettled(int point) => !_isQueued[point];

    /// <summary>Chooses a settled point.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Add(int point)
    {
        Withdraw(point);
        _places.CopyRow(point, _place);
        for (var start = 0; start < _state.Stride; start += 64)
        {
            if (_queued > QueueLength - 64)
            {
                Settle();
            }

            Enqueue(start, FindWithinReach(start));
        }
    }

    /// <summary>Measures the queued pairs.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Settle()
    {
        Span<double> distances = _distances[0], nearest = Nearest, secondNearest = SecondNearest, reach = Reach, isolation = Isolation;
        var proximities = _frame.Proximities;
        _metric.Measure(_from, _to, _queued, _frame.Exponent, distances);
        for (var i = 0; i < _queued; i++)
        {
            var point = _queue[i];
            var second = secondNearest[point] = double.MinNative(secondNearest[point], double.MaxNative(nearest[point], distances[i]));
            var first = nearest[point] = double.MinNative(nearest[point], distances[i]);
            var chord = second * _chordPerDistance;
            reach[point] = chord * chord;
            isolation[point] = (first + (second < double.PositiveInfinity ? second : first)) * proximities[point];
            _isQueued[point] = false;
        }

        _queued = 0;
    }

    [MethodImpl(Lanes.Inline)]
    private void Withdraw(int point)
    {
        Nearest[point] = Reach[point] = 0;
        Isolation[point] = double.NegativeInfinity;
    }

    /// <summary>The chord test: a bit for each of up to 64 points that the newest member may be near enough to.</summary>
    [MethodImpl(Lanes.Inline)]
    private ulong FindWithinReach(int start)
    {
        Span<double> places = _places.All, reach = Reach, place = _place;
        var stride = _places.Stride;
        var bits = 0UL;
        for (int block = start, end = Math.Min(start + 64, reach.Length); block < end; block += 4 * Lanes.Count)
        {
            Lanes a = 0, b = 0, c = 0, d = 0;
            for (int m = 0, at = block; m < place.Length; m++, at += stride)
            {
                Lanes x = place[m];
                var values = places.Slice(at, 4 * Lanes.Count);
                a = AddSquare(a, x - Lanes.Load(values, 0));
                b = AddSquare(b, x - Lanes.Load(values, Lanes.Count));
                c = AddSquare(c, x - Lanes.Load(values, 2 * Lanes.Count));
                d = AddSquare(d, x - Lanes.Load(values, 3 * Lanes.Count));
            }

            var limits = reach.Slice(block, 4 * Lanes.Count);
            bits |= ((a < Lanes.Load(limits, 0)).ToBits()
                | ((b < Lanes.Load(limits, Lanes.Count)).ToBits() << Lanes.Count)
                | ((c < Lanes.Load(limits, 2 * Lanes.Count)).ToBits() << (2 * Lanes.Count))
                | ((d < Lanes.Load(limits, 3 * Lanes.Count)).ToBits() << (3 * Lanes.Count))) << (block - start);
        }

        return bits;

        [MethodImpl(Lanes.Inline)]
        static Lanes AddSquare(Lanes sum, Lanes x) => Lanes.MultiplyAdd(x, x, sum);
    }

    [MethodImpl(Lanes.Inline)]
    private void Enqueue(int start, ulong bits)
    {
        Span<double> places = _places.All, from = _from.All, to = _to.All, place = _place;
        var stride = _places.Stride;
        for (; bits != 0; bits &= bits - 1)
        {
            var point = start + BitOperations.TrailingZeroCount(bits);
            for (var m = 0; m < place.Length; m++)
            {
                from[(m * QueueLength) + _queued] = place[m];
                to[(m * QueueLength) + _queued] = places[(m * stride) + point];
            }

            _isQueued[point] = true;
            _queue[_queued++] = point;
        }
    }
}
