using System.Text.RegularExpressions;
using Moea.Engine.Core;

namespace Moea.Engine.Formats.Tables;

/// <summary>What a table says of the evaluation in a row.</summary>
internal enum RowState
{
    Finished,
    Failed,

    /// <summary>One of Optuna's trials that is waiting, running or pruned. Any values are not final.</summary>
    Unfinished,
}

/// <summary>Which columns of a table hold objectives, and which rows failed. It knows our histories and Optuna's exports.</summary>
internal static partial class EvaluationColumns
{
    /// <summary>The column of an objective: by its name, or in an export of Optuna's by its position.</summary>
    public static int? ObjectiveColumn(this Table table, Problem problem, int objective)
    {
        var named = table.FindColumn(problem.Objectives[objective].Name, problem.Names.ToHashSet());
        var unnamed = table.IsOptunaExport ? OptunaObjectives(table, OptunaColumns.IsUnnamedObjective) : [];
        return named is not null || unnamed.Length == 0 ? named
            : unnamed.Length == problem.Objectives.Count ? unnamed[objective]
            : throw table.HeaderError(
                $"The trials have {unnamed.Length} value(s), and the problem has {problem.Objectives.Count} objective(s). "
                + "Rename the columns of the values after the objectives that they hold.");
    }

    /// <summary>The named columns; else Optuna's values; else f1, f2 and so on; else all that hold numbers of the user's.</summary>
    public static int[] ObjectiveColumns(this Table table, IReadOnlyList<string>? names)
    {
        if (names is { Count: > 0 })
        {
            return [.. names.Select(table.Column)];
        }

        var numbered =
            table.Header.Where(heading => Vocabulary.ObjectiveNumber(heading) is not null).OrderBy(Vocabulary.ObjectiveNumber);
        var known = table.IsOptunaExport ? OptunaObjectives(table, OptunaColumns.IsObjective) : [.. numbered.Select(table.Column)];
        int[] columns = known.Length > 0 ? known : [.. Enumerable.Range(0, table.Width).Where(column =>
            (column > 0 || table.Header is not ["", ..]) && HoldsNumbers(table, column) && !IsKnownAsOther(table, column))];
        return columns.Length > 0
            ? columns
            : throw table.Error(table.Rows[0].Line, "No column holds numbers. Give one point on each line.");
    }

    public static RowState StateOf(this Table table, Row row) => table.StateColumn is not { } column ? RowState.Finished
        : !table.IsOptunaExport ? row[column].Length > 0 ? RowState.Failed : RowState.Finished
        : row[column].Replace("TrialState.", "", StringComparison.Ordinal).ToUpperInvariant() switch
        {
            "COMPLETE" => RowState.Finished,
            "FAIL" => RowState.Failed,
            "RUNNING" or "WAITING" or "PRUNED" => RowState.Unfinished,
            _ => throw table.Error(
                row.Line, $"{Quoting.Quote(row[column])} is no state of a trial. Give COMPLETE or FAIL, or remove the row."),
        };

    /// <summary>Whether a column is meant to hold numbers, though a cell may have a slip or a unit in it.</summary>
    public static bool HoldsNumbers(this Table table, int column) =>
        table.Rows.Any(row => Numerals.IsNumber(row[column]) || row[column].StartsWith('='))
        || 2 * table.Rows.Count(row => Quantity().IsMatch(row[column])) > table.Rows.Count(row => row[column].Length > 0);

    /// <summary>Whether a history has such a column beside the problem's own.</summary>
    public static bool IsOurs(string heading) =>
        heading is "island" or "evaluation" or "seconds" or "failure" || heading.StartsWith("run.", StringComparison.Ordinal);

    /// <summary>The column of Optuna's states, or of the reasons for failure in one of our histories.</summary>
    public static int? FindStateColumn(IReadOnlyList<string> header, bool isOptunaExport)
    {
        return isOptunaExport ? Find(header.FirstOrDefault(OptunaColumns.IsState))
            : (Find("run.evaluation") ?? Find("evaluation")) is not null && (Find("run.seconds") ?? Find("seconds")) is not null
                ? Find("run.failure") ?? Find("failure")
                : null;

        int? Find(string? name) =>
            header.Index().Where(column => column.Item == name).Select(column => (int?)column.Index).FirstOrDefault();
    }

    /// <summary>
    /// In one of our histories, the bookkeeping is no objective, and nor is what a failed row has too: the variables.
    /// </summary>
    private static bool IsKnownAsOther(Table table, int column)
    {
        if (table.StateColumn is null)
        {
            return false;
        }

        var heading = table.Header[column];
        return (IsOurs(heading) && !table.Header.Contains("run." + heading))
            || table.Rows.Any(row => table.StateOf(row) == RowState.Failed && row[column].Length > 0);
    }

    /// <summary>In the order of their numbers, wherever a spreadsheet has moved them.</summary>
    private static int[] OptunaObjectives(Table table, Func<string, bool> fits) =>
    [
        .. Enumerable.Range(0, table.Header.Count).Where(column => fits(table.Header[column]))
            .OrderBy(column => OptunaColumns.PositionOf(table.Header[column])),
    ];

    /// <summary>A number with a currency, a unit or brackets, as opposed to a date, a time or a label such as 1to2.</summary>
    [GeneratedRegex(@"^[-+\u2212(]?\p{Sc}? ?[.,]?[0-9][0-9.,']*([eE][-+]?[0-9]+)?( ?[^-0-9:][^0-9]*|\s+[^0-9\s]+[23])?\z")]
    private static partial Regex Quantity();
}
