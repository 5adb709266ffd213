using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Moea.Engine.Numerics;

/// <summary>
/// A reused table that is stored column by column, so that a kernel takes one row in each lane. Columns start on cache
/// lines and are padded to whole blocks, so kernels need no code for a remainder. What the padding holds is up to the user.
/// </summary>
internal sealed class Columns(int width)
{
    /// <summary>Columns are padded to a multiple of this: four registers of the widest kind.</summary>
    public const int Block = 4 * Lanes.MaxCount;

    private const int CacheLine = 64;

    private double[] _values = [];
    private int _start;

    public int Width { get; } = width;

    public int Rows { get; private set; }

    /// <summary>The length of a column with its padding.</summary>
    public int Stride { get; private set; }

    /// <summary>Every column in turn, with its padding.</summary>
    public Span<double> All
    {
        [MethodImpl(Lanes.Inline)]
        get => _values.AsSpan(_start, Width * Stride);
    }

    /// <summary>One column with its padding.</summary>
    public Span<double> this[int column]
    {
        [MethodImpl(Lanes.Inline)]
        get => _values.AsSpan(_start + (column * Stride), Stride);
    }

    /// <summary>Sets the number of rows. The content is then undefined.</summary>
    public void Resize(int rows)
    {
        Rows = rows;
        Stride = (rows + Block - 1) / Block * Block;
        var length = (Width * Stride) + (CacheLine / sizeof(double));
        if (length > _values.Length)
        {
            _values = GC.AllocateArray<double>(Math.Max(length, _values.Length + (_values.Length / 2)), pinned: true);
            _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_values, 0) & (CacheLine - 1)) / sizeof(double);
        }
    }

    /// <summary>Becomes the given rows of a row-major table of the same width.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Gather(ReadOnlySpan<double> table, ReadOnlySpan<int> rows, double padding)
    {
        Resize(rows.Length);
        var width = Width;
        for (var m = 0; m < width; m++)
        {
            var column = this[m];
            for (var i = 0; i < rows.Length; i++)
            {
                column[i] = table[(rows[i] * width) + m];
            }

            column[rows.Length..].Fill(padding);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public void CopyRow(int row, Span<double> target)
    {
        var all = All;
        for (var m = 0; m < target.Length; m++)
        {
            target[m] = all[(m * Stride) + row];
        }
    }
}
