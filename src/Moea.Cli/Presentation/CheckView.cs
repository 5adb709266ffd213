using System.Globalization;
using Moea.Engine;
using Moea.Engine.Core;
using Moea.Engine.Evaluators.Commands;
using Moea.Engine.Evaluators.Solvers;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;

namespace Moea.Cli.Presentation;

/// <summary>What <c>moea check</c> has found. Each method returns whether a run can be trusted.</summary>
internal static class CheckView
{
    private const int MaxShown = 3, MaxRows = 10, MaxColumns = 12;

    public static bool PrintCheap(Problem problem, double[][] points, string?[] failures)
    {
        PrintFailures(problem, points, failures, points.Length);
        return failures.Contains(null);
    }

    public static bool Print(RunPlan plan, ModelCheck check, int workers)
    {
        var problem = plan.Problem;
        PrintValues(problem, check);
        PrintFailures(problem, check.Points, [.. check.Tries.Select(each => each.Outcome.Failure)], 2 * check.Points.Count);
        var successes = check.Tries.Where(each => each.Outcome.Failure is null).ToList();
        if (successes.Count == 0)
        {
            return false;
        }

        PrintTime(plan, TimeSpan.FromTicks((long)successes.Average(each => each.Duration.Ticks)), workers);
        PrintDifferences(problem, check);
        if (check.Cause == DifferenceCause.None)
        {
            PrintConstants(problem, [.. check.First.Select(each => each.Outcome.Values).Where(values => values.Length > 0)]);
        }

        return check.Cause is DifferenceCause.None or DifferenceCause.Rounding;
    }

    private static void PrintValues(Problem problem, ModelCheck check)
    {
        // The values matter more here than the variables, so a wide table loses its first columns.
        var variables = problem.Names.Count() <= MaxColumns ? problem.Variables.Count : 0;
        var skipped = problem.Variables.Count - variables;
        string[] header = ["point", .. problem.Names.Skip(skipped).Take(MaxColumns)];
        Terminal.PrintTable(check.Points.Take(MaxRows).Select(Row).Prepend(header));
        Terminal.Print();

        string[] Row(double[] point, int row) =>
        [
            Words.Count(row + 1),
            .. problem.Variables.Zip(point, Show).Take(variables),
            .. (check.First[row].Outcome.Failure is null
                ? check.First[row].Outcome.Values.Select(Words.Number)
                : Enumerable.Repeat("failed", problem.ValueCount)).Take(MaxColumns),
        ];
    }

    private static void PrintFailures(Problem problem, IReadOnlyList<double[]> points, string?[] failures, int evaluations)
    {
        var failed = failures.Index().Where(each => each.Item is not null).ToList();
        Terminal.Print(
            $"Failures: {(failed.Count == 0 ? "none" : Words.Count(failed.Count))} of {Words.Count(evaluations, "evaluation")}.");
        foreach (var (index, reason) in failed.DistinctBy(each => each.Index % points.Count).Take(MaxShown))
        {
            var values = problem.Variables.Zip(
                points[index % points.Count], (variable, value) => $"{variable.Name} = {variable.Format(value)}");
            Terminal.Print($"Point {(index % points.Count) + 1} ({Quoting.List(values)}) failed. {reason}");
        }

        if (failed.Count > 0 && problem.Model is FileSolverModel or CommandModel { Isolate: true })
        {
            Terminal.Print("The program's folder holds only the files that 'command' names and those listed under 'files'.");
        }
    }

    private static void PrintTime(RunPlan plan, TimeSpan each, int workers)
    {
        var busy = (int)Math.Min(Math.Min(workers, plan.Evaluations), plan.Window?.InFlight ?? int.MaxValue);
        var seconds = Math.Ceiling(plan.Evaluations / (double)busy) * each.TotalSeconds;
        var total = TimeSpan.FromSeconds(Math.Min(seconds, TimeSpan.MaxValue.TotalSeconds / 2));
        Terminal.Print(
            $"Time per point: {(each.TotalSeconds < 1 ? $"{each.Milliseconds}ms" : Words.Time(each))}, with the program's start.");
        Terminal.Print(
            $"Projected length: about {Words.Time(total)} for {Words.Count(plan.Evaluations, "evaluation")}, {busy} at once."
            + (plan.Evaluations == Defaults.Evaluations ? " That budget is the default; set 'evaluations'." : "")
            + (busy < workers && busy < plan.Evaluations ? $" Raise 'inFlight' to use all {workers} workers." : "")
            + (total > plan.MaxTime ? $" 'maxTime' will end the run after {Words.Time(plan.MaxTime.Value)}." : ""));
        if (plan.Problem.Model is ProgramModel { Timeout: { } timeout } && timeout < 2 * each)
        {
            Terminal.Print(
                $"The 'timeout' of {Durations.Format(timeout)} is less than twice the time per point. Consider raising it.");
        }
    }

    private static void PrintDifferences(Problem problem, ModelCheck check)
    {
        var differing = check.Differing.ToList();
        Terminal.Print(differing.Count == 0
            ? "Repeatable: each point gave the same values twice."
            : $"Not repeatable: the values differ between the two tries of {Words.Count(differing.Count, "point")}.");
        foreach (var row in differing.Take(MaxShown))
        {
            var (first, second) = (check.First[row].Outcome.Values, check.Second[row].Outcome.Values);
            var k = first.AsSpan().CommonPrefixLength(second);
            Terminal.Print(first.Length != second.Length ? $"Point {row + 1} failed once and worked once." : string.Create(
                CultureInfo.InvariantCulture,
                $"Point {row + 1} gave {problem.Names.ElementAt(problem.Variables.Count + k)} = {first[k]}, and then {second[k]}."));
        }

        if (Advice(check.Cause, problem.Model) is { } advice)
        {
            Terminal.Print(advice);
        }
    }

    private static string? Advice(DifferenceCause cause, Model model) => cause switch
    {
        DifferenceCause.Rounding => "That is only rounding. It does no harm, but two runs with one seed may differ.",
        DifferenceCause.Noise =>
            "The values differ even when a point is evaluated alone, so the model has noise. The search will favour lucky values. "
            + "Fix the model's random seed, or let it average several samples.",
        DifferenceCause.OtherEvaluations =>
            "Alone, a point gives the same values each time. So evaluations disturb each other, most likely through shared scratch "
            + "files, or through what one leaves for the next. " + (model is CommandModel { Isolate: false }
                ? "Set \"isolate\": true in the evaluator, which gives each copy a folder of its own."
                : "Look for absolute paths, static state and limited licences, or set \"workers\": 1."),
        _ => null,
    };

    private static void PrintConstants(Problem problem, double[][] values)
    {
        var constant = problem.Objectives.Where((_, m) => values.Length > 2 && values.All(row => row[m] == values[0][m])).ToList();
        if (constant.Count > 0)
        {
            Terminal.Print(
                $"Every point gave the same {Quoting.List(constant.Select(objective => Quoting.Quote(objective.Name)))}. "
                + "Check that the variables reach the model, and that the right number is read.");
        }
    }

    private static string Show(Variable variable, double value) =>
        variable.Kind == VariableKind.Real ? Words.Number(value) : variable.Format(value);
}
