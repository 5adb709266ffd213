namespace Moea.Engine.Problems.Wfg;

/// <summary>WFG's shifts and biases, each of which maps values in [0, 1] to values in [0, 1], in place.</summary>
internal static class WfgTransforms
{
    private const double Optimum = 0.35;

    public static void Normalize(ReadOnlySpan<double> x, Span<double> y)
    {
        for (var j = 0; j < x.Length; j++)
        {
            y[j] = x[j] / (2 * (j + 1));
        }
    }

    public static void Vee(Span<double> values)
    {
        foreach (ref var y in values)
        {
            y = y <= Optimum ? (Optimum - y) / Optimum : (y - Optimum) / (1 - Optimum);
        }
    }

    public static void Flatten(Span<double> values)
    {
        foreach (ref var y in values)
        {
            y = y < 0.75 ? 0.8 * y / 0.75 : y <= 0.85 ? 0.8 : Math.Min(1, 0.8 + (0.2 * (y - 0.85) / 0.15));
        }
    }

    public static void Raise(Span<double> values, double exponent)
    {
        foreach (ref var y in values)
        {
            y = Math.Pow(y, exponent);
        }
    }

    public static void Trap(Span<double> values)
    {
        foreach (ref var y in values)
        {
            y = y < 0.349 ? 1 - (0.95 * (0.349 - y) / 0.349)
                : y <= 0.351 ? Math.Min(1, Math.Abs(y - Optimum) / 0.001)
                : 1 - (0.95 * (y - 0.351) / 0.649);
        }
    }

    public static void Wave(Span<double> values, double hill)
    {
        Vee(values);
        foreach (ref var y in values)
        {
            y = (1 - Math.Cos(61 * Math.PI * y) + (hill * y * y)) / (hill + 2);
        }
    }

    public static void BiasByLater(Span<double> values, int count)
    {
        var sum = 0.0;
        for (var j = values.Length - 1; j >= 0; j--)
        {
            var y = values[j];
            values[j] = j < count ? Math.Pow(y, Exponent(sum / (values.Length - 1 - j))) : y;
            sum += y;
        }
    }

    public static void BiasByEarlier(Span<double> values, int start)
    {
        var sum = 0.0;
        for (var j = 0; j < values.Length; j++)
        {
            var y = values[j];
            values[j] = j >= start ? Math.Pow(y, Exponent(sum / j)) : y;
            sum += y;
        }
    }

    private static double Exponent(double mean) => mean <= 0.5 ? 0.02 + (1.96 * mean) : 1 + (49 * ((2 * mean) - 1));
}
