using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Core.Numerics;

namespace Moea.Engine.Problems;

internal enum VariableKind
{
    Real,
    Integer,
    Choice,
    Permutation,
}

/// <summary>Numbered variables that have a fixed sum or, with no <paramref name="Sum"/>, form a permutation.</summary>
internal sealed record VariableGroup(string Name, int Count, double? Sum);

/// <summary>A decision variable. Every kind is held as a double: an integer as a whole one, a choice as its index.</summary>
internal sealed record Variable(string Name, VariableKind Kind, double Min, double Max, IReadOnlyList<string> Choices)
{
    /// <summary>The share by which a number may change in a spreadsheet, which keeps 15 digits.</summary>
    public const double Rounding = 1e-14;

    /// <summary>Whether it is sampled, varied, modelled and plotted by its logarithm.</summary>
    public bool IsLog { get; init; }

    /// <summary>If given, the only values are <see cref="Min"/> plus a multiple of it.</summary>
    public double? Step { get; init; }

    public VariableGroup? Group { get; init; }

    public static Variable Real(string name, double min, double max) => new(name, VariableKind.Real, min, max, []);

    public static Variable Integer(string name, double min, double max) => new(name, VariableKind.Integer, min, max, []);

    public static Variable Choice(string name, IReadOnlyList<string> choices) =>
        new(name, VariableKind.Choice, 0, choices.Count - 1, choices);

    /// <summary>Each member of a permutation of 1 to <paramref name="count"/>.</summary>
    public static Variable Permutation(string name, int count) =>
        new(name, VariableKind.Permutation, 1, count, []) { Group = new VariableGroup(name, count, Sum: null) };

    /// <summary>The name of a member of a numbered series, such as t3.</summary>
    public static string Numbered(string stem, int number) => stem + number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A value as programs and files get it: a label, an integer without a point, or the shortest exact number.</summary>
    public string Format(double value) => Kind switch
    {
        VariableKind.Choice => Choices[(int)value],
        VariableKind.Integer or VariableKind.Permutation => ((long)value).ToString(CultureInfo.InvariantCulture),
        _ => value.ToString(CultureInfo.InvariantCulture),
    };

    /// <summary>Whether a number that was rounded for show still stands for a value: within 1% of the range, on its scale.</summary>
    public bool IsNear(double shown, double value) => Kind != VariableKind.Real ? shown == value
        : IsLog ? shown > 0 && Math.Abs(VectorMath.Log(shown / value)) <= (0.01 * VectorMath.Log(Max / Min)) + Rounding
        : Math.Abs(shown - value) <= (0.01 * (Max - Min)) + (Rounding * Math.Abs(value));

    /// <summary>The index of a label, in another letter case too if that leaves no doubt.</summary>
    public int? FindChoice(string label)
    {
        var matches = Choices.Index().Where(choice => choice.Item.Equals(label, StringComparison.OrdinalIgnoreCase)).ToList();
        return matches.Count == 1
            ? matches[0].Index
            : matches.Where(match => match.Item == label).Select(match => (int?)match.Index).FirstOrDefault();
    }

    public bool HasChoicesOf(Variable other) => Choices == other.Choices || Choices.SequenceEqual(other.Choices);

    public string DescribeUnknownChoice(string label) =>
        $"{Quoting.Quote(label)} is not a choice of {Quoting.Quote(Name)}.{Spelling.Suggest(label, Choices)} "
        + $"Give one of {Quoting.List(Choices)}.";
}

internal sealed record Objective(string Name, bool Maximize = false)
{
    /// <summary>Turns the user's value into the minimised one, and back. Zero stays a positive zero.</summary>
    public double Flip(double value) => (Maximize ? -value : value) + 0.0;
}
