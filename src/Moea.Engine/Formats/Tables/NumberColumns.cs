using Moea.Engine.Core;

namespace Moea.Engine.Formats.Tables;

/// <summary>
/// Reads columns of numbers under the one decimal mark that their cells show. 1,234 is read only where others settle it.
/// </summary>
internal sealed class NumberColumns(Table table, IReadOnlyList<int> columns, char delimiter)
{
    private IEnumerable<(Row Row, int Column)> Places => table.Rows.SelectMany(row => columns.Select(column => (row, column)));

    public double[] Read(bool mayBeMissing)
    {
        var witness = Places.FirstOrDefault(place => SoleMark(place.Row[place.Column]) is not null);
        var shown = witness.Row is null ? null : SoleMark(witness.Row[witness.Column]);
        var mark = shown ?? (delimiter == ';' ? DecimalMark.Comma : DecimalMark.Point);

        // Between commas, a comma in a number took quotes, which a program adds and a slip of the finger does not.
        var groups = (delimiter == ',' && shown == DecimalMark.Point) || Places.Select(place => place.Row[place.Column])
            .Any(cell => SoleMark(cell) == mark && Numerals.IsGrouped(cell, mark));
        return [.. Places.Select(place =>
        {
            var cell = place.Row[place.Column];
            if (mayBeMissing && (cell.Length == 0 || RowSplitter.ErrorValue().IsMatch(cell) || IsNotFinite(cell)))
            {
                return double.NaN;
            }

            var value = Numerals.Read(cell, mark) ?? throw Refusal(place, Numerals.IsNumber(cell)
                ? $"has another decimal mark than {Quoting.Quote(witness.Row![witness.Column])} on line {witness.Row.Line}. "
                    + "Use one throughout"
                : cell.StartsWith('=') ? "is a formula with no saved value. Open the file in a spreadsheet, and save it there"
                : mayBeMissing ? "is not a number. Give digits alone, without a unit, or nan for a failure"
                : "is not a number. Give digits alone, without a unit; remove the row, or begin it with #, if it is no point");
            return !double.IsFinite(value) ? throw Refusal(place, "is not a finite number. Correct it, or remove the row")
                : !groups && IsAmbiguous(cell, mark) ? throw Refusal(
                    place, "could have a decimal mark or a thousands separator. Remove the separator, or add a 0 to the decimals")
                : value;
        })];
    }

    /// <summary>The decimal mark that a cell must have been written with, if only one will do.</summary>
    private static DecimalMark? SoleMark(string cell) => !cell.AsSpan().ContainsAny('.', ',') ? null
        : (Numerals.Read(cell, DecimalMark.Point), Numerals.Read(cell, DecimalMark.Comma)) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => null,
        };

    private static bool IsNotFinite(string cell) => Numerals.ReadPlain(cell) is { } value && !double.IsFinite(value);

    private static bool IsAmbiguous(string cell, DecimalMark mark) =>
        cell.Contains(mark == DecimalMark.Point ? ',' : '.', StringComparison.Ordinal) && SoleMark(cell) is null;

    private InvalidInputException Refusal((Row Row, int Column) place, string fault) => table.Error(
        place.Row.Line,
        place.Row[place.Column] is { Length: > 0 } cell
            ? $"{Quoting.Quote(cell)} in {table.NameOf(place.Column)} {fault}."
            : $"The cell in {table.NameOf(place.Column)} is empty. Fill it in, or remove the row.");
}
