using System.Numerics;
using System.Runtime.CompilerServices;

namespace Moea.Engine.Numerics;

/// <summary>Searches of values without NaN. Unlike a sum, a maximum does not depend on the order of its terms.</summary>
internal static class Extrema
{
    /// <summary>The first place of the largest value in a padded column of <see cref="Columns"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static int IndexOfMax(ReadOnlySpan<double> column)
    {
        Lanes even = double.NegativeInfinity, odd = even;
        for (var i = 0; i < column.Length; i += 2 * Lanes.Count)
        {
            even = Lanes.Max(even, Lanes.Load(column, i));
            odd = Lanes.Max(odd, Lanes.Load(column, i + Lanes.Count));
        }

        Lanes largest = Lanes.Max(even, odd).Largest();
        for (var start = 0; ; start += Columns.Block)
        {
            var bits = 0UL;
            for (var i = 0; i < Columns.Block; i += Lanes.Count)
            {
                bits |= Lanes.Equal(Lanes.Load(column, start + i), largest).ToBits() << i;
            }

            if (bits != 0)
            {
                return start + BitOperations.TrailingZeroCount(bits);
            }
        }
    }

    /// <summary>The least and the greatest of one or more values. A zero comes back positive.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static (double Min, double Max) Range(ReadOnlySpan<double> values)
    {
        Lanes low = values[0], high = low;
        var i = 0;
        for (; i + Lanes.Count <= values.Length; i += Lanes.Count)
        {
            var next = Lanes.Load(values, i);
            low = Lanes.Min(low, next);
            high = Lanes.Max(high, next);
        }

        for (; i < values.Length; i++)
        {
            low = Lanes.Min(low, values[i]);
            high = Lanes.Max(high, values[i]);
        }

        return (0.0 - (0.0 - low).Largest(), high.Largest() + 0.0);
    }
}
