using Moea.Engine;
using Moea.Engine.Islands.Runs;
using Moea.Grains.Contracts;
using Moea.Grains.Evaluation;
using Moea.Grains.Persistence;
using Moea.Storage.Runs;
using Orleans.Runtime.Placement;
using Orleans.Storage;

namespace Moea.Grains.Runs;

/// <summary>
/// Starts and stops a run's <see cref="RunDriver"/>. It trusts no record that it read earlier, because on a store folder
/// another process may have had the run since.
/// </summary>
[Reentrant, GrainType("run"), CollectionAgeLimit(Minutes = 2)]
internal sealed class RunGrain(IGrainStorage storage, DriverServices services) : Grain, IRunGrain, IRemindable, IDisposable
{
    /// <summary>How soon a run is revived once its silo is known to be dead.</summary>
    public static readonly TimeSpan RevivalPeriod = TimeSpan.FromSeconds(1);

    private const string Revival = "revive";

    private readonly SemaphoreSlim _oneAtATime = new(1);
    private RunDriver? _driver;
    private Task _driving = Task.CompletedTask;

    private string Id => RunKey.IdOf(this.GetPrimaryKeyString());

    private RunStore Store => services.Store;

    public Task Submit(Submission submission) => ControlAsync(async () =>
    {
        var key = submission.Record.Key;
        var isAccepted = _driving.IsCompleted ? await TryDriveAsync(CreateAsync, submission.Plan) : _driver!.Record.Key == key;
        if (!isAccepted)
        {
            throw RunKey.Taken(Id);
        }

        async Task<RunRecord?> CreateAsync(RunRecord? stored)
        {
            if (stored is not null)
            {
                return stored.Key == key ? stored : throw RunKey.Taken(Id);
            }

            await CheckCodeAllowedAsync(submission.Record);
            await Store.WriteSpecificationAsync(key, submission.Plan);
            await WriteFilesAsync(key, submission.Files);
            return submission.Record;
        }
    });

    public Task Resume(Resumption resumption) => ControlAsync(async () =>
    {
        if (!_driving.IsCompleted)
        {
            var live = _driver!.Record;
            if (live.Phase == RunPhase.Running && live.Resumed(resumption.Budget, resumption.MaxTime) is var next
                && (next.Budget, next.MaxTime) == (live.Budget, live.MaxTime))
            {
                return;
            }

            // New limits take effect at a checkpoint. The run stays running meanwhile, so that whoever watches it goes on watching.
            _driver.Abandon();
            await _driving;
        }

        if (!await TryDriveAsync(ReopenAsync))
        {
            throw RunKey.Busy(Id);
        }

        async Task<RunRecord?> ReopenAsync(RunRecord? stored)
        {
            var run = (stored ?? throw await Store.NotFoundAsync(Id)).Resumed(resumption.Budget, resumption.MaxTime);
            if (run.Phase == RunPhase.Running)
            {
                await CheckCodeAllowedAsync(run);
                await WriteFilesAsync(run.Key, resumption.Files);
                await (resumption.UpdatedPlan is { } plan ? Store.WriteSpecificationAsync(run.Key, plan) : Task.CompletedTask);
            }

            return resumption.Out is null ? run : run with { Origin = run.Origin with { Out = resumption.Out, Set = resumption.Set } };
        }
    });

    public Task Stop(RunPhase phase) => ControlAsync(async () =>
    {
        if (!_driving.IsCompleted)
        {
            _driver!.RequestStop(phase);
            await _driving;
        }

        using var lease = await Store.TryAcquireAsync(Id);
        if (lease is not null)
        {
            await Store.StopUndrivenAsync(Id, phase);
        }
    });

    public async Task<Immutable<RunRecord>> Watch(TimeSpan wait)
    {
        if (!await _driving.EndsSoonAsync(wait))
        {
            // The run has not stopped before its driver has released the lease and the workers.
            return (_driver!.Record with { Phase = RunPhase.Running }).AsImmutable();
        }

        await ControlAsync(() => Task.CompletedTask);
        return (_driver?.Unsaved ?? await Store.GetAsync(Id)).AsImmutable();
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (services.Cluster.Substitute is { } substitute)
        {
            // This silo has lost the database. The next reminder revives the run on one that has it.
            RequestContext.Set(IPlacementDirector.PlacementHintKey, substitute);
            MigrateOnIdle();
            return;
        }

        if (!_driving.IsCompleted || !await services.Cluster.IsStillActiveAsync())
        {
            return;
        }

        await ControlAsync(async () =>
        {
            try
            {
                if (!_driving.IsCompleted || !await TryDriveAsync(ReviveAsync, hasReminder: true))
                {
                    return;
                }
            }
            catch (MoeaException fault) when (!fault.IsTransient)
            {
                // The run cannot be read, and no later reminder would do better.
                await Store.StopUndrivenAsync(Id, RunPhase.Failed, fault.Message);
            }

            if (_driving.IsCompleted && await this.GetReminder(Revival) is { } reminder)
            {
                await this.UnregisterReminder(reminder);
            }
        });
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _driver?.Abandon();
        await _driving.EndsSoonAsync();
    }

    public void Dispose() => _oneAtATime.Dispose();

    private Task<RunRecord?> ReviveAsync(RunRecord? stored) => Task.FromResult(stored is null ? null
        : (stored with { Recoveries = stored.Recoveries + 1 }).Noting(services.Time.GetUtcNow(), "Revived after its silo had gone."));

    private async Task ControlAsync(Func<Task> change)
    {
        await _oneAtATime.WaitAsync();
        try
        {
            await change();
        }
        finally
        {
            _oneAtATime.Release();
        }
    }

    /// <summary>
    /// Takes the lease, lets <paramref name="decide"/> turn the stored record into the next, and drives it if it is running.
    /// </summary>
    /// <returns>False if another process has the lease.</returns>
    private async Task<bool> TryDriveAsync(Func<RunRecord?, Task<RunRecord?>> decide, RunPlan? plan = null, bool hasReminder = false)
    {
        var lease = await Store.TryAcquireAsync(Id);
        if (lease is null)
        {
            return false;
        }

        try
        {
            var journal = new RunJournal(new StateRow(storage, Store.Database, RunKey.RunState, RunKey.Of(Id)), services.Time);
            if (await decide(await journal.ReadAsync()) is { Phase: RunPhase.Running } run)
            {
                plan ??= await Store.ReadPlanAsync(run);

                // The silo that keeps the reminder may be the one that has lost the database, and could not write it again.
                if (services.Settings.IsLongLived && !hasReminder)
                {
                    await this.RegisterOrUpdateReminder(Revival, RevivalPeriod, RevivalPeriod);
                }

                await journal.ClaimAsync(run);
                _driver = new RunDriver(plan, journal, lease, services);
                _driving = HoldAsync(_driver, lease);
                lease = null;
            }

            return true;
        }
        finally
        {
            lease?.Dispose();
        }
    }

    private async Task HoldAsync(RunDriver driver, RunLease lease)
    {
        using (lease)
        {
            DelayDeactivation(Timeout.InfiniteTimeSpan);
            await driver.DriveAsync();
            DelayDeactivation(TimeSpan.Zero);
        }
    }

    private async Task CheckCodeAllowedAsync(RunRecord run)
    {
        if (run.IsCostly && !(await services.Cluster.DescribeAsync(Id)).Any(node => node.AllowsCode))
        {
            throw WorkerGrain.CodeRefusal();
        }
    }

    private Task WriteFilesAsync(RunKey key, byte[]? files) => files is null ? Task.CompletedTask : Store.WriteFilesAsync(key, files);
}
