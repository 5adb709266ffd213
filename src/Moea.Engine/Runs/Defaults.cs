namespace Moea.Engine.Runs;

/// <summary>The settings of a run that names none. They depend on its sizes alone, never on the problem's name or the machine.</summary>
internal static class Defaults
{
    public const long Evaluations = 100_000;
    public const int Islands = 4;
    public const int MigrationInterval = 10;
    public const int Migrants = 5;
    public const int Archive = 100;

    /// <summary>Differential evolution needs a target and three others.</summary>
    public const int SmallestPopulation = 4;

    /// <summary>
    /// Grows with the root of an island's budget, so that small budgets still evolve. Sizes are multiples of 16 where the
    /// budget allows, so that a generation divides evenly among the usual numbers of workers.
    /// </summary>
    public static int Population(long islandBudget, int objectives)
    {
        var wanted = Math.Min(Math.Sqrt(islandBudget) * Math.Sqrt(objectives) / 5, 32.0 * Math.Max(objectives, 3));
        return islandBudget < 160 ? 8 : 16 * Math.Max(1, (int)Math.Round(wanted / 16));
    }
}
