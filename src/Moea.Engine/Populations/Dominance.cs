using System.Numerics;
using System.Runtime.CompilerServices;
using Moea.Engine.Numerics;

namespace Moea.Engine.Populations;

/// <summary>Compares one point with many, four registers at a time.</summary>
internal static class Dominance
{
    /// <summary>The first row in [start, end), other than <paramref name="except"/>, that is nowhere greater than the point, or -1.</summary>
    /// <remarks>The rows from <paramref name="end"/> to the end of its block are compared too: make one of their values +∞.</remarks>
    [MethodImpl(Lanes.Kernel)]
    public static int FindNoWorse(Columns rows, ReadOnlySpan<double> point, int start, int end, int except = -1)
    {
        ReadOnlySpan<double> all = rows.All;
        var stride = rows.Stride;
        var everyLane = (1UL << Block.Count) - 1;
        var block = start & -Block.Count;
        for (var wanted = everyLane & (everyLane << (start - block)); block < end; block += Block.Count, wanted = everyLane)
        {
            // A difference is negative just where the row is greater, once a zero in the point has been made positive.
            Block differences = 0;
            for (int m = 0, at = block; m < point.Length; m++, at += stride)
            {
                differences |= (point[m] + 0.0) - Block.Load(all, at);
            }

            wanted &= ~(differences.Signs() | (((uint)(except - block) < Block.Count ? 1UL : 0) << (except - block)));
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
