using Moea.Engine.Core;
using Moea.Engine.Fronts.Archives;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Islands.Runs;

/// <summary>
/// The archive as it would be with the fronts of an epoch that it has skipped. A merge costs several generations, so a long run of
/// short epochs merges only as often as one with the default interval. Its result is this preview, which no later epoch builds on:
/// the run then takes the same course wherever it is stopped.
/// </summary>
internal sealed record ArchivePreview(SolutionSet Members, int[] Origins)
{
    private const int MergesPerRun = 200;
    private const int MaxGenerations = 100;

    /// <summary>Whether the epoch that brings a run to <paramref name="evaluations"/> may be skipped.</summary>
    public static bool MaySkip(RunPlan plan, long evaluations)
    {
        var generations = evaluations / plan.Islands / plan.Population;
        var period = Math.Min(generations / MergesPerRun, MaxGenerations);
        return plan is { Rules: not Rules.First, Problem.IsCostly: false, StopAfterStall: null }
            && period > Math.Max(plan.MigrationInterval, Defaults.MigrationInterval)
            && generations % period >= plan.MigrationInterval;
    }

    public static ArchivePreview Of(RunPlan plan, SolutionSet members, int[] origins, IReadOnlyList<IslandReport> reports)
    {
        var archive = new R2Archive(plan.Problem.Shape, plan.Archive, plan.Rules);
        archive.Members.AddRange(members);
        var fronts = reports.Select((report, island) => (island, report.Front));
        var merged = RunArchive.Merge(archive, origins, fronts, new SolutionSet(plan.Problem.Shape));
        return new ArchivePreview(archive.Members, merged);
    }

    public static ArchivePreview Read(StateReader reader) => new(SolutionSet.Read(reader.Record(1)), reader.Array<int>(2));

    public void Save(StateWriter writer)
    {
        writer.WriteRecord(1, Members.Save);
        writer.Write<int>(2, Origins);
    }
}
