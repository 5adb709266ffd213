using Moea.Engine.Problems.Benchmarks;
using Moea.Engine.Problems.Fronts;

namespace Moea.Engine.Problems.Zdt;

/// <summary>ZDT1 to ZDT4 and ZDT6 (Zitzler, Deb and Thiele 2000).</summary>
internal sealed class ZdtProblem(int number) : Benchmark
{
    public static IEnumerable<BenchmarkDefinition> Definitions =>
    [
        Define(1, 30, "convex front; an easy first test"),
        Define(2, 30, "concave front"),
        Define(3, 30, "front in five pieces"),
        Define(4, 10, "convex front behind many local fronts"),
        Define(6, 10, "concave front, with solutions crowded at one end"),
    ];

    public override KnownFront Front => number switch
    {
        2 => CurveFront.Concave,
        3 => CurveFront.Broken(f1 => 1 - Math.Sqrt(f1) - (f1 * double.SinPi(10 * f1))),

        // The first objective is least where the slope of its first hump vanishes: tan(6 pi x) = 9 pi.
        6 => new CurveFront(t => [t, 1 - (t * t)], () => [new(Skew(Math.Atan(9 * Math.PI) / (6 * Math.PI)), 1)]),
        _ => CurveFront.Convex,
    };

    public override (double Min, double Max) Bounds(int variable) => number == 4 && variable > 0 ? (-5, 5) : (0, 1);

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> objectives, Span<double> constraints)
    {
        var first = number == 6 ? Skew(x[0]) : x[0];
        var distance = Distance(x[1..]);
        var ratio = first / distance;
        objectives[0] = first;
        objectives[1] = distance * number switch
        {
            2 or 6 => 1 - (ratio * ratio),
            3 => 1 - Math.Sqrt(ratio) - (ratio * double.SinPi(10 * first)),
            _ => 1 - Math.Sqrt(ratio),
        };
    }

    private static BenchmarkDefinition Define(int number, int variables, string summary) => new(
        $"zdt{number}", summary, "Zitzler, Deb and Thiele 2000", BenchmarkSizes.AnyVariables(2, variables, 2), _ => new ZdtProblem(number));

    private static double Skew(double x) => 1 - (Math.Exp(-4 * x) * Math.Pow(double.SinPi(6 * x), 6));

    private double Distance(ReadOnlySpan<double> tail)
    {
        var sum = 0.0;
        foreach (var value in tail)
        {
            sum += number == 4 ? (value * value) + 10 - (10 * double.CosPi(4 * value)) : value;
        }

        return number switch
        {
            4 => 1 + sum,
            6 => 1 + (9 * Math.Sqrt(Math.Sqrt(sum / tail.Length))),
            _ => 1 + (9 * sum / tail.Length),
        };
    }
}
