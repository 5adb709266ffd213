using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Moea.Engine.Evaluation;
using Moea.Engine.Islands;
using Moea.Engine.Migration;
using Moea.Engine.Populations;

namespace Moea.Engine.Runs;

/// <summary>A run inside one process, with nothing saved. It takes the same steps as the grains and gives the same bytes.</summary>
internal sealed class LocalRun
{
    private IReadOnlyList<IslandReport> _reports;
    private bool _stalled;

    public LocalRun(RunPlan plan)
    {
        Plan = plan;
        Islands = [.. Enumerable.Range(0, plan.Islands).Select(index => new Island(plan, index))];
        Archive = new RunArchive(plan);
        _reports = [.. Islands.Select(island => island.Report(0))];
    }

    public RunPlan Plan { get; }

    public IReadOnlyList<Island> Islands { get; }

    public RunArchive Archive { get; }

    /// <summary>The number of finished epochs.</summary>
    public long Epoch { get; private set; }

    /// <summary>The evaluations of the finished epochs.</summary>
    public long Evaluations => _reports.Sum(report => report.Progress.Evaluations);

    public long FailedEvaluations => _reports.Sum(report => report.Progress.Failed);

    /// <summary>Whether the budget is spent or the front has stalled.</summary>
    public bool IsFinished => _stalled || Evaluations >= Plan.Evaluations;

    /// <summary>Runs to the end.</summary>
    /// <param name="threads">How many islands compute at once; one per processor by default. It never reaches the result.</param>
    /// <param name="afterEpoch">Called between epochs.</param>
    /// <param name="cancellation">Ends the run with an exception; the results of the finished epochs can still be read.</param>
    public LocalRun Run(int? threads = null, Action? afterEpoch = null, CancellationToken cancellation = default)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount };
        var clock = Stopwatch.StartNew();
        using var workers = Plan.Problem.Model is CostlyModel costly
            ? new LocalWorkers(Plan.Problem, costly, parallel.MaxDegreeOfParallelism)
            : null;
        while (!IsFinished && (Epoch == 0 || !(clock.Elapsed >= Plan.MaxTime)))
        {
            BeginEpoch();
            if (workers is null)
            {
                Evolve((CheapModel)Plan.Problem.Model, parallel, cancellation);
            }
            else
            {
                Task.Run(() => Task.WhenAll(Islands.Select(island => workers.FinishEpochAsync(island, cancellation))), cancellation)
                    .GetAwaiter().GetResult();
            }

            EndEpoch(workers?.LastFailure);
            afterEpoch?.Invoke();
        }

        return this;
    }

    /// <summary>Carries the migrants. Each island is then to be asked and told for as long as it is in its epoch.</summary>
    public void BeginEpoch()
    {
        var routes = new Routes(Plan, Epoch);
        foreach (var island in Islands)
        {
            island.BeginEpoch(Migrants.Immigrants(Plan, island.Index, Epoch, routes, _reports));
        }
    }

    /// <exception cref="MoeaException">Every evaluation so far has failed.</exception>
    public void EndEpoch(string? lastFailure = null)
    {
        Epoch++;
        _reports = [.. Islands.Select(island => island.Report(Epoch))];
        if (FailedEvaluations == Evaluations)
        {
            throw FailureStreak.NothingSucceeded(Evaluations, lastFailure);
        }

        _stalled = Archive.Merge(_reports);
    }

    /// <summary>The result after the last finished epoch.</summary>
    public SolutionSet Result(ResultSet set) =>
        set == ResultSet.Archive ? Archive.Members.Clone() : IslandUnion.Of(Plan, _reports.Select(report => report.Front));

    private void Evolve(CheapModel model, ParallelOptions parallel, CancellationToken cancellation)
    {
        try
        {
            Parallel.For(0, Islands.Count, parallel, index =>
            {
                var island = Islands[index];
                while (island.IsInEpoch && !cancellation.IsCancellationRequested)
                {
                    island.Step(model);
                }
            });
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
