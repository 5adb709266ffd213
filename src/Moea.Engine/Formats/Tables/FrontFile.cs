using System.Globalization;
using System.Text.Json;
using Moea.Engine.Core;
using Moea.Engine.Formats.RunFiles;

namespace Moea.Engine.Formats.Tables;

/// <summary>The objective values in a user's file, in the file's own signs.</summary>
internal sealed class FrontFile
{
    private readonly Table _table;
    private readonly int[] _columns;
    private readonly List<string> _notes = [];
    private readonly Table _finished;

    private FrontFile(Table table, IReadOnlyList<string> columns, IReadOnlyList<string> maximize)
    {
        (_table, _columns) = (table, table.ObjectiveColumns(columns));
        if (_columns.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } twice)
        {
            throw new InvalidInputException($"{table.Source}: {table.NameOf(twice.Key)} is named twice. Name each objective once.");
        }

        Names = [.. _columns.Select(NameOrNumber)];
        int[] maximized = [.. maximize.Select(table.Column)];
        if (maximized.Except(_columns).ToArray() is [var stray, ..])
        {
            throw new InvalidInputException(
                $"{table.Source}: {table.NameOf(stray)} is not an objective ({Listed}). Name it in --columns too.");
        }

        Maximized = [.. _columns.Select(maximized.Contains)];
        _finished = Finished(table);
        Points = _finished.Numbers(_columns);
    }

    /// <summary>The objectives' headings, or their columns' numbers where there are none.</summary>
    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<bool> Maximized { get; }

    /// <summary>Row-major.</summary>
    public double[] Points { get; }

    /// <summary>What was assumed in reading this file and its reference front.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>
    /// The points in groups that blank lines, comments or a repeated header separate, as the runs in a file of moocore's are.
    /// </summary>
    public IReadOnlyList<double[]> Sets()
    {
        var (sets, next, previous) = (new List<List<double>>(), 0, (Row?)null);
        foreach (var row in _table.Rows)
        {
            if (previous is null || (_table.Document is null && row.Line > previous.LastLine + 1))
            {
                sets.Add([]);
            }

            if (_table.StateOf(row) == RowState.Finished)
            {
                sets[^1].AddRange(Points.AsSpan(next++ * _columns.Length, _columns.Length));
            }

            previous = row;
        }

        return [.. sets.Where(set => set.Count > 0).Select(set => set.ToArray())];
    }

    /// <summary>Whether it has the columns that our results, our histories or Optuna add.</summary>
    private bool IsFromOptimizer => _table.StateColumn is not null || _table.Header.Contains(Problem.FeasibleColumn);

    private string Listed => Quoting.List(Names);

    /// <param name="path">A table. One of our .json results also says which columns are objectives, and their directions.</param>
    /// <param name="columns">The objectives, by name or number; none for the file's own.</param>
    /// <param name="maximize">Those in which more is better.</param>
    /// <exception cref="InvalidInputException">The file or a column cannot be read.</exception>
    public static FrontFile Read(string path, IReadOnlyList<string> columns, IReadOnlyList<string> maximize)
    {
        string[] names = [.. columns.Union(maximize).Where(name => !int.TryParse(name, CultureInfo.InvariantCulture, out _))];
        var table = Table.Read(path, names);
        var document = table.Document is { Kind: JsonValueKind.Object } root ? root : null;
        var declared = document?["specification"]?["problem"]?["objectives"]?.Items ?? [];
        columns = columns.Count > 0 ? columns : [.. declared.Select(NameOf)];
        var declaredMaximized = declared
            .Where(objective => objective["goal"]?.Text() == "max")
            .Select(NameOf)
            .Where(name => columns.Any(column => table.Column(column) == table.FindColumn(name)));
        var file = new FrontFile(table, columns, [.. maximize, .. declaredMaximized]);
        if (columns.Count == 0)
        {
            file.NoteChoiceOfColumns();
        }

        if (declared.Count == 0 && maximize.Count == 0)
        {
            file.NoteDirections();
        }

        if (CountInfeasible(file._finished, document) is > 0 and var count)
        {
            file._notes.Add(
                $"Rows marked infeasible count like any other: {count} of {file._finished.Rows.Count}. "
                + "Remove them if they should not.");
        }

        return file;
    }

    /// <summary>The same objectives in another file: by name where it has these names, and otherwise by order.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or its columns do not correspond.</exception>
    public double[] ReadAlike(string path)
    {
        var named = _table.Header.Count > 0;
        var whole = Table.Read(path, named ? Names : null);
        var other = Finished(whole);
        if (named && Names.Any(name => other.FindColumn(name) is not null))
        {
            return other.Numbers([.. Names.Select(name => other.FindColumn(name) ?? throw other.Missing(name))]);
        }

        var columns = whole.ObjectiveColumns(null);
        if (columns.Length != _columns.Length && other.Header.Count == 0 && other.Width == _table.Width)
        {
            columns = _columns;
        }

        if (columns.Length != _columns.Length)
        {
            throw other.HeaderError(
                $"This file has {columns.Length} objective(s), but {_table.Source} has {_columns.Length} ({Listed}). "
                + "Give both the same objectives, and choose them with --columns if there are other columns.");
        }

        if (named && other.Header.Count > 0)
        {
            _notes.Add($"The columns of {path} have other names, and were taken in their order as {Listed}.");
        }

        return other.Numbers(columns);
    }

    private static string NameOf(JsonItem objective) => objective.Required("name", "\"mass\"").Text();

    private static int CountInfeasible(Table table, JsonItem? document) =>
        document?["solutions"]?.OneOrMany.Count(solution => solution[Problem.FeasibleColumn]?.Kind == JsonValueKind.False)
        ?? (table.FindColumn(Problem.FeasibleColumn) is { } column
            ? table.Rows.Count(row => row[column].Equals("false", StringComparison.OrdinalIgnoreCase))
            : 0);

    private Table Finished(Table table)
    {
        var finished = table.Where(row => table.StateOf(row) == RowState.Finished);
        if (finished.Rows.Count == 0)
        {
            throw new InvalidInputException($"Every evaluation in {table.Source} failed or is unfinished. Give a file with values.");
        }

        if (table.Rows.Count - finished.Rows.Count is > 0 and var count)
        {
            _notes.Add($"Failed or unfinished evaluations in {table.Source} were left out: {count} of {table.Rows.Count}.");
        }

        return finished;
    }

    private void NoteChoiceOfColumns()
    {
        if (_table.IsOptunaExport)
        {
            return;
        }

        if (_table.FindColumn("f1") is not null)
        {
            NoteNamedColumns();
            return;
        }

        if (_table.Header.Count > 0 && (Names.Count > 3 || IsFromOptimizer))
        {
            _notes.Add(
                $"All {Names.Count} columns of numbers were taken as objectives. If some are variables or constraints, "
                + "give --columns. If more is better in some, give --maximize.");
        }

        string[] labels = [.. Enumerable.Range(0, _table.Width)
            .Where(column => !_table.HoldsNumbers(column) && _table.Rows.Any(row => Numerals.LooksNumeric(row[column])))
            .Select(NameOrNumber)];
        if (labels.Length > 0)
        {
            _notes.Add($"Columns of text were ignored: {Quoting.List(labels)}.");
        }
    }

    /// <summary>A result begins with its variables, so there f1 and f2 may be variables.</summary>
    private void NoteNamedColumns()
    {
        if (_table.Header.Take(_columns.Min()).All(EvaluationColumns.IsOurs) && IsFromOptimizer
            && Enumerable.Range(0, _table.Width).Skip(_columns.Max() + 1).Any(_table.HoldsNumbers))
        {
            _notes.Add($"The columns {Listed} were taken as the objectives. If they are variables, give --columns.");
        }
    }

    /// <summary>
    /// Only JSON says which objectives are maximised. The names f1, f2 and so on are mostly those of benchmarks, which minimise.
    /// </summary>
    private void NoteDirections()
    {
        if (_table.Header.Count == 0)
        {
            return;
        }

        if (Directions.Guess(Points, _columns) is [_, ..] likely)
        {
            var list = string.Join(',', likely.Select(m => Names[m]));
            _notes.Add(
                $"All objectives were minimised, but the rows form a front with --maximize {list}. Give that if more is better.");
        }
        else if (Names.Any(name => Vocabulary.ObjectiveNumber(name) is null)
            && (IsFromOptimizer || Directions.Descends(Points, _columns)))
        {
            _notes.Add(
                "All objectives were minimised, since the file does not say otherwise. If more is better in one, give --maximize.");
        }
    }

    private string NameOrNumber(int column) => column < _table.Header.Count && _table.Header[column].Length > 0
        ? _table.Header[column]
        : (column + 1).ToString(CultureInfo.InvariantCulture);
}
