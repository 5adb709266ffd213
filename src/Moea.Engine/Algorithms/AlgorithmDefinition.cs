namespace Moea.Engine.Algorithms;

/// <summary>An algorithm's entry in the <see cref="AlgorithmCatalog"/>.</summary>
internal sealed record AlgorithmDefinition(
    string Name, string Summary, string Paper, IReadOnlyList<Parameter> Parameters, Func<AlgorithmContext, Algorithm> Create);

/// <summary>A number that a run file may set beside an algorithm's name.</summary>
/// <param name="Name">The camelCase key.</param>
/// <param name="Summary">What it does and what it is by default, for the help and the schema.</param>
/// <param name="Min">The least value allowed.</param>
/// <param name="Max">The greatest value allowed.</param>
/// <param name="Default">The value when none is given. It is stored with the run.</param>
/// <param name="IsInteger">Whether only whole numbers are allowed.</param>
internal sealed record Parameter(
    string Name, string Summary, double Min, double Max, Func<ParameterContext, double> Default, bool IsInteger = false)
{
    /// <summary>For a parameter that was added later, the value that keeps the course of runs stored without it.</summary>
    public double? WhenNotStored { get; init; }
}

/// <summary>All that a parameter's default may depend on.</summary>
internal readonly record struct ParameterContext(int Variables, int Objectives, int PopulationSize, bool IsCostly)
{
    public int Constraints { get; init; }

    public int Islands { get; init; } = 1;

    /// <summary>The budget of the whole run, as it was first given.</summary>
    public long Evaluations { get; init; } = long.MaxValue;

    public static ParameterContext Of(Problem problem, int population, int islands, long evaluations) =>
        new(problem.Variables.Count, problem.Objectives.Count, population, problem.IsCostly)
        {
            Constraints = problem.Constraints.Count,
            Islands = islands,
            Evaluations = evaluations,
        };
}
