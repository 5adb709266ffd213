using Moea.Engine.Evaluators;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Islands.Runs;

/// <summary>Designs whose values are known from before the run. Each is there once, and none lies outside the search space.</summary>
internal sealed class ReusedEvaluations
{
    private readonly Dictionary<Guid, int> _rowOf = [];

    /// <param name="problem">The run's problem.</param>
    /// <param name="rows">For each design its variables, and then the values that the model would answer.</param>
    /// <param name="notes">Takes what the user should know about the rows.</param>
    /// <exception cref="InvalidInputException">A row has the wrong length, or there are too many.</exception>
    public ReusedEvaluations(Problem problem, IReadOnlyList<double[]> rows, ICollection<string> notes)
    {
        var (variables, width) = (problem.Variables.Count, problem.Variables.Count + problem.AnswerNames.Count);
        Limits.Check("reuse", rows.Count, 0, Math.Min(Limits.StartPoints, Limits.StartNumbers / width));
        var kept = new List<(double[] Row, EvaluationRecord Record)>();
        var (outside, conflicting) = (0, 0);
        foreach (var (index, row) in rows.Index())
        {
            if (row.Length != width)
            {
                throw InvalidInputException.At(
                    "reuse",
                    $"Reused row {index + 1} has {row.Length} values. Give {width}: {variables} for the variables, then the model's.");
            }

            var point = row[..variables];
            if (problem.Space.Check(point) is not null)
            {
                outside++;
                continue;
            }

            var record = new EvaluationRecord(RunArchive.NoIsland, 0, point, problem.Complete(point, row[variables..]), 0);
            var key = EvaluationRequest.KeyOf(point);
            if (_rowOf.TryAdd(key, kept.Count))
            {
                kept.Add(([.. point, .. row[variables..]], record));
            }
            else if (kept[_rowOf[key]].Record.Outcome is { Failure: null } first)
            {
                conflicting += record.Outcome.Failure is null && !first.Values.SequenceEqual(record.Outcome.Values) ? 1 : 0;
            }
            else
            {
                kept[_rowOf[key]] = ([.. point, .. row[variables..]], record);
            }
        }

        Rows = [.. kept.Select(each => each.Row)];
        Solutions = kept.Select(each => each.Record).ByIsland(problem) is [var all] ? all.Front : new(problem.Shape);
        if (rows.Count > 0)
        {
            var failed = kept.Count(each => each.Record.Outcome.Failure is not null);
            notes.Add(FormattableString.Invariant($"Designs reused: {kept.Count:N0}") + (failed == 0 ? "."
                : failed < kept.Count ? FormattableString.Invariant($", {failed:N0} of them as failures.")
                : ", all as failures, since each lacks a value. To have them evaluated, give them as start points instead."));
        }

        Note(outside, "skipped, for lying outside the variables' bounds, steps or choices");
        Note(conflicting, "skipped, for repeating an earlier row's design with other values");

        void Note(int count, string what)
        {
            if (count > 0)
            {
                notes.Add(FormattableString.Invariant(
                    $"{count:N0} of the {rows.Count:N0} rows to reuse {(count == 1 ? "is" : "are")} {what}."));
            }
        }
    }

    /// <summary>The rows that are used, as they were given.</summary>
    public IReadOnlyList<double[]> Rows { get; }

    /// <summary>The same as solutions, failed ones included. It is read-only.</summary>
    public SolutionSet Solutions { get; }

    public bool Contains(double[] point) => _rowOf.Count > 0 && _rowOf.ContainsKey(EvaluationRequest.KeyOf(point));
}
