using System.Numerics;
using System.Runtime.CompilerServices;
using Moea.Engine.Numerics;

namespace Moea.Engine.Populations;

/// <summary>Compares one point with many, four registers at a time.</summary>
internal static class Dominance
{
    /// <summary>The first row in [start, end) that is nowhere greater than the point, or -1. Rows with a NaN never match.</summary>
    /// <remarks>The rows from <paramref name="end"/> to the end of its block are compared too.</remarks>
    [MethodImpl(Lanes.Kernel)]
    public static int FindNoWorse(Columns rows, ReadOnlySpan<double> point, int start, int end)
    {
        ReadOnlySpan<double> all = rows.All;
        var stride = rows.Stride;
        var block = start & -(4 * Lanes.Count);
        var wanted = ulong.MaxValue << (start - block);
        for (; block < end; block += 4 * Lanes.Count, wanted = ulong.MaxValue)
        {
            for (int m = 0, at = block; m < point.Length; m++, at += stride)
            {
                Lanes value = point[m];
                var values = all.Slice(at, 4 * Lanes.Count);
                wanted &= (Lanes.Load(values, 0) <= value).ToBits()
                    | ((Lanes.Load(values, Lanes.Count) <= value).ToBits() << Lanes.Count)
                    | ((Lanes.Load(values, 2 * Lanes.Count) <= value).ToBits() << (2 * Lanes.Count))
                    | ((Lanes.Load(values, 3 * Lanes.Count) <= value).ToBits() << (3 * Lanes.Count));
            }

            if (wanted != 0)
            {
                return block + BitOperations.TrailingZeroCount(wanted);
            }
        }

        return -1;
    }

    [MethodImpl(Lanes.Inline)]
    public static bool AreEqual(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (var m = 0; m < a.Length; m++)
        {
            if (a[m] != b[m])
            {
                return false;
            }
        }

        return true;
    }
}
