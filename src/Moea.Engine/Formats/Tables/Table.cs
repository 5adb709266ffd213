using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Formats.RunFiles;

namespace Moea.Engine.Formats.Tables;

/// <summary>
/// A user's table of points or objective values, as it was saved: the one reader behind points, fronts and warm starts.
/// </summary>
internal sealed partial class Table
{
    /// <summary>The <see cref="InvalidInputException.Key"/> of the refusal of an empty table.</summary>
    public const string NoRows = "no rows";

    private readonly int _headerLine;
    private readonly char _delimiter;
    private readonly ILookup<string, int> _exact, _loose, _unitless, _prefixed;

    private Table(string source, Row? header, List<Row> rows, char delimiter)
    {
        (Source, _headerLine, _delimiter) = (source, header?.Line ?? rows.FirstOrDefault()?.Line ?? 1, delimiter);
        if (rows.Count == 0)
        {
            throw new InvalidInputException($"{source} has no rows of values. Give one point on each line.") { Key = NoRows };
        }

        // Columns with nothing in them come from a margin, or from a delimiter at the end of each line.
        var width = (header ?? rows[0]).Cells.Length;
        int[] used = [.. Enumerable.Range(0, width).Where(
            column => header?[column].Length > 0 || rows.Exists(row => row[column].Length > 0))];
        CheckWidths(header, rows, width);
        Header = header is null ? [] : [.. used.Select(column => Cells.Unescape(header[column]))];
        Rows = [.. rows.Select(row => row with { Cells = [.. used.Select(column => row[column])] })];
        Width = used.Length;
        _exact = Header.Index().ToLookup(column => column.Item, column => column.Index);
        _loose = Header.Index().ToLookup(column => Vocabulary.Loose(column.Item), column => column.Index);
        _unitless =
            Header.Index().ToLookup(column => Vocabulary.Loose(Vocabulary.WithoutUnit(column.Item)), column => column.Index);
        IsOptunaExport = OptunaColumns.IsExport(Header);
        StateColumn = EvaluationColumns.FindStateColumn(Header, IsOptunaExport);
        _prefixed = Header.Index().Where(column => IsOptunaExport && OptunaColumns.NameIn(column.Item) is not null)
            .ToLookup(column => OptunaColumns.NameIn(column.Item)!, column => column.Index);
    }

    public string Source { get; }

    /// <summary>The columns' names; empty if there is no header.</summary>
    public IReadOnlyList<string> Header { get; }

    public IReadOnlyList<Row> Rows { get; private set; }

    public int Width { get; }

    /// <summary>The document, if the table was JSON.</summary>
    public JsonItem? Document { get; private init; }

    public bool IsOptunaExport { get; }

    /// <summary>The column that tells which rows failed, if there is one.</summary>
    public int? StateColumn { get; }

    /// <summary>The same table with only some of its rows, or none.</summary>
    public Table Where(Func<Row, bool> keep)
    {
        var table = (Table)MemberwiseClone();
        table.Rows = [.. Rows.Where(keep)];
        return table;
    }

    /// <summary>
    /// The column of that name: spelt exactly so if there is one, and else in another case or with a unit after it. In an
    /// export of Optuna's, one that has the name after a prefix such as params_ comes first.
    /// </summary>
    /// <param name="name">The name.</param>
    /// <param name="taken">Names of other things, whose columns are not to be mistaken for this one.</param>
    public int? FindColumn(string name, IReadOnlySet<string>? taken = null)
    {
        var loose = Vocabulary.Loose(name);
        var prefixed = _prefixed.Contains(name)
            ? _prefixed[name]
            : _prefixed.Where(other => Vocabulary.Loose(other.Key) == loose && taken?.Contains(other.Key) != true)
                .SelectMany(all => all);

        // A parameter or a value is often stored as an attribute too.
        var matches = new[] { prefixed.Where(column => Header[column] is not ['u' or 'U', ..]), prefixed }
            .Concat(new[] { _exact[name], _loose[loose], _unitless[loose] }.Select(columns => columns.Where(IsFree)))
            .Select(columns => columns.ToList())
            .FirstOrDefault(columns => columns.Count > 0);
        return matches is [var first, var second, ..]
            ? throw HeaderError(
                $"Columns {first + 1} and {second + 1} are both called {Quoting.Quote(name)}. Rename or remove one.")
            : matches?[0];

        bool IsFree(int column) => taken is null || ((Header[column] == name || !taken.Contains(Header[column]))
            && !(IsOptunaExport && OptunaColumns.IsBookkeeping(Header[column])));
    }

    /// <summary>The column of that name, or of that number counted from 1.</summary>
    public int Column(string name) => FindColumn(name)
        ?? (int.TryParse(name, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= Width
            ? number - 1
            : throw Missing(name));

    /// <summary>The finite values of some columns, row by row.</summary>
    /// <exception cref="InvalidInputException">A cell is not a number, or could be either of two.</exception>
    public double[] Numbers(IReadOnlyList<int> columns) => new NumberColumns(this, columns, _delimiter).Read(mayBeMissing: false);

    /// <summary>As <see cref="Numbers"/>, but a cell that is empty, infinite, NaN or a spreadsheet's error value gives NaN.</summary>
    public double[] NumbersOrNaN(IReadOnlyList<int> columns) => new NumberColumns(this, columns, _delimiter).Read(mayBeMissing: true);

    public string NameOf(int column) =>
        column < Header.Count && Header[column].Length > 0 ? $"column {Quoting.Quote(Header[column])}" : $"column {column + 1}";

    public InvalidInputException Error(int line, string message) => new($"{Source}, line {line}: {message}");

    public InvalidInputException HeaderError(string message) => Error(_headerLine, message);

    public InvalidInputException Missing(string name, IReadOnlySet<string>? taken = null) => HeaderError(Header.Count == 0
        ? $"There is no header, and so no column {Quoting.Quote(name)}. "
            + $"Add a header, or give the column's number, from 1 to {Width}."
        : $"There is no column {Quoting.Quote(name)}.{Spelling.Suggest(name, taken is null ? Header : Header.Except(taken))} "
            + $"The header has {Quoting.List(Header)}. "
            + (Header.Any(heading => heading.Contains(TextFile.Unknown)) ? TextFile.EncodingRemedy : "Add or rename a column."));

    /// <summary>A row may leave out only delimited notes at its end, since a gap further left would shift its values.</summary>
    private void CheckWidths(Row? header, List<Row> rows, int width)
    {
        var needed = _delimiter == RowSplitter.Whitespace
            ? width
            : Enumerable.Range(0, width).LastOrDefault(column => rows.Exists(row => Numerals.IsNumber(row[column]))) + 1;
        var (model, what) = header is null ? (rows[0], "line") : (header, "the header on line");
        if (rows.Find(row => row.Filled > width || row.Cells.Length < needed) is { } odd)
        {
            var separator = _delimiter switch { '\t' => "tabs", RowSplitter.Whitespace => "spaces", var other => $"'{other}'" };
            var hint = _delimiter == ',' && odd.Filled > width ? " Decimal commas need semicolons between the cells." : "";
            throw Error(
                odd.Line,
                $"Cut at {separator}, this row has {odd.Filled} value(s), but {what} {model.Line} has {model.Filled}. "
                + $"Give every row the same columns and separator, and begin other lines with #.{hint}");
        }
    }
}
