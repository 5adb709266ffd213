using Moea.Engine.Problems.Benchmarks;
using Moea.Engine.Problems.Fronts;

namespace Moea.Engine.Problems.Dtlz;

/// <summary>DTLZ1 to DTLZ7 (Deb, Thiele, Laumanns and Zitzler 2005).</summary>
internal sealed class DtlzProblem(int number, int objectiveCount) : Benchmark
{
    public static IEnumerable<BenchmarkDefinition> Definitions =>
    [
        Define(1, 5, "flat front behind many local fronts"),
        Define(2, 10, "spherical front; the usual test of spread"),
        Define(3, 10, "spherical front behind many local fronts"),
        Define(4, 10, "spherical front, with solutions crowded at its edges"),
        Define(5, 10, "front that is only a curve"),
        Define(6, 10, "front that is only a curve, and hard to reach"),
        Define(7, 20, "front in 2^(M-1) pieces"),
    ];

    public override KnownFront Front => number switch
    {
        1 => SurfaceFront.Of(Shape.Plane, objectiveCount, 0.5),
        5 or 6 => new CurveFront(Arc),
        7 when objectiveCount == 2 => CurveFront.Broken(f1 => 4 - Dtlz7Front.Lift(f1)),
        7 => new Dtlz7Front(objectiveCount),
        _ => SurfaceFront.Of(Shape.Sphere, objectiveCount),
    };

    /// <summary>Any number of objectives, with usually <paramref name="tail"/> variables that set the distance.</summary>
    public static BenchmarkSizes Sizes(int tail) => new(3, true, size => size.Objectives - 1 + tail, size => size.Objectives);

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> objectives, Span<double> constraints)
    {
        var positions = x[..(objectiveCount - 1)];
        var distance = Distance(x[positions.Length..]);
        switch (number)
        {
            case 1:
                Shape.Plane.Trace(positions, 0.5 * (1 + distance), objectives);
                break;
            case 7:
                positions.CopyTo(objectives);
                objectives[^1] = Dtlz7Front.LastObjective(positions, distance);
                break;
            default:
                Shape.Sphere.Trace(number < 4 ? positions : Distort(positions, distance), 1 + distance, objectives);
                break;
        }
    }

    private static BenchmarkDefinition Define(int number, int tail, string summary) => new(
        $"dtlz{number}", summary, "Deb, Thiele, Laumanns and Zitzler 2005", Sizes(tail), size => new DtlzProblem(number, size.Objectives));

    private double Distance(ReadOnlySpan<double> tail)
    {
        var sum = 0.0;
        foreach (var value in tail)
        {
            var offset = value - 0.5;
            sum += number switch
            {
                1 or 3 => 100 * (1 + (offset * offset) - double.CosPi(20 * offset)),
                6 => Math.Pow(value, 0.1),
                7 => value,
                _ => offset * offset,
            };
        }

        return number == 7 ? 1 + (9 * sum / tail.Length) : sum;
    }

    private Span<double> Distort(ReadOnlySpan<double> positions, double distance)
    {
        var distorted = Scratch(positions.Length);
        for (var i = 0; i < positions.Length; i++)
        {
            distorted[i] = number == 4 ? Math.Pow(positions[i], 100)
                : i == 0 ? positions[i]
                : (1 + (2 * distance * positions[i])) / (2 * (1 + distance));
        }

        return distorted;
    }

    private double[] Arc(double t)
    {
        var point = new double[objectiveCount];
        Shape.Sphere.Trace([t, .. Enumerable.Repeat(0.5, objectiveCount - 2)], 1, point);
        return point;
    }
}
