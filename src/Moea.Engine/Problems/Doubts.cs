using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Problems.Feasibility;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Problems;

/// <summary>Warnings about what is allowed, and yet hardly what the user means. None of them changes a result.</summary>
internal static class Doubts
{
    /// <summary>Null if the limits admit the condition only where it holds, or if <c>equals</c> says which is wanted.</summary>
    public static string? OfCondition(Constraint constraint)
    {
        const string Why = "Its formula is a condition, and with a 'min' or 'max' that counts as 1 where it holds and 0 where not.";
        const string Remedy = "For the condition to hold, start a new run without those limits.";
        var name = $"The constraint {Quoting.Quote(constraint.Name)}";
        return (constraint.Violation(1) == 0, constraint.Violation(0) == 0) switch
        {
            (true, true) => $"{name} is always met. {Why} {Remedy}",
            (false, false) => $"{name} is never met. {Why} {Remedy}",
            (false, true) when constraint.Target is null =>
                $"{name} is reversed: it is met where it is false. {Why} Runs begun by Moea 0.1.0 have a 'max' of 0 by default. "
                + $"{Remedy} If you mean the opposite, put 'not' before it.",
            _ => null,
        };
    }

    /// <summary>In a problem of formulas alone, a variable that none of them reads points to a mistyped name.</summary>
    public static IEnumerable<string> OfVariables(Problem problem)
    {
        var used = problem.Model is IFormulas formulas ? formulas.UsedVariables : null;
        string[] unused = [.. problem.Variables.Where((_, j) => used?.Contains(j) == false).Select(each => Quoting.Quote(each.Name))];
        return unused.Length == 0 ? [] : [$"No formula uses {Quoting.List(unused)}. Check the names in the formulas."];
    }

    /// <summary>An error code that is better than all real values, such as -9999 or 0, takes the place of the true front.</summary>
    public static IEnumerable<string> OfFront(Problem problem, SolutionSet front)
    {
        const string Remedy = "If that is an error code, the result is wrong. Have the model answer nan for a point that fails.";
        var objectives = problem.Objectives;
        var values = Enumerable.Range(0, front.AllObjectives.Length).Select(i =>
            (objectives[i % objectives.Count].Name, Value: objectives[i % objectives.Count].Flip(front.AllObjectives[i])));
        if (objectives.Count > 1 && front.Count == 1 && values.All(each => double.IsInteger(each.Value)))
        {
            yield return $"One design is the best in every objective, with {Quoting.List(values.Select(Describe))}. {Remedy}";
        }
        else if (values.Where(each => IsRowOfNines(each.Value)).Select(Describe).FirstOrDefault() is { } code)
        {
            yield return $"The result has a design with {code}. {Remedy}";
        }
        else if (AnsweredOutputs(problem, front).Where(each => IsRowOfNines(each.Value) || ValueSurvey.IsRound(Math.Abs(each.Value)))
            .Select(Describe).FirstOrDefault() is { } penalty)
        {
            yield return $"The result has a design with {penalty}. {Remedy}";
        }

        static string Describe((string Name, double Value) each) =>
            string.Create(CultureInfo.InvariantCulture, $"{Quoting.Quote(each.Name)} = {each.Value}");
    }

    /// <summary>A formula may turn a penalty in one of these into an objective that looks like any other.</summary>
    private static IEnumerable<(string Name, double Value)> AnsweredOutputs(Problem problem, SolutionSet front) =>
        from output in problem.Outputs.Index()
        where problem.AnswerNames.Contains(output.Item)
        from row in Enumerable.Range(0, front.Count)
        select (output.Item, front.Constraints(row)[problem.Constraints.Count + output.Index]);

    private static bool IsRowOfNines(double value) => Math.Abs(value) >= 999
        && !Math.Abs(value).ToString(CultureInfo.InvariantCulture).AsSpan().ContainsAnyExcept('9', '.');
}
