using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Moea.Engine.Numerics;

namespace Moea.Engine.Directions;

/// <summary>Searches in distances: values that are not negative, in a column of <see cref="Columns"/> padded with infinity.</summary>
internal static class PaddedColumn
{
    /// <summary>The first place from <paramref name="start"/> on that holds the value, or -1.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int IndexOf(ReadOnlySpan<double> column, double value, int start = 0)
    {
        // The runtime vectorises the search for integers only.
        var found = MemoryMarshal.Cast<double, long>(column[start..]).IndexOf(BitConverter.DoubleToInt64Bits(value));
        return found < 0 ? found : start + found;
    }

    [MethodImpl(Lanes.Inline)]
    public static int IndexOfLeast(ReadOnlySpan<double> column) => IndexOf(column, LeastAbove(column, -1));

    [MethodImpl(Lanes.Kernel)]
    public static double LeastAbove(ReadOnlySpan<double> column, double limit)
    {
        Lanes least = double.PositiveInfinity;
        for (var i = 0; i < column.Length; i += Lanes.Count)
        {
            var values = Lanes.Load(column, i);
            least = Lanes.Min(least, Lanes.Select(values > limit, values, double.PositiveInfinity));
        }

        return Least(least);
    }

    [MethodImpl(Lanes.Kernel)]
    public static int CountBelow(ReadOnlySpan<double> column, double limit)
    {
        var count = 0;
        for (var i = 0; i < column.Length; i += Lanes.Count)
        {
            count += BitOperations.PopCount((Lanes.Load(column, i) < limit).ToBits());
        }

        return count;
    }

    /// <summary>Stores four registers side by side, and returns the lane-wise least of them and <paramref name="least"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Lanes StoreBlock(Span<double> column, int start, Lanes a, Lanes b, Lanes c, Lanes d, Lanes least)
    {
        var block = column.Slice(start, 4 * Lanes.Count);
        a.Store(block, 0);
        b.Store(block, Lanes.Count);
        c.Store(block, 2 * Lanes.Count);
        d.Store(block, 3 * Lanes.Count);
        return Lanes.Min(least, Lanes.Min(Lanes.Min(a, b), Lanes.Min(c, d)));
    }

    [MethodImpl(Lanes.Inline)]
    public static double Least(Lanes values) => 0.0 - (0.0 - values).Largest();
}
