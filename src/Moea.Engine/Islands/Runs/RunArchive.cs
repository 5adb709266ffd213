using Moea.Engine.Core;
using Moea.Engine.Evaluators;
using Moea.Engine.Fronts.Archives;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Islands.Runs;

/// <summary>
/// The run's result as it grows, the island that found each member, and the front's history. A cheap run keeps only the R2
/// archive. A costly run keeps every non-dominated point, and chooses the archive from those.
/// </summary>
internal sealed class RunArchive
{
    /// <summary>The origin of a reused evaluation.</summary>
    public const int NoIsland = -1;

    private readonly RunPlan _plan;
    private readonly R2Archive _archive;
    private readonly SolutionSet _candidates;
    private readonly StallWatch _stall;
    private readonly Assessor? _assessor;
    private EvaluatedFront? _evaluated;
    private int[] _origins = [];
    private Lazy<ArchivePreview>? _preview;

    public RunArchive(RunPlan plan)
    {
        var shape = plan.Problem.Shape;
        (_plan, _archive, _candidates, _stall) = (plan, new(shape, plan.Archive, plan.Rules), new(shape), new(shape, plan.Rules));
        _evaluated = plan.KeepsEveryPoint ? new EvaluatedFront(shape, plan.Archive) : null;
        _assessor = Assessor.For(plan);
        if (plan.Reused.Solutions.Count > 0)
        {
            Merge([(NoIsland, Assessed(plan.Reused.Solutions))]);
        }
    }

    public SolutionSet Members => _evaluated?.Chosen ?? _preview?.Value.Members ?? _archive.Members;

    /// <summary>The number of <see cref="Members"/>, which is known without choosing them.</summary>
    public int Count => _evaluated?.ChosenCount ?? (_preview is { IsValueCreated: true } ? Members : _archive.Members).Count;

    public bool IsFeasible => _evaluated?.IsFeasible ?? (Count > 0 && _archive.Members.IsFeasible(0));

    /// <summary>For each member, the island that brought it first, or <see cref="NoIsland"/>.</summary>
    public IReadOnlyList<int> Origins => _evaluated?.Origins ?? _preview?.Value.Origins ?? _origins;

    public FrontHistory History { get; } = new();

    /// <summary>The evaluations from which on the run can next be found to have stalled; null if it never can.</summary>
    public long? NextStallCheck => _plan.StopAfterStall is { } window ? _stall.NextCheck(window) : null;

    /// <summary>What the user should know about the problem and its values before trusting the result.</summary>
    public IEnumerable<string> Warnings => _plan.Problem.Warnings
        .Concat(_assessor?.Survey.Warnings() ?? [])
        .Concat(_plan.Problem.IsCostly && IsFeasible ? Doubts.OfFront(_plan.Problem, Members) : []);

    /// <summary>Whether a logged evaluation holds a penalty, which keeps it out of the result and must set no scale.</summary>
    public bool IsPenalized(Outcome outcome) => _assessor?.Survey.FindPenalty(outcome.Values) >= 0;

    /// <summary>Merges one epoch's reports, in island order.</summary>
    /// <returns>Whether the run should stop because the front has stalled.</returns>
    public bool Merge(IReadOnlyList<IslandReport> reports)
    {
        _assessor?.MergeSurveys(reports);
        var evaluations = reports.Sum(report => report.Progress.Told);
        if (ArchivePreview.MaySkip(_plan, evaluations) && IsFeasible && _archive.Members.Count == _plan.Archive
            && reports.All(report => report.Offered is null))
        {
            _preview = new(() => ArchivePreview.Of(_plan, _archive.Members, _origins, reports));
            return false;
        }

        var offered = reports.Index().Where(each => each.Item.Offered is not null).Select(each => (each.Index, each.Item.Offered!));
        Merge(_evaluated is null ? reports.Select((report, island) => (island, report.Front)).Concat(offered) : offered);
        if (History.IsDue(evaluations))
        {
            History.Add(FrontSnapshot.Take(_plan.Problem, Members, reports.Select(report => report.Progress)));
        }

        return _plan.StopAfterStall is { } window && _stall.HasStalled(Members, evaluations, window);
    }

    public void Merge(IEnumerable<(int Island, SolutionSet Front)> fronts)
    {
        _preview = null;
        if (_assessor is not null && !IsFeasible)
        {
            fronts = [.. fronts.Select(each => (each.Island, _assessor.Rescaled(each.Front)))];
        }

        if (_evaluated is not null)
        {
            _evaluated.Add(fronts);
            return;
        }

        _origins = Merge(_archive, _origins, fronts, _candidates);
    }

    /// <summary>Merges fronts into an archive whose members have the given origins. The scratch set is overwritten.</summary>
    /// <returns>The origins of the new members.</returns>
    public static int[] Merge(
        R2Archive archive, int[] origins, IEnumerable<(int Island, SolutionSet Front)> fronts, SolutionSet scratch)
    {
        List<int> all = [.. origins];
        scratch.Clear();
        foreach (var (island, front) in fronts)
        {
            scratch.AddRange(front);
            all.AddRange(Enumerable.Repeat(island, front.Count));
        }

        return Array.ConvertAll(archive.Merge(scratch).ToArray(), row => all[row]);
    }

    /// <summary>Takes in rows of a costly run's log, to show a result; no epoch may follow.</summary>
    /// <param name="logged">The rows that the archive may not have seen, which under the first rules are all.</param>
    /// <param name="isUnmerged">Whether a row lies beyond the epochs that have been merged.</param>
    public void Include(IReadOnlyList<EvaluationRecord> logged, Func<EvaluationRecord, bool> isUnmerged)
    {
        var points = logged.ByIsland(_plan.Problem).ConvertAll(each => (each.Island, Assessed(each.Front)));
        if (_evaluated is not null)
        {
            _evaluated.Add(points);
            return;
        }

        if (logged.Where(row => isUnmerged(row) && row.Outcome.Failure is null).ByIsland(_plan.Problem) is [_, ..] unmerged)
        {
            Merge(unmerged);
        }

        var all = new EvaluatedFront(_plan.Problem.Shape, _plan.Archive);
        all.Add([(NoIsland, _plan.Reused.Solutions), .. points]);
        _evaluated = all.Keeping(_archive.Members, _origins);
    }

    public void Save(StateWriter writer)
    {
        writer.WriteRecord(1, _archive.Save);
        writer.Write<int>(2, _origins);
        writer.WriteRecord(3, History.Save);
        writer.WriteRecord(4, _stall.Save);
        if (_evaluated is not null)
        {
            writer.WriteRecord(5, _evaluated.Save);
        }

        if (_assessor is not null)
        {
            writer.WriteRecord(30, _assessor.Save);
        }

        if (_preview is not null)
        {
            writer.WriteRecord(45, _preview.Value.Save);
        }
    }

    public void Load(StateReader reader)
    {
        _archive.Load(reader.Record(1));
        _origins = reader.Array<int>(2);
        History.Load(reader.Record(3));
        _stall.Load(reader.Record(4));
        _evaluated?.Load(reader.Record(5));
        _assessor?.Load(reader.Record(30));
        _preview = reader.Has(45) ? new(ArchivePreview.Read(reader.Record(45))) : null;
    }

    private SolutionSet Assessed(SolutionSet set) => _assessor?.Assessed(set) ?? set;
}
