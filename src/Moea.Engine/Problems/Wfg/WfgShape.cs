using Moea.Engine.Problems.Benchmarks;
using Moea.Engine.Problems.Fronts;

namespace Moea.Engine.Problems.Wfg;

/// <summary>The last step of a WFG problem, from positions and a distance to objectives, and the front that it gives.</summary>
internal static class WfgShape
{
    private static readonly Lazy<Interval[]> Wfg2Pieces = new(() => Interval.RecordLows(Disconnected));

    /// <summary>Overwrites <paramref name="positions"/>.</summary>
    public static void Trace(int number, Span<double> positions, double distance, Span<double> objectives)
    {
        for (var i = 1; number == 3 && i < positions.Length; i++)
        {
            positions[i] = 0.5 + (distance * (positions[i] - 0.5));
        }

        (number < 3 ? Shape.Bowl : number == 3 ? Shape.Plane : Shape.ReversedSphere).Trace(positions, 1, objectives);
        if (number < 3)
        {
            objectives[^1] = number == 1 ? Mixed(positions[0]) : Disconnected(positions[0]);
        }

        for (var m = 0; m < objectives.Length; m++)
        {
            objectives[m] = distance + (2 * (m + 1) * objectives[m]);
        }
    }

    public static KnownFront Front(int number, int objectives)
    {
        double[] nadir = [.. Enumerable.Range(1, objectives).Select(m => 2.0 * m)];
        return (number, objectives) switch
        {
            (2, 2) => new CurveFront(Curve, () => Wfg2Pieces.Value),
            (1, 2) or (3, _) => new CurveFront(Curve),
            (1, _) => new SurfaceFront(nadir, direction => Reach(direction, Mixed, [Interval.Unit])),
            (2, _) => new SurfaceFront(nadir, direction => Reach(direction, Disconnected, Wfg2Pieces.Value)),
            _ => SurfaceFront.Of(Shape.Sphere, nadir),
        };

        double[] Curve(double t)
        {
            var point = new double[objectives];
            Trace(number, [t, .. new double[objectives - 2]], 0, point);
            return point;
        }
    }

    private static double Mixed(double position) => 1 - position + (double.SinPi(10 * position) / (10 * Math.PI));

    private static double Disconnected(double position)
    {
        var cos = double.CosPi(5 * position);
        return 1 - (position * cos * cos);
    }

    /// <summary>Where a ray meets a bowl whose last value is <paramref name="height"/>, which falls along each piece.</summary>
    private static double Reach(double[] direction, Func<double, double> height, Interval[] pieces)
    {
        var across = 1 / SurfaceFront.BowlReach(direction.AsSpan(..^1));
        var up = direction[^1];
        foreach (var piece in pieces)
        {
            if (Overshoot(piece.Start) <= 0 && Overshoot(piece.End) >= 0)
            {
                var position = piece.Bisect(p => Overshoot(p) <= 0);
                return (Shape.Bowl.Split(position).Carried + height(position)) / (across + up);
            }
        }

        return double.NaN;

        double Overshoot(double position) => (Shape.Bowl.Split(position).Carried * up) - (height(position) * across);
    }
}
