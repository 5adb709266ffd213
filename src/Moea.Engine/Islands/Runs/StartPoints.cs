using Moea.Engine.Core;
using Moea.Engine.Evaluators;
using Moea.Engine.Problems;

namespace Moea.Engine.Islands.Runs;

/// <summary>Checks the points with which a user starts a run.</summary>
internal static class StartPoints
{
    /// <summary>Copies of the points, without those that would waste an evaluation.</summary>
    /// <exception cref="InvalidInputException">A point is not in the search space.</exception>
    public static double[][] Select(RunPlan plan, IReadOnlyList<double[]> points, ICollection<string> notes)
    {
        Limits.Check("startFrom", points.Count, 0, Limits.StartPoints);
        var allowed = Allowed(plan.Problem, [.. points.Select((point, index) => Checked(plan.Problem, [.. point], index))], notes);
        var valid = Array.FindAll(allowed, point => !plan.Reused.Contains(point));
        if (valid.Length < allowed.Length)
        {
            notes.Add(FormattableString.Invariant(
                $"Left out {allowed.Length - valid.Length:N0} of {points.Count:N0} start points, whose values are reused. ")
                + "To have them evaluated again, remove their rows from the table to reuse.");
        }

        double[][] selected = [.. plan.KeepsEveryPoint ? valid.DistinctBy(EvaluationRequest.KeyOf) : valid];
        if (selected.Length > plan.Evaluations)
        {
            notes.Add(FormattableString.Invariant(
                $"There are {selected.Length:N0} start points, and the budget covers only the first {plan.Evaluations:N0}. ")
                + "Raise 'evaluations'; or, if the table has their values, give it to --reuse, which costs no budget.");
        }

        return selected;
    }

    /// <summary>A point that breaks a constraint on the variables alone is never sent to a costly model.</summary>
    private static double[][] Allowed(Problem problem, double[][] points, ICollection<string> notes)
    {
        if (problem.Space.Precheck is not { } precheck
            || Array.FindIndex(points, point => !precheck.Allows(point)) is not (>= 0 and var first))
        {
            return points;
        }

        var allowed = Array.FindAll(points, point => precheck.Allows(point));
        notes.Add(FormattableString.Invariant(
            $"Left out {points.Length - allowed.Length:N0} of {points.Length:N0} start points, which break constraints. ")
            + FormattableString.Invariant($"Point {first + 1} breaks {Quoting.List(precheck.Broken(points[first]))}."));
        return allowed;
    }

    private static double[] Checked(Problem problem, double[] point, int index)
    {
        var fault = point.Length == problem.Variables.Count
            ? problem.Space.Check(point)
            : $"It has {point.Length} values. Give one for each of the {problem.Variables.Count} variables.";
        return fault is null ? point : throw InvalidInputException.At("startFrom", $"Start point {index + 1}: {fault}");
    }
}
