using Moea.Engine.Evaluation;
using Moea.Engine.Runs;
using Moea.Grains.Contracts;
using Moea.Grains.Silos;
using Moea.Storage.Runs;

namespace Moea.Grains.Runs;

/// <summary>
/// Epochs and checkpoints on one set of silos, from the committed epoch until the run ends, is stopped, meets a fault, or the
/// set of silos changes.
/// </summary>
internal sealed class RunAttempt(
    RunPlan plan, RunJournal journal, DriverServices services, IEvaluationGrain? evaluations, Func<RunPhase?> stopRequest)
{
    /// <summary>How soon a stop or a new silo is noticed.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a stop waits for a cheap epoch to end, so that the work since the last checkpoint is saved too.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    /// <summary>Very large runs save less often, so that saving takes at most this share of their time.</summary>
    private const double SavingShare = 0.05;

    private readonly RateMeter _rates = new(services.Time);
    private Node[] _nodes = [];
    private Crew? _crew;
    private TimeSpan _checkpointInterval = services.Settings.CheckpointInterval;
    private long _committedAt;
    private long _tickedAt;
    private RunPhase? _stop;
    private bool _silosChanged;

    /// <summary>Whether it stored any progress, which shows that an earlier fault has passed.</summary>
    public bool HasAdvanced { get; private set; }

    private Crew Crew => _crew!;

    private bool IsOutOfTime => journal.Elapsed >= plan.MaxTime;

    public async Task RunAsync()
    {
        _nodes = await services.Roster.DescribeAsync(journal.Record.Id);
        var assignment = Assignment.Of(plan, journal.Record);
        var homes = Roster.Spread(_nodes, plan.Islands, (uint)assignment.Incarnation.GetHashCode(StringComparison.Ordinal));
        using var crew = new Crew(assignment, services.Grains, services.Roster.Here, homes);
        await (evaluations?.Open(assignment, CodeSilos()) ?? Task.CompletedTask);
        await crew.RestoreAsync(evaluations);
        _crew = crew;
        _committedAt = services.Time.GetTimestamp();
        _rates.Sample(crew.Progress);
        while (await PassEpochBoundaryAsync() && await AttendAsync(Crew.RunEpochAsync()))
        {
            await RefuseIfNothingSucceededAsync();
        }
    }

    /// <summary>The stored record with the islands' latest counts.</summary>
    public RunRecord LiveRecord() => _crew is null ? journal.Record : journal.Record with
    {
        Elapsed = journal.Elapsed,
        Islands =
        [
            .. journal.Record.Islands.Select((island, i) =>
                island with { Silo = Crew.Homes[i].Name, Progress = Crew.Progress[i], Rate = _rates.RateOf(i) }),
        ],
    };

    private SiloAddress[] CodeSilos()
    {
        SiloAddress[] silos = [.. _nodes.Where(node => node.AllowsCode).Select(node => node.Address)];
        if (silos.Length == 0)
        {
            journal.Note("Waiting for a silo with --allow-code.");
        }

        return silos;
    }

    /// <returns>Whether another epoch follows in this attempt.</returns>
    private async Task<bool> PassEpochBoundaryAsync()
    {
        // Waiting for the archive makes the epoch of an early stop as repeatable as the rest.
        if (plan.StopAfterStall is not null && !await AttendAsync(Crew.Archive))
        {
            return false;
        }

        LookAround();
        var ending = Crew.Progress.Sum(island => island.Evaluations) >= plan.Evaluations ? Ending.Budget
            : plan.StopAfterStall is not null && (await Crew.Archive).HasStalled ? Ending.Stall
            : IsOutOfTime && Crew.Epoch > 0 ? Ending.TimeLimit
            : Ending.None;
        var goesOn = ending == Ending.None && _stop is null && !_silosChanged;
        if (goesOn && (Crew.Epoch == journal.Record.Epoch || services.Time.GetElapsedTime(_committedAt) < _checkpointInterval))
        {
            return true;
        }

        if (!await AttendAsync(Crew.Archive))
        {
            return false;
        }

        await CommitAsync(ending);
        return goesOn && _stop is null;
    }

    private async Task CommitAsync(Ending ending)
    {
        var start = services.Time.GetTimestamp();
        if (Crew.Epoch > journal.Record.Epoch)
        {
            await Crew.SaveAsync(journal.Record.Epoch);
        }

        var archive = await Crew.Archive;
        _rates.Sample(Crew.Progress);
        var run = LiveRecord();
        await journal.WriteAsync(Settled(run, ending) with
        {
            Epoch = Crew.Epoch,
            ArchiveSize = archive.Size,
            IsFeasible = archive.IsFeasible,
            Islands = [.. run.Islands.Select(island => island with { Committed = island.Progress.Evaluations })],
        });
        HasAdvanced = true;
        _committedAt = services.Time.GetTimestamp();
        if (services.Settings.CheckpointInterval > TimeSpan.Zero)
        {
            _checkpointInterval = TimeSpan.FromTicks(Math.Max(
                services.Settings.CheckpointInterval.Ticks, (services.Time.GetElapsedTime(start) / SavingShare).Ticks));
        }
    }

    /// <summary>Waits for work of any length, reporting progress and heeding a stop meanwhile.</summary>
    /// <returns>False if the work was given up. A costly model's finished evaluations are in the log all the same.</returns>
    private async Task<bool> AttendAsync(Task work)
    {
        var isCostly = plan.Problem.IsCostly;
        var ticksOfGrace = isCostly ? 0 : (int)(Grace / Tick);
        while (!await work.EndsSoonAsync(Tick))
        {
            LookAround();
            var ending = isCostly && IsOutOfTime ? Ending.TimeLimit : Ending.None;
            var givesUp = ending != Ending.None || ((_stop is not null || _silosChanged) && ticksOfGrace-- <= 0);
            if (givesUp || journal.SinceWritten >= TimeSpan.FromSeconds(1))
            {
                _rates.Sample(Crew.Progress);
                var run = isCostly ? LiveRecord() : journal.Record;
                HasAdvanced |= run.Evaluations > journal.Record.Evaluations;
                await journal.WriteAsync(givesUp ? Settled(run, ending) : run);
            }

            if (givesUp)
            {
                work.Ignore();
                return false;
            }
        }

        await work;
        return true;
    }

    /// <summary>Checks, once a tick, on the things that would cost too much to check every epoch.</summary>
    private void LookAround()
    {
        if (services.Time.GetElapsedTime(_tickedAt) < Tick / 2)
        {
            return;
        }

        _tickedAt = services.Time.GetTimestamp();
        _stop = stopRequest();
        if (!_silosChanged && services.Roster.DiffersFrom(_nodes))
        {
            _silosChanged = true;
            journal.Note("Spread the islands anew, since a silo had joined or left.");
        }
    }

    private RunRecord Settled(RunRecord run, Ending ending) =>
        run with { Ending = ending, Phase = ending != Ending.None ? RunPhase.Completed : _stop ?? RunPhase.Running };

    private async ValueTask RefuseIfNothingSucceededAsync()
    {
        if (Crew.Progress.All(island => island.Failed == island.Evaluations))
        {
            var failures = await services.Store.LogOf(journal.Record).ReadFailuresAsync(1);
            throw FailureStreak.NothingSucceeded(
                Crew.Progress.Sum(island => island.Evaluations), failures.FirstOrDefault()?.Outcome.Failure);
        }
    }
}
