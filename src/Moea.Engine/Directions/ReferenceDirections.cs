using System.Numerics;
using Moea.Engine.Randomness;

namespace Moea.Engine.Directions;

/// <summary>Any number of well-spread points on the unit simplex. They depend on the two sizes alone.</summary>
internal static class ReferenceDirections
{
    /// <summary>The coordinate differences that filling the gaps may cost: some ten milliseconds.</summary>
    private const long GapFillingWork = 40_000_000;

    private const int MostCandidatesPerGap = 200;

    /// <summary>Exactly <paramref name="count"/> rows of <paramref name="objectives"/> values, each row summing to 1.</summary>
    public static double[] Create(int objectives, int count)
    {
        var directions = new double[count * objectives];
        if (objectives == 1)
        {
            Array.Fill(directions, 1);
        }
        else if (count < objectives)
        {
            DealObjectives(directions, objectives, count);
        }
        else
        {
            FillGaps(directions, objectives, LayLattices(directions, objectives, count));
        }

        return directions;
    }

    /// <summary>With too few directions for the axes, each takes its share of the objectives, so that none is left out.</summary>
    private static void DealObjectives(double[] directions, int objectives, int count)
    {
        for (var row = 0; row < count; row++)
        {
            var share = (objectives - row + count - 1) / count;
            for (var i = row; i < objectives; i += count)
            {
                directions[(row * objectives) + i] = 1.0 / share;
            }
        }
    }

    /// <summary>Lays the finest lattice that fits and, if it has no inner point, a half-sized one inside (Deb and Jain 2014).</summary>
    /// <returns>The number of rows written.</returns>
    private static int LayLattices(double[] directions, int objectives, int count)
    {
        var divisions = SimplexLattice.DivisionsWithin(objectives, count);
        var outer = SimplexLattice.Create(objectives, divisions);
        outer.CopyTo(directions, 0);
        var laid = outer.Length / objectives;
        if (divisions >= objectives || laid == count)
        {
            return laid;
        }

        var inner = SimplexLattice.Create(objectives, Math.Min(divisions, SimplexLattice.DivisionsWithin(objectives, count - laid)));
        for (var i = 0; i < inner.Length; i++)
        {
            directions[outer.Length + i] = (inner[i] + (1.0 / objectives)) / 2;
        }

        return laid + (inner.Length / objectives);
    }

    /// <summary>Adds, one at a time, the point of a fixed uniform sample that is farthest from all rows so far.</summary>
    private static void FillGaps(double[] directions, int objectives, int laid)
    {
        var count = directions.Length / objectives;
        var missing = count - laid;
        if (missing == 0)
        {
            return;
        }

        var random = new RandomStream(objectives, count);
        var candidates = (int)Math.Min(GapFillingWork / directions.Length, (long)missing * MostCandidatesPerGap);
        if (candidates <= missing)
        {
            // Only thousands of directions in many objectives come here, and there uniform draws lie far apart anyway.
            for (var row = laid; row < count; row++)
            {
                Draw(directions.AsSpan(row * objectives, objectives), random);
            }

            return;
        }

        var sample = new Sample(objectives, candidates, random);
        for (var row = 0; row < count; row++)
        {
            var direction = directions.AsSpan(row * objectives, objectives);
            if (row >= laid)
            {
                sample.CopyFarthestTo(direction);
            }

            sample.Approach(direction);
        }
    }

    private static void Draw(Span<double> point, RandomStream random)
    {
        var sum = 0.0;
        foreach (ref var value in point)
        {
            value = -Math.Log(1 - random.NextDouble());
            sum += value;
        }

        foreach (ref var value in point)
        {
            value /= sum;
        }
    }

    /// <summary>Candidates by coordinate, each with its squared distance to the nearest direction so far.</summary>
    private sealed class Sample
    {
        private readonly int _count;
        private readonly double[] _columns;
        private readonly double[] _gaps;

        public Sample(int objectives, int count, RandomStream random)
        {
            _count = count;
            _gaps = new double[count + Vector<double>.Count];
            _columns = new double[objectives * _gaps.Length];
            Array.Fill(_gaps, double.PositiveInfinity);
            Span<double> point = stackalloc double[objectives];
            for (var candidate = 0; candidate < count; candidate++)
            {
                Draw(point, random);
                for (var i = 0; i < objectives; i++)
                {
                    _columns[(i * _gaps.Length) + candidate] = point[i];
                }
            }
        }

        public void Approach(ReadOnlySpan<double> direction)
        {
            for (var first = 0; first < _count; first += Vector<double>.Count)
            {
                var sum = Vector<double>.Zero;
                for (var i = 0; i < direction.Length; i++)
                {
                    var difference = new Vector<double>(_columns, (i * _gaps.Length) + first) - new Vector<double>(direction[i]);
                    sum += difference * difference;
                }

                Vector.Min(sum, new Vector<double>(_gaps, first)).CopyTo(_gaps, first);
            }
        }

        public void CopyFarthestTo(Span<double> direction)
        {
            var farthest = 0;
            for (var candidate = 1; candidate < _count; candidate++)
            {
                farthest = _gaps[candidate] > _gaps[farthest] ? candidate : farthest;
            }

            for (var i = 0; i < direction.Length; i++)
            {
                direction[i] = _columns[(i * _gaps.Length) + farthest];
            }
        }
    }
}
