using Moea.Engine;
using Moea.Engine.Core;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Fronts.Indicators;
using Moea.Engine.Islands.Runs;
using Moea.Storage.Runs;

namespace Moea.Cli.Presentation;

/// <summary>The messages at a run's start and completion.</summary>
internal static class Summary
{
    private const int MaxRangesShown = 12;

    public static string Opening(RunRecord run) =>
        $"Run {run.Id}: {run.ProblemName} with {string.Join(", ", run.Islands.Select(island => island.Algorithm).Distinct())} on "
        + $"{Words.Count(run.Islands.Count, "island")}, seed {run.Seed}, "
        + (run.Evaluations > 0 ? $"from {StatusView.Spent(run)} evaluations." : $"{Words.Count(run.Budget, "evaluation")}.");

    public static string Reason(RunRecord run) => run.TerminationReason switch
    {
        TerminationReason.TimeLimit => " at its time limit",
        TerminationReason.Stall => " early, since the front had stopped improving",
        TerminationReason.SpaceUsedUp => " early, since every possible design has been evaluated",
        _ => "",
    };

    /// <summary>What a user must know before trusting the result, if anything.</summary>
    public static string? Warning(RunRecord run) => run switch
    {
        { ArchiveSize: 0 } => "There are no solutions yet.",
        { IsFeasible: false } => "No feasible point was found. The result holds the least violating ones.",
        _ => null,
    };

    /// <summary>Says on standard error what is doubtful about the problem or its values.</summary>
    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Terminal.Note("warning: " + warning);
        }
    }

    /// <summary>The problem's warnings, and what the model will not be given.</summary>
    public static void WarnBeforeStart(Problem problem)
    {
        Warn(problem.Warnings);
        foreach (var note in (problem.Model as UserCodeModel)?.Omissions(problem) ?? [])
        {
            Terminal.Note(note);
        }
    }

    public static void Print(StoredRun stored, string resultFlags, string placeFlags)
    {
        var run = stored.Record;
        var failed = run.FailedEvaluations;
        Terminal.Print($"Run {run.Id} completed{Reason(run)}: {Words.Count(run.Evaluations, "evaluation")}"
            + $"{(failed > 0 ? $" ({Words.Count(failed)} failed)" : "")} in {Words.Time(run.Elapsed)}, seed {run.Seed}.");
        Terminal.Print(Warning(run) ?? $"{Words.Count(run.ArchiveSize, "non-dominated solution")}{Quality(stored)}.");
        if (!Terminal.IsInteractive || run.ArchiveSize == 0)
        {
            return;
        }

        Terminal.Print("\n" + FrontPlot.Draw(stored.Plan.Problem, stored.Archive.Members));
        PrintRanges(stored);
        Terminal.Print("\nNext:");
        PrintCommands(
        [
            [$"  moea export {run.Id} --out front.csv{placeFlags}", "# the solutions as a table"],
            [$"  moea pick {run.Id}{placeFlags}", "# one good compromise"],
            [$"  moea report {run.Id} --out report.html{placeFlags}", "# plots to look at and share"],
            [$"  moea resume {run.Id} {Extension(run)}{resultFlags}{placeFlags}", "# go on for longer"],
        ]);
    }

    /// <summary>
    /// A command stays on one line, so that it can be copied. Where there is no room beside it, its comment goes above.
    /// </summary>
    private static void PrintCommands(string[][] commands)
    {
        if (TextTable.WidthOf(commands) <= TableView.Width)
        {
            Terminal.PrintTable(commands);
        }
        else
        {
            Array.ForEach(commands, command => Terminal.Print($"  {command[1]}\n{command[0]}"));
        }
    }

    private static string Extension(RunRecord run) => run.TerminationReason == TerminationReason.TimeLimit
        ? $"--max-time {Durations.Format(TimeSpan.FromSeconds(Math.Ceiling(2 * run.Elapsed.TotalSeconds)))}"
        : $"--evaluations {2 * run.Budget}";

    private static string Quality(StoredRun stored) =>
        stored.Plan.Problem.Objectives.Count > 1
        && FrontScale.OfArchive(stored.Plan.Problem, stored.Archive, HypervolumeEffort.Quick) is { } volume
            ? $", hypervolume {(volume.IsExact ? "" : "about ")}{Words.Number(volume.Value)}"
                + (volume.Value == 0 ? ": all are still far from the true front" : "")
            : "";

    private static void PrintRanges(StoredRun stored)
    {
        var members = stored.Archive.Members;
        Terminal.PrintTable(
        [
            ["OBJECTIVE", "BEST", "WORST"],
            .. stored.Plan.Problem.Objectives.Take(MaxRangesShown).Select((objective, m) =>
            {
                var values = Enumerable.Range(0, members.Count).Select(row => members.Objectives(row)[m]).ToList();
                var (best, worst) = Words.Range(objective.Flip(values.Min()), objective.Flip(values.Max()));
                return new[] { objective.Name, best, worst };
            }),
        ]);
        if (stored.Plan.Problem.Objectives.Count - MaxRangesShown is > 0 and var more)
        {
            Terminal.Print($"The table leaves out {Words.Count(more, "more objective")}. `moea pick` lists them all.");
        }
    }
}
