using System.Globalization;
using Moea.Engine;
using Moea.Engine.Indicators;
using Moea.Storage.Runs;

namespace Moea.Silo.Views;

/// <summary>The choice of one solution, which the command line, the API and the pages share.</summary>
internal static class Picking
{
    /// <summary>The archive's row of the best weighted compromise, or of the knee.</summary>
    public static int Pick(this StoredRun run, IReadOnlyList<double>? weights) =>
        Compromise.Choose(run.Archive.Members.AllObjectives, run.Plan.Problem.Objectives.Count, weights);

    /// <summary>Reads the value of the flag or parameter <paramref name="name"/>.</summary>
    public static double[] ParseWeights(string text, string name) =>
    [
        .. text.Split(',').Select(item => double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out var weight)
            ? weight
            : throw new InvalidInputException($"{name} is {Quoting.Quote(text)}. Give one number for each objective, as in 2,1,0.5.")),
    ];
}
