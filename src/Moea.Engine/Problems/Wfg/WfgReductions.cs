namespace Moea.Engine.Problems.Wfg;

/// <summary>The ways in which WFG turns a group of values in [0, 1] into one.</summary>
internal static class WfgReductions
{
    public static double Mean(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return Math.Clamp(sum / values.Length, 0, 1);
    }

    /// <summary>The weights rise by one from <paramref name="firstWeight"/>.</summary>
    public static double WeightedMean(ReadOnlySpan<double> values, double firstWeight)
    {
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            sum += (firstWeight + i) * values[i];
        }

        return Math.Clamp(sum / (values.Length * (firstWeight + ((values.Length - 1) / 2.0))), 0, 1);
    }

    /// <summary>The paper's r_nonsep. Sorts the values, which turns the sum of all their differences into one pass.</summary>
    public static double Tangle(Span<double> values)
    {
        values.Sort();
        double count = values.Length, half = Math.Ceiling(count / 2), sum = 0;
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[i] * (1 + (2 * ((2 * i) + 1 - count)));
        }

        return Math.Clamp(sum / (half * (1 + (2 * count) - (2 * half))), 0, 1);
    }

    public static double MeanOfTangledPairs(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var i = 0; i < values.Length; i += 2)
        {
            sum += values[i] + values[i + 1] + (2 * Math.Abs(values[i] - values[i + 1]));
        }

        return Math.Clamp(sum / (1.5 * values.Length), 0, 1);
    }
}
