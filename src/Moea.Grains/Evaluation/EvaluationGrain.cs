using Moea.Engine;
using Moea.Engine.Evaluation;
using Moea.Grains.Contracts;
using Moea.Grains.Silos;
using Moea.Storage.Runs;

namespace Moea.Grains.Evaluation;

/// <summary>Hosts the run's <see cref="EvaluationQueue"/>, and feeds each silo's workers from it.</summary>
[Pinned, Reentrant, GrainType("evaluation"), CollectionAgeLimit(Minutes = 2)]
internal sealed class EvaluationGrain(RunStore store, GrainSettings settings) : Grain, IEvaluationGrain
{
    /// <summary>Each resumption of a failed run doubles its patience, in case most points are bound to fail.</summary>
    private const int MostDoublings = 20;

    private readonly Dictionary<SiloAddress, CancellationTokenSource> _employed = [];
    private Assignment? _assignment;
    private EvaluationQueue? _queue;

    private EvaluationQueue Queue => _queue ?? throw new StaleAttemptException();

    public Task Open(Assignment assignment, SiloAddress[] silos)
    {
        var model = (CostlyModel)assignment.Plan.Problem.Model;
        _assignment = assignment;
        _queue ??= new EvaluationQueue(
            new StoredEvaluationLog(store.Database, assignment.Key, assignment.Round),
            (long)model.GiveUpAfter << Math.Min(assignment.Round, MostDoublings));
        Dismiss(_employed.Keys.Except(silos));
        foreach (var silo in silos.Where(silo => !_employed.ContainsKey(silo)))
        {
            EmployAsync(WorkerOn(silo), (_employed[silo] = new CancellationTokenSource()).Token).Ignore();
        }

        return Task.CompletedTask;
    }

    public async Task<Immutable<Outcome?[]>> Evaluate(EvaluationRequest[] requests)
    {
        var outcomes = await Queue.SubmitAsync(requests);
        var all = Task.WhenAll(outcomes);
        if (await all.EndsSoonAsync())
        {
            await all;
        }

        return outcomes.Select(outcome => outcome.IsCompletedSuccessfully ? outcome.Result : null).ToArray().AsImmutable();
    }

    public async Task Close(bool endWorkers)
    {
        var workers = _employed.Keys.Select(WorkerOn).ToList();
        StopServing();
        DeactivateOnIdle();
        if (endWorkers)
        {
            await Task.WhenAll(workers.Select(worker => worker.Close(_assignment!.Driver)));
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        StopServing();
        return Task.CompletedTask;
    }

    private IWorkerGrain WorkerOn(SiloAddress silo) => GrainFactory.GetGrainOn<IWorkerGrain>(silo, _assignment!.Key.Owner);

    private void StopServing()
    {
        Dismiss(_employed.Keys);
        _queue?.Stop(new StaleAttemptException());
    }

    private void Dismiss(IEnumerable<SiloAddress> silos)
    {
        foreach (var silo in silos.ToList())
        {
            _employed.Remove(silo, out var employment);
            employment!.Cancel();
            employment.Dispose();
        }
    }

    private async Task EmployAsync(IWorkerGrain worker, CancellationToken dismissed)
    {
        try
        {
            var places = await Faults.RetryAsync(() => worker.Open(_assignment!), settings.Retries, dismissed);
            await await Task.WhenAny(Enumerable.Range(0, places).Select(_ => ServeAsync(worker, dismissed)));
        }
        catch (MoeaException fault)
        {
            Queue.Stop(fault);
        }
    }

    /// <summary>Keeps one place of a worker busy. After a fault the point has gone back to the queue, and the worker is reopened.</summary>
    private Task ServeAsync(IWorkerGrain worker, CancellationToken dismissed)
    {
        var isOpen = true;
        return Faults.RetryAsync(
            async () =>
            {
                if (!isOpen)
                {
                    await worker.Open(_assignment!);
                }

                isOpen = false;
                await Queue.ServeAsync(
                    request => LongPoll.UntilAnsweredAsync(async () => (await worker.Evaluate(request)).Value, dismissed), dismissed);
            },
            retries: null,
            dismissed);
    }
}
