using Moea.Engine.Algorithms.Age;
using Moea.Engine.Algorithms.Avsd;
using Moea.Engine.Algorithms.MaoeaCc;
using Moea.Engine.Algorithms.Mix;
using Moea.Engine.Algorithms.Moead;
using Moea.Engine.Algorithms.Nsga;
using Moea.Engine.Algorithms.Surrogate;
using Moea.Engine.Algorithms.Van;
using Moea.Engine.Core;

namespace Moea.Engine.Algorithms;

/// <summary>The built-in algorithms.</summary>
internal static class AlgorithmCatalog
{
    public const string DefaultName = "age-moea-ii";
    public const string AutoName = "auto";
    public const string PortfolioName = "portfolio";

    public static IReadOnlyList<AlgorithmDefinition> All { get; } =
    [
        AgeMoeaMix.Definition,
        AgeMoea.Second,
        AgeMoea.Original,
        AgeMoea.PlusPlus,
        SurrogateAgeMoea.Definition,
        AvsdMoead.Definition,
        MoeaVan.Definition,
        CoverageAndCache.Definition,
        Nsga2.Definition,
        Nsga3.Definition,
        MoeadDe.Definition,
    ];

    /// <summary>The mix that <see cref="PortfolioName"/> stands for, dealt to the islands in turn.</summary>
    public static IReadOnlyList<string> Portfolio { get; } = ["age-moea-ii", "age-moea-ii", "moea-van", "avsd-moead"];

    /// <summary>Whether a name stands for other algorithms, and so has no parameters of its own.</summary>
    public static bool IsCompound(string name) =>
        name.Equals(AutoName, StringComparison.OrdinalIgnoreCase) || name.Equals(PortfolioName, StringComparison.OrdinalIgnoreCase);

    public static AlgorithmDefinition Find(string name)
    {
        string[] names = [AutoName, .. All.Select(definition => definition.Name), PortfolioName];
        return All.FirstOrDefault(definition => definition.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException(
                $"There is no algorithm {Quoting.Quote(name)}.{Spelling.Suggest(name, names)} Choose from {string.Join(", ", names)}.")
            { Key = "algorithm" };
    }

    /// <summary>Expands the portfolio, checks the given parameters and fills in the others.</summary>
    public static IEnumerable<AlgorithmChoice> Resolve(AlgorithmChoice choice, ParameterContext context)
    {
        var given = choice.Parameters ?? new Dictionary<string, double>();
        if (choice.Name.Equals(PortfolioName, StringComparison.OrdinalIgnoreCase))
        {
            return given.Count == 0
                ? Portfolio.SelectMany(name => Resolve(name, context))
                : throw new InvalidInputException(
                    $"'{PortfolioName}' takes no parameters. List its algorithms instead: {string.Join(", ", Portfolio)}.")
                { Key = "algorithm" };
        }

        var definition = Find(choice.Name);
        string[] names = [.. definition.Parameters.Select(parameter => parameter.Name)];
        if (given.Keys.Except(names).Order(StringComparer.Ordinal).FirstOrDefault() is { } unknown)
        {
            throw new InvalidInputException(
                $"{definition.Name} has no parameter {Quoting.Quote(unknown)}.{Spelling.Suggest(unknown, names)} "
                + $"It takes {string.Join(", ", names)}.")
            { Key = unknown };
        }

        var values = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach (var parameter in definition.Parameters)
        {
            values[parameter.Name] = given.TryGetValue(parameter.Name, out var value)
                ? Checked(definition, parameter, value)
                : parameter.Default(context);
        }

        return [new AlgorithmChoice(definition.Name, values)];
    }

    /// <summary>Completes a stored choice with the parameters that its algorithm has gained since.</summary>
    public static AlgorithmChoice CompleteStored(AlgorithmChoice choice)
    {
        var values = choice.Parameters?.ToDictionary() ?? [];
        foreach (var parameter in IsCompound(choice.Name) ? [] : Find(choice.Name).Parameters)
        {
            if (parameter.WhenNotStored is { } value)
            {
                values.TryAdd(parameter.Name, value);
            }
        }

        return new AlgorithmChoice(choice.Name, values);
    }

    private static double Checked(AlgorithmDefinition definition, Parameter parameter, double value)
    {
        var kind = parameter.IsInteger ? "whole number" : "number";
        return value >= parameter.Min && value <= parameter.Max && (!parameter.IsInteger || double.IsInteger(value))
            ? value
            : throw InvalidInputException.At(
                parameter.Name,
                $"'{parameter.Name}' of {definition.Name} is {value}. Give a {kind} from {parameter.Min} to {parameter.Max}.");
    }
}
