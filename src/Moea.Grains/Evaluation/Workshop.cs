using System.Collections.Concurrent;
using Moea.Engine.Evaluation;
using Moea.Grains.Contracts;
using Moea.Grains.Silos;
using Moea.Storage.Runs;

namespace Moea.Grains.Evaluation;

/// <summary>A started evaluator with its folder and the evaluations in flight.</summary>
internal sealed class Workshop(IEvaluator evaluator, int places, IEvaluationLog log, DirectoryInfo? unpacked) : IAsyncDisposable
{
    private readonly CancellationTokenSource _closed = new();
    private readonly ConcurrentDictionary<Guid, Task<Outcome>> _inFlight = new();

    public int Places => places;

    public static async Task<Workshop> OpenAsync(Assignment assignment, RunStore store, GrainSettings settings)
    {
        var problem = assignment.Plan.Problem;
        var model = (CostlyModel)problem.Model;
        var places = model.Workers ?? settings.Threads;
        var log = new PatientLog(new StoredEvaluationLog(store.Database, assignment.Key, assignment.Round), settings.Retries);
        var unpacked = await store.ReadFilesAsync(assignment.Key) is { } zip ? RunFileBundle.Unpack(zip) : null;
        try
        {
            return new Workshop(model.Start(problem, unpacked?.FullName ?? model.Folder, places), places, log, unpacked);
        }
        catch
        {
            unpacked?.Delete(recursive: true);
            throw;
        }
    }

    /// <summary>The same task for as long as the point is in flight. Afterwards the log answers. Only the grain calls it.</summary>
    public Task<Outcome> EvaluateAsync(EvaluationRequest request)
    {
        if (!_inFlight.TryGetValue(request.Key, out var evaluating))
        {
            var closed = _closed.Token;
            _inFlight[request.Key] = evaluating = Task.Run(async () =>
                (await log.FindAsync([request]))[0] ?? await evaluator.EvaluateAndLogAsync(request, log, closed));
            evaluating.ContinueWith(_ => _inFlight.TryRemove(request.Key, out var _), TaskScheduler.Default);
        }

        return evaluating;
    }

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync();
        await Task.WhenAll(_inFlight.Values).EndsSoonAsync();
        await Task.Run(() => evaluator.DisposeAsync().AsTask());
        try
        {
            unpacked?.Delete(recursive: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Windows holds a plug-in's files until it is unloaded. They are in the temporary folder.
        }
    }

    /// <summary>Holds on to a result through a database outage: it may have cost an hour.</summary>
    private sealed class PatientLog(IEvaluationLog log, int? retries) : IEvaluationLog
    {
        public Task<Outcome?[]> FindAsync(IReadOnlyList<EvaluationRequest> requests) => log.FindAsync(requests);

        public Task AddAsync(EvaluationRequest request, Outcome outcome, TimeSpan duration) =>
            Faults.RetryAsync(() => log.AddAsync(request, outcome, duration), retries, CancellationToken.None);
    }
}
