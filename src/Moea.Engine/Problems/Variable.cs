namespace Moea.Engine.Problems;

internal enum VariableKind
{
    Real,
    Integer,
    Choice,
}

/// <summary>A decision variable. Every kind is held as a double: an integer as a whole one, a choice as its index.</summary>
internal sealed record Variable(string Name, VariableKind Kind, double Min, double Max, IReadOnlyList<string> Choices)
{
    public static Variable Real(string name, double min, double max) => new(name, VariableKind.Real, min, max, []);

    public static Variable Integer(string name, double min, double max) => new(name, VariableKind.Integer, min, max, []);

    public static Variable Choice(string name, IReadOnlyList<string> choices) =>
        new(name, VariableKind.Choice, 0, choices.Count - 1, choices);
}

internal sealed record Objective(string Name, bool Maximize = false)
{
    /// <summary>Turns the user's value into the minimised one, and back. Zero stays a positive zero.</summary>
    public double Flip(double value) => (Maximize ? -value : value) + 0.0;
}

/// <summary>A value that must lie between two limits, either of which may be infinite.</summary>
internal sealed record Constraint(string Name, double Min = double.NegativeInfinity, double Max = 0)
{
    public double Violation(double value) => value > Max ? value - Max : value < Min ? Min - value : 0;
}
