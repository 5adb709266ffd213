using System.Runtime.CompilerServices;
using Moea.Engine.Numerics;

namespace Moea.Engine.Populations;

/// <summary>Picks the rows of a set that are worth reporting.</summary>
/// <remarks>
/// A small set is compared pair by pair, which in vectors is quicker than sorting it. A large one is sorted, after which a row
/// can be covered only by an earlier one that was kept. Up to three objectives those form a staircase that is searched by
/// bisection (Kung, Luccio and Preparata 1975); above, they are scanned.
/// </remarks>
internal sealed class ParetoFilter
{
    private const int SmallSet = 768;

    private readonly List<(double Second, double Third)> _staircase = [];
    private readonly Comparison<KeyedRow> _order;
    private Columns _columns = new(0);
    private SolutionSet _set = new(default);
    private KeyedRow[] _sorted = [];
    private int[] _rows = [];
    private int[] _selected = [];

    public ParetoFilter() => _order = Compare;

    /// <summary>
    /// The feasible non-dominated rows in row order, and of rows with equal objectives only the first. With no feasible row,
    /// all that did not fail, least violating first, and of rows with equal violation and objectives only the first.
    /// </summary>
    /// <returns>Rows that are valid until the next call.</returns>
    public ReadOnlySpan<int> Select(SolutionSet set)
    {
        _set = set;
        if (_columns.Width != set.Shape.Objectives)
        {
            _columns = new Columns(set.Shape.Objectives);
        }

        var anyFeasible = set.Violations.Contains(0);
        var rows = RowsWithin(anyFeasible ? 0 : double.MaxValue);
        var selected = Scratch.Take(ref _selected, rows.Length);
        if (anyFeasible && rows.Length <= SmallSet)
        {
            return selected[..KeepByPairs(rows, selected)];
        }

        var sorted = Scratch.Take(ref _sorted, rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            sorted[i] = new KeyedRow(anyFeasible ? set.Objectives(rows[i])[0] : set.Violations[rows[i]], rows[i]);
        }

        sorted.Sort(_order);
        if (!anyFeasible)
        {
            return selected[..KeepDistinct(sorted, selected)];
        }

        selected = selected[..(set.Shape.Objectives <= 3 ? KeepByStaircase(sorted, selected) : KeepByScan(sorted, selected))];
        selected.Sort();
        return selected;
    }

    private ReadOnlySpan<int> RowsWithin(double violation)
    {
        var violations = _set.Violations;
        var rows = Scratch.Take(ref _rows, violations.Length);
        var count = 0;
        for (var row = 0; row < violations.Length; row++)
        {
            rows[count] = row;
            count += violations[row] <= violation ? 1 : 0;
        }

        return rows[..count];
    }

    [MethodImpl(Lanes.Kernel)]
    private int KeepByPairs(ReadOnlySpan<int> rows, Span<int> selected)
    {
        // Backwards, striking out each covered row at once, so that of equal rows the first is left.
        _columns.Gather(_set.AllObjectives, rows, double.PositiveInfinity);
        var firstObjective = _columns[0];
        var start = rows.Length;
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            if (Dominance.FindNoWorse(_columns, _set.Objectives(rows[i]), 0, rows.Length, except: i) < 0)
            {
                selected[--start] = rows[i];
            }
            else
            {
                firstObjective[i] = double.PositiveInfinity;
            }
        }

        selected[start..].CopyTo(selected);
        return rows.Length - start;
    }

    private int KeepDistinct(Span<KeyedRow> sorted, Span<int> selected)
    {
        var count = 0;
        for (var i = 0; i < sorted.Length; i++)
        {
            if (i == 0 || sorted[i].Key != sorted[i - 1].Key
                || !Dominance.AreEqual(_set.Objectives(sorted[i].Row), _set.Objectives(sorted[i - 1].Row)))
            {
                sorted[count++] = sorted[i];
            }
        }

        // Equal violations go back to row order, which favours no objective.
        sorted[..count].Sort();
        for (var i = 0; i < count; i++)
        {
            selected[i] = sorted[i].Row;
        }

        return count;
    }

    [MethodImpl(Lanes.Kernel)]
    private int KeepByStaircase(ReadOnlySpan<KeyedRow> sorted, Span<int> selected)
    {
        // The steps rise in the second objective and fall in the third.
        var steps = _staircase;
        steps.Clear();
        var count = 0;
        foreach (var (_, row) in sorted)
        {
            var point = _set.Objectives(row);
            double second = point.Length > 1 ? point[1] : 0, third = point.Length > 2 ? point[2] : 0;
            var after = 0;
            for (var end = steps.Count; after < end;)
            {
                var middle = (after + end) / 2;
                (after, end) = steps[middle].Second <= second ? (middle + 1, end) : (after, middle);
            }

            if (after > 0 && steps[after - 1].Third <= third)
            {
                continue;
            }

            var covered = after;
            while (covered < steps.Count && steps[covered].Third >= third)
            {
                covered++;
            }

            steps.RemoveRange(after, covered - after);
            steps.Insert(after, (second, third));
            selected[count++] = row;
        }

        return count;
    }

    [MethodImpl(Lanes.Kernel)]
    private int KeepByScan(ReadOnlySpan<KeyedRow> sorted, Span<int> selected)
    {
        _columns.Resize(sorted.Length);
        _columns[0].Fill(double.PositiveInfinity);
        var count = 0;
        foreach (var (_, row) in sorted)
        {
            var point = _set.Objectives(row);
            if (Dominance.FindNoWorse(_columns, point, 0, count) < 0)
            {
                for (var m = 0; m < point.Length; m++)
                {
                    _columns[m][count] = point[m];
                }

                selected[count++] = row;
            }
        }

        return count;
    }

    private int Compare(KeyedRow a, KeyedRow b)
    {
        var order = a.Key.CompareTo(b.Key);
        order = order != 0 ? order : _set.Objectives(a.Row).SequenceCompareTo(_set.Objectives(b.Row));
        return order != 0 ? order : a.Row - b.Row;
    }
}
