using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Moea.Engine.Evaluation;
using Moea.Grains.Contracts;
using Moea.Grains.Silos;
using Moea.Storage.Runs;

namespace Moea.Grains.Evaluation;

/// <summary>
/// Hosts the run's <see cref="EvaluationQueue"/>, and feeds each silo's workers from it. A silo whose evaluator is broken is
/// left out, and the run fails only when that is true of all.
/// </summary>
[Pinned, Reentrant, GrainType("evaluation"), CollectionAgeLimit(Minutes = 2)]
internal sealed partial class EvaluationGrain(RunStore store, GrainSettings settings, ILogger<EvaluationGrain> log)
    : Grain, IEvaluationGrain
{
    private readonly Dictionary<SiloAddress, Employment> _employed = [];
    private Assignment? _assignment;
    private EvaluationQueue? _queue;

    private EvaluationQueue Queue => _queue ?? throw new StaleAttemptException();

    public async Task Open(Assignment assignment, SiloAddress[] silos)
    {
        // Through a long outage nobody calls this grain, and its own calls are what keeps the workers alive.
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        _assignment = assignment;
        _queue ??= new EvaluationQueue(new StoredEvaluationLog(store.Database, assignment.Key, assignment.Round));
        Dismiss(_employed.Keys.Except(silos));
        foreach (var silo in silos.Where(silo => !_employed.ContainsKey(silo)))
        {
            _employed[silo] = new Employment(WorkerOn(silo), assignment, Queue);
            _ = EmployAsync(silo, _employed[silo]);
        }

        FailIfNobodyCanWork();

        // The islands ask for nothing until what the workers have in flight from an earlier driver is known.
        await Task.WhenAll(_employed.Values.Select(employment => employment.Begun)).EndsSoonAsync(TimeSpan.FromSeconds(5));
    }

    public async Task<Immutable<Outcome?[]>> Evaluate(EvaluationRequest[] requests)
    {
        // One by one: each Task.WhenAll would stay registered on every open point, one more each second for hours.
        var outcomes = await Queue.SubmitAsync(requests);
        var start = Stopwatch.GetTimestamp();
        foreach (var outcome in outcomes)
        {
            var left = LongPoll.Wait - Stopwatch.GetElapsedTime(start);
            if (outcome.IsCompleted || (left > TimeSpan.Zero && await outcome.EndsSoonAsync(left)))
            {
                await outcome;
            }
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

    [LoggerMessage(LogLevel.Warning, "Run {Id} evaluates no more on the silo at {Silo}. {Cause}")]
    private static partial void LogUnfit(ILogger log, string id, System.Net.IPEndPoint silo, string cause);

    private IWorkerGrain WorkerOn(SiloAddress silo) => GrainFactory.GetGrainOn<IWorkerGrain>(silo, _assignment!.Key.Owner);

    private async Task EmployAsync(SiloAddress silo, Employment employment)
    {
        if (await employment.WorkAsync(settings.Retries) is { } fault)
        {
            LogUnfit(log, _assignment!.Id, silo.Endpoint, fault.Message);
            FailIfNobodyCanWork();
        }
    }

    private void FailIfNobodyCanWork()
    {
        if (_employed.Count > 0 && _employed.Values.All(employment => employment.Fault is not null))
        {
            Queue.Stop(_employed.Values.First().Fault!);
        }
    }

    private void StopServing()
    {
        Dismiss(_employed.Keys);
        _queue?.Stop(new StaleAttemptException());
    }

    private void Dismiss(IEnumerable<SiloAddress> silos)
    {
        foreach (var silo in silos.ToList())
        {
            _employed[silo].Dispose();
            _employed.Remove(silo);
        }
    }
}
