using Moea.Engine.Core;
using Moea.Engine.Evaluators;
using Moea.Engine.Islands;
using Moea.Engine.Islands.Migration;
using Moea.Engine.Islands.Runs;
using Moea.Grains.Contracts;
using Moea.Grains.Silos;
using Moea.Storage.Runs;

namespace Moea.Grains.Islands;

/// <summary>Hosts the <see cref="RunArchive"/>. It sees every epoch whole, so it also tells how far islands may run.</summary>
[Pinned, Reentrant, GrainType("archive"), CollectionAgeLimit(Minutes = 2)]
internal sealed class ArchiveGrain(AttemptServices services) : RunPartGrain(services), IArchiveGrain
{
    private readonly Signal _merged = new();
    private RunArchive? _archive;
    private ReportBuffer? _buffer;
    private ArchiveStatus? _status;
    private Permit _permit = Permit.After(0);

    protected override (string StateName, string Key) Row => (RunKey.ArchiveState, Assignment.Key.Owner);

    private RunArchive Archive => _archive ?? throw new StaleAttemptException();

    private ReportBuffer Buffer => _buffer ?? throw new StaleAttemptException();

    public Task<Permit> Report(long epoch, int first, Parcel<IslandReport[]> reports)
    {
        Buffer.Add(epoch, first, () => Services.Parcels.Unpack(reports));
        return Task.FromResult(_permit);
    }

    public async Task<Permit> AwaitPermit(long merged)
    {
        _ = Buffer;
        await (_permit.Merged <= merged ? _merged.Next.EndsSoonAsync() : Task.CompletedTask);
        return _permit;
    }

    public override Task<PartStatus?> Save(SaveRequest request) =>
        _status is { HasEnded: true } && request.Epoch > _status.Epoch ? throw EpochGate.Overrun() : base.Save(request);

    protected override Task OnOpenAsync()
    {
        (_buffer, _permit) = (new ReportBuffer(new IslandRange(0, Plan.Islands), Assignment.Epoch), Permit.After(Assignment.Epoch));
        return Task.CompletedTask;
    }

    protected override PartStatus Status() => new([], _status);

    protected override void Load(StateReader? saved)
    {
        _archive = new RunArchive(Plan);
        if (saved is not null)
        {
            _archive.Load(saved);
        }

        _status = new ArchiveStatus(Assignment.Epoch, Archive.Count, Archive.IsFeasible, HasStalled: false, HasEnded: false);
    }

    protected override void Save(StateWriter writer) => Archive.Save(writer);

    protected override async Task RunEpochsAsync()
    {
        while (!_status!.HasEnded)
        {
            var reports = await Buffer.TakeAsync(Released);
            IslandProgress[] islands = [.. reports.Select(report => report.Progress)];
            await FailIfNothingSucceededAsync(islands);
            await Gate.BeginAsync();
            var hasStalled = await ComputeAsync(() => Archive.Merge(reports));

            // The time limit is left to the run grain.
            var hasEnded = Termination.AfterEpoch(Plan, Gate.Begun, islands, hasStalled, TimeSpan.Zero) != TerminationReason.None;
            _status = new ArchiveStatus(Gate.Begun, Archive.Count, Archive.IsFeasible, hasStalled, hasEnded);
            var untilStallCheck = Archive.NextStallCheck - islands.Sum(island => island.Told);
            _permit = hasEnded ? _permit : new Permit(Gate.Begun, Lookahead.LastEpoch(Plan, Gate.Begun, untilStallCheck));
            Gate.End();
            _merged.Raise();
        }

        StopWatchers();
    }

    private async ValueTask FailIfNothingSucceededAsync(IslandProgress[] islands)
    {
        if (Termination.HasOnlyFailures(islands))
        {
            var log = new StoredEvaluationLog(Services.Store.Database, Assignment.Key, Assignment.Round);
            var evaluations = islands.Sum(island => island.Evaluations);
            throw FailureStreak.NothingSucceeded(evaluations, await log.ReadLastFailureAsync());
        }
    }
}
