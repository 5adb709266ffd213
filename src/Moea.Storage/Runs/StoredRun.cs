using Moea.Engine;
using Moea.Engine.Evaluation;
using Moea.Engine.Islands;
using Moea.Engine.Populations;
using Moea.Engine.Runs;
using Moea.Storage.Format;

namespace Moea.Storage.Runs;

/// <summary>
/// A run's result so far: its committed checkpoint, with any costly evaluations logged since then merged in, because one
/// epoch of a slow simulator can take days.
/// </summary>
internal sealed class StoredRun
{
    private readonly Func<string, Checkpoints> _checkpointsOf;
    private readonly List<(int Island, SolutionSet Front)> _uncommitted;

    public StoredRun(
        RunRecord record, RunPlan plan, Func<string, Checkpoints> checkpointsOf, IEnumerable<EvaluationRecord> uncommitted)
    {
        _checkpointsOf = checkpointsOf;
        Plan = plan;
        Archive = new RunArchive(plan);
        if (checkpointsOf(record.Key.Owner).At(record.Epoch) is { } saved)
        {
            Archive.Load(saved);
        }

        _uncommitted =
            [.. uncommitted.GroupBy(row => row.Island).OrderBy(rows => rows.Key).Select(rows => (rows.Key, Solutions([.. rows])))];
        if (_uncommitted.Count > 0)
        {
            Archive.Merge(_uncommitted);
        }

        Record = record with { ArchiveSize = Archive.Members.Count, IsFeasible = Archive.IsFeasible };
    }

    public RunRecord Record { get; }

    public RunPlan Plan { get; }

    public RunArchive Archive { get; }

    /// <summary>The islands' set needs a run that was read with its islands.</summary>
    public SolutionSet Result(ResultSet set) => set == ResultSet.Archive
        ? Archive.Members
        : IslandUnion.Of(Plan, Enumerable.Range(0, Plan.Islands)
            .Select(island => _checkpointsOf(Record.Key.Island(island)).At(Record.Epoch))
            .OfType<Engine.State.StateReader>()
            .Select(Island.ReadFront)
            .Concat(_uncommitted.Select(part => part.Front)));

    private SolutionSet Solutions(EvaluationRecord[] records)
    {
        var solutions = new SolutionSet(Plan.Problem.Shape);
        solutions.Resize(records.Length);
        foreach (var (row, record) in records.Index())
        {
            record.Point.CopyTo(solutions.Variables(row));
            record.Outcome.WriteTo(solutions, row);
        }

        Plan.Problem.Assess(solutions);
        return solutions;
    }
}
