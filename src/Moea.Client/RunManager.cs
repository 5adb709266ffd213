using System.Runtime.CompilerServices;
using Moea.Client.Connections;
using Moea.Client.External;
using Moea.Engine;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;
using Moea.Grains.Contracts;
using Moea.Grains.Silos;
using Moea.Storage.Databases;
using Moea.Storage.Runs;
using Moea.Storage.Studies;

namespace Moea.Client;

/// <summary>
/// All that can be done with the runs of a store folder or a cluster, for the library, the command line and the web pages
/// alike. Whatever only reads goes to the store, so it starts no silo and cannot slow a run.
/// </summary>
internal sealed class RunManager(RunStore store, IGrainConnection connection) : IAsyncDisposable
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan CountInterval = TimeSpan.FromSeconds(1);

    public RunStore Store => store;

    public ExternalRuns External { get; } = new(store, TimeProvider.System);

    public bool IsCluster => store.Locks is null;

    /// <summary>Starts a run, and returns as soon as it is stored.</summary>
    /// <param name="plan">What to run.</param>
    /// <param name="id">Its id; null to draw one.</param>
    /// <param name="name">What to call a problem that is no benchmark.</param>
    /// <param name="origin">Where its result should go. The folder is filled in here.</param>
    /// <param name="cancellation">Stops waiting; the run may have been stored.</param>
    public async Task<RunRecord> SubmitAsync(RunPlan plan, string? id, string? name, RunOrigin origin, CancellationToken cancellation)
    {
        name = plan.Problem.Benchmark?.Name ?? name ?? "problem";
        id = id is null ? RunKey.DrawId(name) : RunKey.CheckId(id);
        if (origin.Study is null && await new StudyStore(store).FindAsync(id) is not null)
        {
            throw new InvalidInputException(
                $"There is already a study '{id}'. Choose another id, or remove it by `moea delete {id}`.");
        }

        var model = plan.Problem.Model as CostlyModel;
        origin = origin with { Folder = model?.Folder ?? "", Store = IsCluster ? null : store.Database.Location };
        var run = RunRecord.New(id, plan, origin, name, DateTimeOffset.UtcNow);
        if (run.IsExternal)
        {
            return await External.CreateAsync(run, plan);
        }

        if (plan.Window is { } window && window.NoteOn(await CountWorkersAsync(model!).WaitAsync(cancellation)) is { } idle)
        {
            run = run.Noting(run.Created, idle);
        }

        // What runs is what is stored, so that a resumed run cannot differ from an unbroken one.
        var stored = RunFile.ReadPlan(RunFile.Write(plan), run.Origin.Folder);
        var bundle = model is not null && (IsCluster || model.Folder.Length == 0) ? RunFileBundle.Pack(model) : null;
        var submission = new Submission(run, stored, bundle);
        await CallAsync(id, grain => grain.Submit(submission), cancellation);
        await (origin.Study is null ? new ModelFingerprints(store).WriteAsync(run, stored) : Task.CompletedTask);
        return run;
    }

    /// <summary>Goes on with a run, under larger limits if any are given. A completed run with no more room stays as it is.</summary>
    public Task<RunRecord> ResumeAsync(string id, long? budget, TimeSpan? maxTime, CancellationToken cancellation) =>
        ResumeAsync(id, new Resumption(budget, maxTime), cancellation);

    public async Task<RunRecord> ResumeAsync(string id, Resumption resumption, CancellationToken cancellation)
    {
        var run = await store.GetAsync(id);
        if (run.Resumed(resumption.Budget, resumption.MaxTime).Phase == RunPhase.Completed)
        {
            return run;
        }

        if (run.IsExternal)
        {
            await External.ResumeAsync(id, resumption);
            return await GetAsync(id);
        }

        // Reading it all first refuses a damaged run before anything is written over it.
        var stored = await store.ReadAsync(id, withIslands: true);
        stored.Result(ResultSet.Islands);
        var updated = IsCluster && run.Phase == RunPhase.Failed
            && (resumption.UpdatedPlan ?? stored.Plan).Problem.Model is CostlyModel model && Directory.Exists(model.Folder)
            ? RunFileBundle.Pack(model)
            : null;
        await CallAsync(id, grain => grain.Resume(resumption with { Files = updated }), cancellation);
        return await store.GetAsync(id);
    }

    /// <summary>The runs that users started themselves, without those that make up a comparison.</summary>
    public async Task<IReadOnlyList<RunRecord>> ListAsync()
    {
        var runs = connection.Connected is { } grains
            ? (await grains.GetGrain<ICatalogGrain>(0).List()).Value
            : await store.ListAsync();
        return [.. runs.Where(run => run.Origin.Study is null)];
    }

    /// <summary>The run's record. Under a costly model its archive counts what has been logged since the checkpoint.</summary>
    public async Task<RunRecord> GetAsync(string id) =>
        await store.GetAsync(id) is { IsAheadOfCheckpoint: false } run ? run : (await store.ReadAsync(id)).Record;

    /// <summary>The run's record as it changes, until the run stops. A cluster's run is followed through any outage.</summary>
    public async IAsyncEnumerable<RunRecord> WatchAsync(string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var pause = PollInterval;
        RunRecord? last = null;
        RunRecord? counted = null;
        while (true)
        {
            // The run's own grain answers after a while, or as soon as the run stops. The store answers at once.
            var next = Task.Delay(pause, cancellation);
            var run = !IsCluster && connection.Connected is { } grains
                ? (await grains.GetGrain<IRunGrain>(RunKey.Of(id)).Watch(WatchInterval).WaitAsync(cancellation)).Value
                : await Faults.RetryAsync(() => store.GetAsync(id), retries: last is null ? 0 : null, cancellation);
            if (run.Phase != RunPhase.Running && !(IsCluster && run.Phase == RunPhase.Interrupted))
            {
                yield return run.IsAheadOfCheckpoint && run.Phase != RunPhase.Failed ? await GetAsync(id) : run;
                yield break;
            }

            if ((run.Elapsed, run.Phase) != (last?.Elapsed, last?.Phase))
            {
                // Counting a costly run's solutions reads its archive, so it is done at most once a second.
                counted = counted is null || run.Elapsed - counted.Elapsed >= CountInterval
                    ? await store.CountSolutionsAsync(run)
                    : counted;
                yield return last = run.IsAheadOfCheckpoint
                    ? run with { ArchiveSize = counted.ArchiveSize, IsFeasible = counted.IsFeasible }
                    : run;
            }

            await next;
            pause = (IsCluster || run.IsExternal) && pause < WatchInterval ? pause * 2 : pause;
        }
    }

    /// <summary>Saves and stops a run that this process drives, as Ctrl-C does.</summary>
    public Task InterruptAsync(string id) => CallAsync(id, grain => grain.Stop(RunPhase.Interrupted), CancellationToken.None);

    /// <summary>Saves and stops a run, whichever process drives it. One that is not running stays as it is.</summary>
    public async Task<RunRecord> PauseAsync(string id, CancellationToken cancellation)
    {
        var run = await store.GetAsync(id);
        if (run.IsExternal)
        {
            await External.PauseAsync(id);
        }
        else if (IsCluster && run.Phase == RunPhase.Running)
        {
            await CallAsync(id, grain => grain.Stop(RunPhase.Paused), cancellation);
        }
        else if (run.Phase is RunPhase.Running or RunPhase.Interrupted)
        {
            // Marking an interrupted run keeps a silo from reviving it.
            using var lease = await TakeOverAsync(id, cancellation);
            await store.StopUndrivenAsync(id, RunPhase.Paused);
        }

        return await GetAsync(id);
    }

    /// <summary>Removes a run, stopping it first. This works on a damaged run too.</summary>
    public async Task DeleteAsync(string id, CancellationToken cancellation)
    {
        var run = await store.FindAsync(id) ?? throw await store.NotFoundAsync(id);
        if (IsCluster && run is { Phase: RunPhase.Running, IsExternal: false })
        {
            await CallAsync(id, grain => grain.Stop(RunPhase.Paused), cancellation);
        }

        using var lease = await TakeOverAsync(id, cancellation);
        await store.DeleteAsync(id);
    }

    /// <summary>Does something to each of a study's runs.</summary>
    public async Task ForEachRunOfAsync(string study, Func<string, Task> action) =>
        await Task.WhenAll((await store.ListRecordsAsync()).Where(run => run.Origin.Study == study).Select(run => action(run.Id)));

    /// <summary>The compute threads of all silos together.</summary>
    public async Task<int> CountThreadsAsync() => (await DescribeSilosAsync()).Sum(node => node.Threads);

    public async ValueTask DisposeAsync()
    {
        await connection.DisposeAsync();
        await store.Database.DisposeAsync();
    }

    private async Task<Node[]> DescribeSilosAsync()
    {
        var grains = await connection.ConnectAsync();
        var silos = await grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true);
        return await Task.WhenAll(silos.Keys.Select(silo => grains.GetGrainOn<INodeGrain>(silo, "node").Describe("")));
    }

    /// <summary>Zero if a silo does not answer, since the count only serves a note.</summary>
    private async Task<int> CountWorkersAsync(CostlyModel model)
    {
        await connection.ConnectAsync();
        var describing = DescribeSilosAsync();
        return await describing.EndsSoonAsync(TimeSpan.FromSeconds(5)) && describing.IsCompletedSuccessfully
            ? describing.Result.Where(node => node.AllowsCode).Sum(node => model.Workers ?? node.Threads)
            : 0;
    }

    /// <summary>Asks whichever process of the store drives the run to pause it, until the lease is free.</summary>
    private async Task<RunLease> TakeOverAsync(string id, CancellationToken cancellation)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!deadline.IsCancellationRequested)
        {
            if (store.Locks?.IsHeld(id) == true)
            {
                await store.Locks.RequestPauseAsync(id);
                await Task.Delay(PollInterval, cancellation);
            }
            else if (await store.TryAcquireAsync(id) is { } lease)
            {
                return lease;
            }
        }

        throw new StorageException(
            $"The process that runs '{id}' has not answered for a minute. If it is suspended, continue or end it.");
    }

    private async Task CallAsync(string id, Func<IRunGrain, Task> call, CancellationToken cancellation)
    {
        var grain = (await connection.ConnectAsync().WaitAsync(cancellation)).GetGrain<IRunGrain>(RunKey.Of(id));

        // In a cluster, long enough for a dead silo to be voted out.
        await Faults.RetryAsync(() => call(grain), retries: IsCluster ? 14 : 3, cancellation);
    }
}
