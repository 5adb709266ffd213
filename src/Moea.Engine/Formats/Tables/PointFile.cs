using Moea.Engine.Core;
using Moea.Engine.Problems;

namespace Moea.Engine.Formats.Tables;

/// <summary>Points of a problem's search space, from a table. Columns that are no variables are ignored.</summary>
internal static class PointFile
{
    /// <exception cref="InvalidInputException">
    /// A variable has no column, or a value is not one that its variable can take.
    /// </exception>
    public static IReadOnlyList<double[]> Read(string path, Problem problem) => Read(Open(path, problem), problem);

    public static IReadOnlyList<double[]> Parse(string text, string source, Problem problem) =>
        Read(WithoutEmptyTrials(Table.Parse(text, source, [.. problem.Names], LabelsOf(problem)), problem), problem);

    /// <summary>The table in a file that is expected to have the problem's names and labels.</summary>
    public static Table Open(string path, Problem problem) =>
        WithoutEmptyTrials(Table.Read(path, [.. problem.Names], LabelsOf(problem)), problem);

    /// <summary>One of Optuna's trials that is waiting, or that ended before it had drawn all its parameters, is no point.</summary>
    private static Table WithoutEmptyTrials(Table table, Problem problem) =>
        table.IsOptunaExport && FindColumns(table, problem) is var columns
            ? table.Where(row => table.StateOf(row) == RowState.Finished || columns.All(column => row[column].Length > 0))
            : table;

    /// <summary>The values other than numbers that a table of the problem may hold.</summary>
    public static string[] LabelsOf(Problem problem) =>
        [.. problem.Variables.Select(variable => variable.Choices).Distinct().SelectMany(labels => labels)];

    /// <summary>One point for each row.</summary>
    public static List<double[]> Read(Table table, Problem problem) => Read(table, problem, isStrict: true);

    /// <summary>The same, but a number out of bounds is left as it is, and a label that is no choice gives NaN.</summary>
    public static List<double[]> ReadUnchecked(Table table, Problem problem) => Read(table, problem, isStrict: false);

    private static List<double[]> Read(Table table, Problem problem, bool isStrict)
    {
        var columns = problem.Variables
            .Zip(FindColumns(table, problem), (variable, column) => (Variable: variable, Column: column)).ToList();
        var numbers =
            table.Numbers([.. columns.Where(pair => pair.Variable.Kind != VariableKind.Choice).Select(pair => pair.Column)]);
        var next = 0;
        return
        [
            .. table.Rows.Select(row =>
            {
                double[] point = [.. columns.Select(pair => pair.Variable.Kind == VariableKind.Choice
                    ? ReadChoice(table, row, pair.Variable, row[pair.Column], isStrict)
                    : numbers[next++])];
                return isStrict && problem.Space.Check(point) is { } fault ? throw table.Error(row.Line, fault) : point;
            }),
        ];
    }

    private static int[] FindColumns(Table table, Problem problem)
    {
        var count = problem.Variables.Count;
        if (table.Header.Count == 0)
        {
            return table.Width == count ? [.. Enumerable.Range(0, count)] : throw table.HeaderError(
                $"The rows have {table.Width} value(s), and the problem has {count} variable(s): "
                + $"{Quoting.List(problem.Names.Take(count))}. "
                + "Give one value for each, or a header with their names.");
        }

        var names = problem.Names.ToHashSet();
        int[] columns = [.. problem.Variables.Select(
            variable => table.FindColumn(variable.Name, names) ?? throw table.Missing(variable.Name))];
        return columns.CountBy(column => column).FirstOrDefault(use => use.Value > 1) is { Value: > 1 } shared
            ? throw table.HeaderError(
                $"The {table.NameOf(shared.Key)} could belong to two variables. Spell the names as the problem does.")
            : columns;
    }

    private static double ReadChoice(Table table, Row row, Variable variable, string cell, bool isStrict)
    {
        var label = Cells.Unescape(cell);
        return variable.FindChoice(label) ?? variable.FindChoice(cell)
            ?? Sole(choice => Vocabulary.Loose(choice) == Vocabulary.Loose(label))
            ?? Sole(choice => Numerals.ReadPlain(choice) is { } number
                && (number == Numerals.Read(label, DecimalMark.Point) || number == Numerals.Read(label, DecimalMark.Comma)))
            ?? (isStrict || label.Contains(TextFile.Unknown) ? (double?)null : double.NaN)
            ?? throw table.Error(
                row.Line,
                variable.DescribeUnknownChoice(label) + (label.Contains(TextFile.Unknown) ? " " + TextFile.EncodingRemedy : ""));

        int? Sole(Func<string, bool> fits) =>
            variable.Choices.Index().Where(choice => fits(choice.Item)).ToList() is [var only] ? only.Index : null;
    }
}
