using System.Text.Json.Serialization;
using Moea.Engine;
using Moea.Engine.Evaluators.External;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Problems;

namespace Moea.Silo.Views;

/// <summary>
/// A problem's names, goals and limits, and a sample of its true front where one is known. The header is the first line of a
/// result in CSV, for the tables that a page downloads.
/// </summary>
internal sealed record ProblemView(
    VariableView[] Variables, ObjectiveView[] Objectives, ConstraintView[] Constraints, OutputView[] Outputs,
    bool IsCostly, bool IsExternal, float[][] TrueFront, string Header)
{
    public static ProblemView Of(Problem problem) => new(
        [.. problem.Variables.Select(VariableView.Of)],
        [.. problem.Objectives.Select(objective => new ObjectiveView(objective.Name, objective.Maximize))],
        [.. problem.Constraints.Select(ConstraintView.Of)],
        [.. problem.Outputs.Select(name => new OutputView(name))],
        problem.IsCostly,
        problem.Model is ExternalEvaluation,
        SampleTrueFront(problem),
        HeaderOf(ResultFile.Columns(problem)));

    public static string HeaderOf(IEnumerable<string> names) => string.Join(',', names.Select(Cells.Text));

    /// <summary>Enough points for a curve or a surface to look whole, and fewer where each becomes a line across many axes.</summary>
    private static float[][] SampleTrueFront(Problem problem)
    {
        var objectives = problem.Objectives.Count;
        var sample = problem.Front?.Sample(objectives switch { <= 2 => 400, 3 => 600, _ => 120 }) ?? [];
        return [.. sample.Select(value => (float)value).Chunk(objectives)];
    }
}

/// <summary>What is false or absent is left out, since a problem may have 100,000 variables. A choice's value is its index.</summary>
internal sealed record VariableView(string Name, double Min, double Max)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsWhole { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Choices { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsLog { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? Step { get; init; }

    /// <summary>The name of the permutation that it is a member of.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Permutation { get; init; }

    /// <summary>The choices as a CSV file holds them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IEnumerable<string>? ChoiceCells => Choices?.Select(Cells.Text);

    public static VariableView Of(Variable variable) => new(variable.Name, variable.Min, variable.Max)
    {
        IsWhole = variable.Kind != VariableKind.Real,
        Choices = variable.Kind == VariableKind.Choice ? variable.Choices : null,
        IsLog = variable.IsLog,
        Step = variable.Step,
        Permutation = variable.Kind == VariableKind.Permutation ? variable.Group?.Name : null,
    };
}

internal sealed record ObjectiveView(string Name, bool Maximize);

internal sealed record ConstraintView(string Name, double? Min, double? Max, double? Target)
{
    public static ConstraintView Of(Constraint constraint) =>
        new(constraint.Name, ViewJson.Finite(constraint.Min), ViewJson.Finite(constraint.Max), constraint.Target);
}

internal sealed record OutputView(string Name);
