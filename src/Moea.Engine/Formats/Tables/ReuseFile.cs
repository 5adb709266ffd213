using Moea.Engine.Core;
using Moea.Engine.Evaluators.Formulas;

namespace Moea.Engine.Formats.Tables;

/// <summary>Earlier evaluations from a table: a result, a history, an export of Optuna's, or the user's own.</summary>
internal static class ReuseFile
{
    /// <returns>Rows for <see cref="RunOptions.Reuse"/>. Those outside the search space are among them, for the run to
    /// count.</returns>
    /// <exception cref="InvalidInputException">A column is missing, or a cell is no number.</exception>
    public static List<double[]> Read(string path, Problem problem, ICollection<string>? notes = null)
    {
        var all = PointFile.Open(path, problem);
        var table = all.Where(row => all.StateOf(row) != RowState.Unfinished);
        int?[] columns = [.. problem.AnswerNames.Select(name => FindColumn(table, problem, name))];
        var points = PointFile.ReadUnchecked(table, problem);
        if (IgnoredInputs(table, problem, columns) is [_, ..] ignored)
        {
            notes?.Add(
                $"Columns of {path} that vary and are ignored: {Quoting.List(ignored.Select(Quoting.Quote))}. "
                + "If one was an input of the model, these values belong to other designs. "
                + "Keep only the rows in which it has its present value.");
        }

        var given = new Queue<double>(table.NumbersOrNaN([.. columns.OfType<int>()]));
        var (rows, outdated) = (new List<double[]>(), 0);
        var (objectives, constraints) = (problem.Objectives.Count, problem.Constraints.Count);
        foreach (var (point, row) in points.Zip(table.Rows))
        {
            var computed = Compute(problem, point);
            double[] values = [.. columns.Select((column, k) => column is null ? computed[k] : given.Dequeue())];
            if (table.StateOf(row) == RowState.Failed)
            {
                Array.Fill(values, double.NaN);
            }
            else if (Array.TrueForAll(computed, double.IsFinite))
            {
                // A condition's value holds its limit, which may have been changed since.
                computed.AsSpan(objectives, constraints).CopyTo(values.AsSpan(objectives));
                outdated += values.Zip(computed).Take(objectives).Any(Differ) ? 1 : 0;
            }

            rows.Add([.. point, .. values]);
        }

        if (outdated > 0)
        {
            notes?.Add(FormattableString.Invariant($"In {outdated:N0} of the {rows.Count:N0} rows of {path}, ")
                + "an objective differs from what its formula gives now. The table's values are kept. "
                + "If the formulas have changed, give the table to --start-from instead.");
        }

        return rows;

        // A table may be rounded.
        static bool Differ((double Given, double Computed) pair) =>
            Math.Abs(pair.Given - pair.Computed) > 0.01 * Math.Abs(pair.Computed);
    }

    /// <summary>The columns that vary, belong to none of the problem's names, and are not ours or Optuna's own.</summary>
    private static string[] IgnoredInputs(Table table, Problem problem, int?[] values)
    {
        var names = problem.Names.ToHashSet();
        var used = problem.Variables.Select(variable => table.FindColumn(variable.Name, names)).Concat(values).ToHashSet();
        return
        [
            .. table.Header.Where((heading, column) => !used.Contains(column) && !names.Contains(heading)
                && (table.IsOptunaExport ? heading.StartsWith("params_", StringComparison.Ordinal) : !IsBookkeeping(heading))
                && table.Rows.Any(row => row[column] != table.Rows[0][column])),
        ];

        static bool IsBookkeeping(string heading) => heading is "" or "feasible" or "violation" || EvaluationColumns.IsOurs(heading);
    }

    /// <summary>The values of a problem of formulas alone. They are NaN for other problems, and outside the search space.</summary>
    private static double[] Compute(Problem problem, double[] point)
    {
        double[] valid = [.. point], values = new double[problem.ValueCount];
        Array.Fill(values, double.NaN);
        if (problem.Model is FormulaModel formulas && problem.Space.Check(valid) is null)
        {
            formulas.Evaluate(valid, values.AsSpan(0, problem.Objectives.Count), values.AsSpan(problem.Objectives.Count));
        }

        return values;
    }

    /// <summary>Null for a value that is not in the table, and that the problem's formulas can give.</summary>
    private static int? FindColumn(Table table, Problem problem, string name)
    {
        var objective = problem.IndexOf(name, int.MaxValue) - problem.Variables.Count;
        var column = objective < problem.Objectives.Count
            ? table.ObjectiveColumn(problem, objective)
            : table.FindColumn(name, problem.Names.ToHashSet());
        return column is not null || problem.Model is FormulaModel ? column : throw table.HeaderError(
            $"There is no column {Quoting.Quote(name)}.{Spelling.Suggest(name, table.Header.Except(problem.Names))} "
            + $"A table to reuse needs a header, and the values of {Quoting.List(problem.AnswerNames)}. "
            + "To have its designs evaluated again, give it to --start-from.");
    }
}
