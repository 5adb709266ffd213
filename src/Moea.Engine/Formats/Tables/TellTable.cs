using System.Text.Json;
using System.Text.RegularExpressions;
using Moea.Engine.Core;
using Moea.Engine.Problems;

namespace Moea.Engine.Formats.Tables;

/// <summary>
/// Values that are handed in: a row for each point, with its number. It may also have the variables, which are compared with the
/// point's, the <c>seconds</c> that it took, and the reason for a <c>failure</c>. Other columns are ignored.
/// </summary>
internal sealed partial class TellTable
{
    private const int MaxReasonLength = 2000;

    private static readonly string[] NoFailure = ["", "-", "0", "0.0", "no", "n", "false", "none", "null", "na", "n/a", "ok"];

    private readonly Table _table;
    private readonly Problem _problem;
    private readonly int _numberColumn;
    private readonly int?[] _valueColumns, _variableColumns;
    private readonly int? _secondsColumn, _failureColumn;
    private readonly Dictionary<int, int> _positions;
    private readonly double[] _numbers;

    private TellTable(Table table, Problem problem)
    {
        (_table, _problem) = (table, problem);
        var taken = problem.Names.ToHashSet();
        int? Find(string name) => table.FindColumn(name, taken);
        InvalidInputException Missing(string name) => table.Missing(name, taken);

        _numberColumn = Find(AskTable.Column(problem)) ?? throw (table.Header.Count > 0
            ? Missing(AskTable.Column(problem))
            : table.HeaderError($"There is no header. Begin with a line that names evaluation, {Quoting.List(problem.AnswerNames)}."));
        _valueColumns =
            [.. problem.AnswerNames.Select(name => Find(name) ?? (table.Document is null ? throw Missing(name) : (int?)null))];
        _variableColumns = [.. problem.Variables.Select(variable => Find(variable.Name))];
        _failureColumn = Find(AskTable.Column(problem, "failure"));
        _secondsColumn = Find(AskTable.Column(problem, "seconds")) is { } seconds && table.HoldsNumbers(seconds) ? seconds : null;

        // They are read together, since any of them may show which decimal mark the table has.
        int[] numeric =
        [
            .. _variableColumns.Where((_, j) => problem.Variables[j].Kind != VariableKind.Choice)
                .Concat(_valueColumns).Append(_secondsColumn).Append(_numberColumn).OfType<int>(),
        ];
        if (numeric.CountBy(column => column).FirstOrDefault(use => use.Value > 1) is { Value: > 1 } shared)
        {
            throw table.HeaderError($"The {table.NameOf(shared.Key)} could belong to two names. Spell them as the problem does.");
        }

        _positions = numeric.Index().ToDictionary(column => column.Item, column => column.Index);
        _numbers = table.NumbersOrNaN(numeric);
        Serials = [.. table.Rows.Select((_, row) => ReadSerial(row))];
        RefuseUnreadKeys();
    }

    /// <summary>The number of each row's point.</summary>
    public IReadOnlyList<long> Serials { get; }

    /// <exception cref="InvalidInputException">A column is missing, or a cell is no number.</exception>
    public static TellTable Read(string path, Problem problem) =>
        new(Table.Read(path, NamesOf(problem), PointFile.LabelsOf(problem)), problem);

    /// <summary>As <see cref="Read"/>, for text. It also takes the NaN and Infinity that Python writes into JSON.</summary>
    public static TellTable Parse(string text, string source, Problem problem)
    {
        var strict = text.TrimStart() is ['[' or '{', ..]
            ? StringOrNonFinite().Replace(text, match => match.Value[0] == '"' ? match.Value : "null")
            : text;
        return new(Table.Parse(strict, source, NamesOf(problem), PointFile.LabelsOf(problem)), problem);
    }

    /// <summary>Whether telling the second after the first says nothing new.</summary>
    public bool Agree(Outcome first, Outcome second) => first.Values.Length == second.Values.Length
        && (_problem.Formulas?.Answered ?? Enumerable.Range(0, _problem.ValueCount)).Where(k => k < first.Values.Length)
            .All(k => Math.Abs(first.Values[k] - second.Values[k]) <= Variable.Rounding * Math.Abs(first.Values[k]));

    /// <exception cref="InvalidInputException">The row's variables are not those of the point.</exception>
    public Outcome OutcomeOf(int row, double[] point)
    {
        foreach (var (j, variable) in _problem.Variables.Index())
        {
            if (_variableColumns[j] is { } column && Differs(row, column, variable, point[j]))
            {
                throw Error(
                    row,
                    $"Evaluation {Serials[row]} has {Quoting.Quote(variable.Name)} = {variable.Format(point[j])}, but this row has "
                    + $"{Quoting.Quote(_table.Rows[row][column])}. Check that the table is this run's, and that its columns were "
                    + "sorted together. If the values are right, remove that column.");
            }
        }

        double[] values = [.. _valueColumns.Select(column => NumberAt(row, column))];
        var missing = Array.FindIndex(values, double.IsNaN);
        if (missing < 0 && ReasonAt(row).Length > 0)
        {
            throw Error(
                row,
                $"Evaluation {Serials[row]} has values, and also the failure {Quoting.Quote(ReasonAt(row))}. "
                + "Clear the values if it has failed, or else that cell.");
        }

        return missing < 0 ? _problem.Complete(point, values)
            : ReasonAt(row) is { Length: > 0 } reason ? Outcome.Failed(Quoting.Shorten(reason, MaxReasonLength))
            : Outcome.Failed($"No value was told for {Quoting.Quote(_problem.AnswerNames[missing])}.");
    }

    public double? SecondsOf(int row) => NumberAt(row, _secondsColumn) is >= 0 and <= int.MaxValue and var seconds ? seconds : null;

    public InvalidInputException Error(int row, string message) => _table.Error(_table.Rows[row].Line, message);

    private static string[] NamesOf(Problem problem) =>
        [AskTable.Column(problem), .. problem.AnswerNames, .. problem.Variables.Select(variable => variable.Name)];

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"|-?Infinity|NaN
        """)]
    private static partial Regex StringOrNonFinite();

    private double NumberAt(int row, int? column) =>
        column is { } known ? _numbers[(row * _positions.Count) + _positions[known]] : double.NaN;

    private string ReasonAt(int row) => _failureColumn is { } column && Cells.Unescape(_table.Rows[row][column]) is var reason
        && !NoFailure.Contains(reason, StringComparer.OrdinalIgnoreCase) ? reason : "";

    private long ReadSerial(int row) => NumberAt(row, _numberColumn) is var number and >= 1 and <= Limits.Evaluations
        && double.IsInteger(number)
            ? (long)number
            : throw Error(
                row,
                $"{Quoting.Quote(_table.Rows[row][_numberColumn])} is no evaluation's number. Give the one that came with the point.");

    /// <summary>JSON has no header to check, so a misspelt key or a list in a number's place would count as a failure.</summary>
    private void RefuseUnreadKeys()
    {
        foreach (var (row, item) in (_table.Document is { } document ? JsonRows.ItemsOf(document) : []).Index())
        {
            var unread = _problem.AnswerNames.Where((name, k) =>
                (_valueColumns[k] is not { } column || _table.Rows[row][column].Length == 0)
                && item.Find(name) is not ({ Kind: JsonValueKind.Null } or { Kind: JsonValueKind.String, Literal: "" }));
            if (ReasonAt(row).Length == 0 && unread.FirstOrDefault() is { } name)
            {
                throw Error(
                    row,
                    $"Evaluation {Serials[row]} has no {Quoting.Quote(name)} that is a number. "
                    + $"Give {Quoting.List(_problem.AnswerNames)}, spelt exactly so. "
                    + "For a point that failed, give them as null, or give a 'failure'.");
            }
        }
    }

    private bool Differs(int row, int column, Variable variable, double value) => variable.Kind == VariableKind.Choice
        ? variable.FindChoice(Cells.Unescape(_table.Rows[row][column])) is { } choice && choice != value
        : NumberAt(row, column) is var shown && !double.IsNaN(shown) && !variable.IsNear(shown, value);
}
