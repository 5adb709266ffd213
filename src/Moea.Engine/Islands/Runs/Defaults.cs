using Moea.Engine.Benchmarks;
using Moea.Engine.Core;
using Moea.Engine.Evaluators.Formulas;
using Moea.Engine.Problems;

namespace Moea.Engine.Islands.Runs;

/// <summary>
/// The settings of a run that names none. They depend on its sizes alone, never on the problem's name or the machine.
/// docs/reproduction.md has the measurements behind them.
/// </summary>
internal static class Defaults
{
    public const long Evaluations = 100_000;
    public const int Islands = 4;
    public const int MigrationInterval = 10;
    public const int Migrants = 5;
    public const int Archive = 100;

    /// <summary>Differential evolution needs a target and three others.</summary>
    public const int MinPopulation = 4;

    private const int MinEpochsForLag = 20;

    /// <summary>A population that is a multiple of this divides evenly among the usual numbers of workers.</summary>
    private const int Step = 16;

    /// <summary>Grows with the root of an island's budget, so that small budgets still evolve, up to what the limits allow.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="evaluations">The budget of the whole run.</param>
    /// <param name="islands">How many share it.</param>
    /// <param name="maxObjectives">The number of objectives beyond which the population does not grow.</param>
    public static int Population(Problem problem, long evaluations, int islands, int maxObjectives = int.MaxValue)
    {
        var (budget, objectives) = (evaluations / islands, Math.Min(problem.Objectives.Count, maxObjectives));
        var wanted = Math.Min(Math.Sqrt(budget) * Math.Sqrt(objectives) / 6, 32.0 * Math.Max(objectives, 6));
        var room = Math.Min(Limits.NumbersPerSet, Limits.NumbersPerRun / islands) / (problem.Variables.Count + problem.ValueCount);

        // Four islands of 16 give the archive little to choose from, so that size is left early.
        var steps = wanted > Step ? Math.Max(2, Math.Round(wanted / Step)) : 1;
        return budget < 10 * Step ? Step / 2 : Step * (int)Math.Max(1, Math.Min(steps, room / Step));
    }

    /// <summary>
    /// Every epoch has a fixed cost, and more than about 200 of them improve nothing. That cost counts only beside cheap
    /// evaluations, and a run that may end early needs epochs that are short enough to notice in time.
    /// </summary>
    public static int MigrationIntervalFor(Problem problem, RunOptions options, long budget, int population)
    {
        var generations = budget / population;
        var affordable = options.MaxTime is { } time ? Math.Min(generations, GenerationsIn(time, problem, population)) : generations;
        return problem.IsCostly || options.StopAfterStall is not null || (options.MaxTime is not null && options.Rules == Rules.First)
            ? MigrationInterval
            : (int)Math.Clamp(affordable / 200, MigrationInterval, 100);
    }

    /// <summary>A lag spares the islands waiting, and costs one migration. A run of few epochs has none to spare.</summary>
    public static int MigrationLag(Rules rules, long epochs) => rules == Rules.First || epochs < MinEpochsForLag ? 0 : 1;

    /// <summary>
    /// A generous guess, from sizes alone, at how many generations fit into a time. An epoch is a 200th of them, so a guess that is
    /// ten times too high still ends the run within a twentieth of its time. There is no guess for the user's own code.
    /// </summary>
    private static long GenerationsIn(TimeSpan time, Problem problem, int population)
    {
        var nanosecondsEach = (2.0 * problem.Variables.Count) + (0.1 * population * problem.Objectives.Count);
        return problem.Model is Benchmark or FormulaModel ? (long)(time.TotalNanoseconds / (population * nanosecondsEach)) : 0;
    }
}
