using System.Text.RegularExpressions;

namespace Moea.Engine.Tables;

/// <summary>Where a table's header and data lie in a text, and what separates its cells.</summary>
/// <param name="Delimiter">What separates cells.</param>
/// <param name="Header">The row of column names, if there is one.</param>
/// <param name="FirstLine">The line from which on every row is data.</param>
/// <param name="Score">How well the text reads with this delimiter.</param>
internal sealed partial record TableLayout(char Delimiter, Row? Header, int FirstLine, (int Names, int Values) Score)
{
    /// <summary>How many rows, comments aside, are looked at.</summary>
    private const int SampleRows = 100;

    /// <summary>In the order of preference among equal scores: a comma is the most likely to be part of a value.</summary>
    private static readonly char[] Delimiters = ['\t', ';', RowSplitter.Whitespace, ',', '|'];

    public static TableLayout Find(string text, Vocabulary vocabulary)
    {
        var declared = Declaration().Match(text);
        return (declared.Success ? [declared.Groups[1].Value[0]] : Delimiters)
            .Where(delimiter => declared.Success || delimiter == RowSplitter.Whitespace || text.Contains(delimiter, StringComparison.Ordinal))
            .Select(delimiter => Try(RowSplitter.Split(text, delimiter).Skip(declared.Success ? 1 : 0), delimiter, vocabulary))
            .MaxBy(layout => layout.Score)!;
    }

    private static TableLayout Try(IEnumerable<Row> all, char delimiter, Vocabulary vocabulary)
    {
        var count = 0;
        var sample = all.TakeWhile(row => row.IsComment || ++count <= SampleRows).ToList();
        var rows = sample.FindAll(row => !row.IsComment);
        var columns = ValueColumns(rows, vocabulary);
        var firstFull = rows.Find(row => columns.Count > 0 && columns.All(column => vocabulary.IsValue(row[column])))?.Line ?? int.MaxValue;
        var above = sample.FindAll(row => row.Line < firstFull);

        // NumPy and gnuplot put the header into a comment, so one that holds expected names counts.
        var header = above.Select(row => row.IsComment ? Uncommented(row, delimiter) : row)
                .Where(row => Names(row) > 0 && (row.Filled > columns.LastOrDefault() || Names(row) == row.Filled))
                .Where(row => rows.Contains(row) || 2 * Names(row) > row.Filled)
                .Reverse().MaxBy(Names)
            ?? above.FindLast(row => !row.IsComment && IsHeading(row));
        var firstLine = header?.Line + 1 ?? rows.Find(row => row.Line >= firstFull || !IsTitle(row))?.Line ?? int.MaxValue;
        var data = rows.FindAll(row => row.Line >= firstLine);
        var width = header?.Cells.Length ?? data.FirstOrDefault()?.Cells.Length;
        var values = data.Where(row => row.Filled <= width && !row.Cells.Any(IsBadlyCut)).Sum(row => row.Cells.Count(vocabulary.IsValue));
        return new TableLayout(delimiter, header, firstLine, (header is null ? 0 : Names(header), values));

        int Names(Row row) => row.Cells.Count(vocabulary.IsName);

        bool IsHeading(Row row) => row.Filled > columns.LastOrDefault() && !IsAllNumbers(row)
            && (columns.Count < 2 || columns.Exists(column => row[column] != row[columns[0]]))
            && !columns.Any(column => vocabulary.IsValue(row[column])) && !columns.All(column => Numerals.LooksNumeric(row[column]));

        bool IsTitle(Row row) => !vocabulary.IsValue(row[0]) && !IsAllNumbers(row)
            && (row.Filled <= columns.LastOrDefault() || !columns.Any(column => vocabulary.IsValue(row[column])) || !IsAsWideAsData(row))
            && (row.Filled > 1 || !Numerals.LooksNumeric(row[0]));

        bool IsAsWideAsData(Row row) => row.Cells.Length == rows[^1].Cells.Length;

        bool IsBadlyCut(string cell) => delimiter == RowSplitter.Whitespace && cell.AsSpan().ContainsAny(',', ';', '|') && !vocabulary.IsValue(cell);
    }

    /// <summary>The columns in which most rows with any value have one. Only the lower half counts, since titles come first.</summary>
    private static List<int> ValueColumns(List<Row> rows, Vocabulary vocabulary)
    {
        var filled = rows.Select(row => row.Cells.Select(vocabulary.IsValue).ToArray()).Where(row => row.Contains(true)).ToList();
        var lower = filled[(filled.Count / 2)..];
        var width = lower.Count == 0 ? 0 : lower.Max(row => row.Length);
        return [.. Enumerable.Range(0, width).Where(column => 2 * lower.Count(row => row.ElementAtOrDefault(column)) > lower.Count)];
    }

    /// <summary>A row of numbers is data even if it is cut in another way than the rest, and must then be refused, not passed over.</summary>
    private static bool IsAllNumbers(Row row) => row.Cells
        .SelectMany(cell => cell.Split([' ', '\t', ',', ';', '|'], StringSplitOptions.RemoveEmptyEntries))
        .All(Numerals.IsNumber);

    private static Row Uncommented(Row row, char delimiter)
    {
        var first = row.Cells[0].TrimStart('#').Trim();
        return row with { Cells = first.Length > 0 || delimiter != RowSplitter.Whitespace ? [first, .. row.Cells[1..]] : row.Cells[1..] };
    }

    /// <summary>Excel's first line for naming the delimiter.</summary>
    [GeneratedRegex("^\"?sep=([,;|\t])\"?[ ,;]*\n", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();
}
