namespace Moea.Engine.Problems;

/// <summary>
/// The values of a problem that moea computes itself. Values are the objectives, the constraints and the outputs, in that order.
/// </summary>
internal interface IFormulas
{
    /// <summary>The positions of the values that have no formula, in ascending order.</summary>
    IReadOnlyList<int> Answered { get; }

    /// <summary>The positions, among the constraints, of those that need only variables.</summary>
    IReadOnlyList<int> DirectConstraints { get; }

    /// <summary>The positions of the variables that those constraints read.</summary>
    IReadOnlySet<int> DirectVariables { get; }

    /// <summary>The positions of the variables that any formula reads.</summary>
    IReadOnlySet<int> UsedVariables { get; }

    /// <summary>The constraints that are a condition with limits of its own, and so have the value 1 or 0.</summary>
    IReadOnlyList<Constraint> LimitedConditions => [];

    /// <summary>Writes every value, given those in <see cref="Answered"/>.</summary>
    void Complete(ReadOnlySpan<double> x, ReadOnlySpan<double> answer, Span<double> values);

    /// <summary>Writes one value for each of <see cref="DirectConstraints"/>.</summary>
    void EvaluateDirect(ReadOnlySpan<double> x, Span<double> values);
}
