using Moea.Engine.Evaluation;
using Moea.Engine.Islands;

namespace Moea.Engine.Runs;

/// <summary>The workers of a <see cref="LocalRun"/> whose model is costly.</summary>
internal sealed class LocalWorkers : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly MemoryEvaluationLog _log = new();
    private readonly EvaluationQueue _queue;
    private readonly FailureStreak _streak;
    private readonly IEvaluator _evaluator;
    private readonly Task _serving;

    public LocalWorkers(Problem problem, CostlyModel model, int threads)
    {
        var workers = model.Workers ?? threads;
        _queue = new EvaluationQueue(_log);
        _streak = new FailureStreak(model.GiveUpAfter);
        _evaluator = model.Start(problem, model.Folder, workers);
        _serving = Task.WhenAll(Enumerable.Range(0, workers).Select(_ => Task.Run(ServeAsync)));
    }

    public string? LastFailure => _streak.LastFailure;

    public async Task FinishEpochAsync(Island island, CancellationToken cancellation)
    {
        while (island.IsInEpoch)
        {
            var batch = island.Ask();
            var outcomes = await Task.WhenAll(await _queue.SubmitAsync(EvaluationRequest.For(island, batch))).WaitAsync(cancellation);
            foreach (var (row, outcome) in outcomes.Index())
            {
                outcome.WriteTo(batch, row);
            }

            island.Tell();
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        Task.Run(async () =>
        {
            await _serving;
            await _evaluator.DisposeAsync();
        }).GetAwaiter().GetResult();
        _stop.Dispose();
    }

    private async Task ServeAsync()
    {
        try
        {
            await _queue.ServeAsync(
                request => _streak.WatchAsync(_evaluator.EvaluateAndLogAsync(request, _log, _stop.Token)),
                inFlight: null, _stop.Token);
        }
        catch (Exception fault)
        {
            // There is no other machine to try the point on.
            _queue.Stop(fault);
        }
    }
}
