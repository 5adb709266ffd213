using System.Runtime.CompilerServices;
using Moea.Engine.Numerics;

namespace Moea.Engine.Algorithms.Age;

/// <summary>The p-norms of many points at once, for p from 0.1 to 20, taken in logarithms so that no power leaves the range.</summary>
internal sealed class PNorm(int objectives)
{
    /// <summary>Stands for zero, which has no logarithm.</summary>
    private const double Tiny = 1e-300;
    private const double LeastExponent = -700;

    private readonly Columns _logs = new(objectives);
    private readonly Columns _largest = new(1);

    /// <summary>Sets each of the first <paramref name="count"/> results to the norm, or with a power of -1 to its inverse.</summary>
    /// <param name="points">Coordinates from 0 to 1e100.</param>
    /// <param name="count">How many rows to measure.</param>
    /// <param name="p">The exponent of the norm.</param>
    /// <param name="power">1 or -1.</param>
    /// <param name="results">A padded column.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Measure(Columns points, int count, double p, double power, Span<double> results)
    {
        _logs.Resize(count);
        _largest.Resize(count);
        Span<double> largest = _largest[0];
        largest.Fill(LeastExponent);
        results[..largest.Length].Clear();
        for (var m = 0; m < objectives; m++)
        {
            Span<double> column = points[m], logs = _logs[m];
            for (var i = 0; i < count; i += Lanes.Count)
            {
                var log = VectorMath.LogOfNormal(Lanes.Max(Lanes.Load(column, i), Tiny));
                log.Store(logs, i);
                Lanes.Max(log, Lanes.Load(largest, i)).Store(largest, i);
            }
        }

        AddPowers(count, p, results);
        TakeRoots(count, p, power, results);
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddPowers(int count, double p, Span<double> sums)
    {
        Span<double> largest = _largest[0];
        for (var m = 0; m < objectives; m++)
        {
            Span<double> logs = _logs[m];
            for (var i = 0; i < count; i += Lanes.Count)
            {
                var exponent = Lanes.Max((Lanes.Load(logs, i) - Lanes.Load(largest, i)) * p, LeastExponent);
                (Lanes.Load(sums, i) + VectorMath.ExpOfModerate(exponent)).Store(sums, i);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void TakeRoots(int count, double p, double power, Span<double> sums)
    {
        Span<double> largest = _largest[0];
        Lanes root = 1 / p;
        for (var i = 0; i < count; i += Lanes.Count)
        {
            var log = Lanes.MultiplyAdd(VectorMath.LogOfNormal(Lanes.Load(sums, i)), root, Lanes.Load(largest, i));
            VectorMath.ExpOfModerate(log * power).Store(sums, i);
        }
    }
}
