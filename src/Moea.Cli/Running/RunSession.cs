using Moea.Cli.Presentation;
using Moea.Client;
using Moea.Client.Studies;
using Moea.Engine;
using Moea.Engine.Core;
using Moea.Silo.Hosting;
using Moea.Storage.Runs;
using Moea.Studies;

namespace Moea.Cli.Running;

/// <summary>
/// What <c>run</c> and <c>resume</c> do around their run: show its progress, stop it on a signal, and tell how it ended.
/// </summary>
internal sealed class RunSession(RunEnvironment environment, SiloSettings settings, string placeFlags, bool json, bool detach)
    : IAsyncDisposable
{
    private readonly Interruption _interruption = new();

    public RunManager Runs => environment.Runs;

    /// <inheritdoc cref="SiloHost.Prepare"/>
    public void Prepare() => environment.Silo?.Prepare();

    /// <returns>The exit code.</returns>
    public async Task<int> AttendAsync(Func<CancellationToken, Task<RunRecord>> start, ResultTarget target)
    {
        // An embedded run is stored even if a signal comes first, so that there is always something to resume.
        var run = await start(Runs.IsCluster ? _interruption.Token : CancellationToken.None);
        if (run.Phase == RunPhase.Running)
        {
            Terminal.Note(Summary.Opening(run));
            foreach (var note in run.OpeningNotes)
            {
                Terminal.Note(note);
            }

            if (run.IsExternal && environment.Silo is { HasPages: true } silo)
            {
                await silo.ConnectAsync();
            }

            if (environment.Silo?.Pages is { } pages)
            {
                Terminal.Note($"Watch it at {pages}");
            }

            // Nothing drives an external run. This command stays only to serve its pages and routes.
            run = run.IsExternal && environment.Silo?.Pages is null ? run
                : detach ? await DetachAsync(run, target)
                : await FollowAsync(run);
            await WarnOfEditsAsync(run);
        }

        var exitCode = await ConcludeAsync(run, target);
        if (environment.Silo?.Pages is { } address && Terminal.IsInteractive && !_interruption.Requested.IsCompleted)
        {
            Terminal.Note($"The pages stay up at {address} until you press Ctrl-C.");
            await _interruption.Requested;
        }

        return exitCode;
    }

    /// <summary>Attends a study in the same place and manner instead.</summary>
    public StudySession ForStudy(StudyManager studies) => detach
        ? throw new InvalidInputException("A study is driven by this command, so it cannot be detached. Leave --detach out.")
        : new(studies, placeFlags, json ? ComparisonFormat.Json : ComparisonFormat.Table, _interruption.Token);

    public async ValueTask DisposeAsync()
    {
        await environment.DisposeAsync();
        _interruption.Dispose();
    }

    private async Task<RunRecord> DetachAsync(RunRecord run, ResultTarget target)
    {
        if (Runs.IsCluster)
        {
            return run;
        }

        run = await InterruptAsync(run);
        return run.Phase == RunPhase.Interrupted ? await Background.HandOverAsync(Runs.Store, run, settings, target) : run;
    }

    private async Task<RunRecord> FollowAsync(RunRecord run)
    {
        try
        {
            do
            {
                await ProgressView.ShowAsync(Runs.Store, Remembering(Runs.WatchAsync(run.Id, _interruption.Token)));
            }
            while (run.Phase == RunPhase.Paused && environment.Silo?.Pages is not null && await IsResumedAsync(run.Id));
            return run;
        }
        catch (OperationCanceledException)
        {
            // A cluster's run outlives its client, and an external run every process.
            return Runs.IsCluster || run.IsExternal ? run : await InterruptAsync(run);
        }
        catch (InvalidInputException gone) when (gone.Key == RunStore.MissingRun)
        {
            throw new MoeaException($"Run '{run.Id}' was deleted while it ran.", gone);
        }

        async IAsyncEnumerable<RunRecord> Remembering(IAsyncEnumerable<RunRecord> records)
        {
            await foreach (var record in records)
            {
                yield return run = record;
            }
        }
    }

    /// <summary>The page that paused a run can resume it only while this process serves it.</summary>
    private async Task<bool> IsResumedAsync(string id)
    {
        Terminal.Note($"Run {id} is paused. Resume it on its page, or press Ctrl-C to leave.");
        while ((await Runs.Store.GetAsync(id)).Phase == RunPhase.Paused)
        {
            await Task.Delay(200, _interruption.Token);
        }

        return true;
    }

    /// <summary>A program may read its files anew for each point. For a run that is not completed, <c>resume</c> warns.</summary>
    private async Task WarnOfEditsAsync(RunRecord run)
    {
        if (run is { Phase: RunPhase.Completed, IsCostly: true } && !Runs.IsCluster
            && await new ModelFingerprints(Runs.Store).FindChangedAsync(run, await Runs.Store.ReadPlanAsync(run)) is [_, ..] changed)
        {
            Terminal.Note(
                $"warning: The model's files have changed while the run was going: {Quoting.List(changed)}. "
                + "If that changed its values, the result mixes two models. A new run can --start-from its designs.");
        }
    }

    private async Task<RunRecord> InterruptAsync(RunRecord run)
    {
        await Runs.InterruptAsync(run.Id);
        return await Runs.GetAsync(run.Id);
    }

    private async Task<int> ConcludeAsync(RunRecord run, ResultTarget target)
    {
        var resume = $"moea resume {run.Id}{target.Suffix}{placeFlags}";
        if (json)
        {
            StatusView.PrintJson(run);
        }

        switch (run.Phase)
        {
            case RunPhase.Completed:
                await PresentResultAsync(Runs.Store, run, target, json, placeFlags);
                return ExitCode.Done;
            case RunPhase.Failed:
                Terminal.Error($"Run {run.Id} has failed. {run.Error}");
                Terminal.Note($"What was saved is kept. Once that is fixed, go on with:\n  {resume}");
                return ExitCode.Failed;
            case RunPhase.Paused or RunPhase.Interrupted when !(Runs.IsCluster && run.Phase == RunPhase.Interrupted):
                Terminal.Note(
                    $"Run {run.Id} is {Words.Phase(run)} and saved, at {Words.Count(run.Evaluations)} evaluations. "
                    + $"Go on with:\n  {resume}");
                return ExitCode.Interrupted;
            case RunPhase.Running when run.IsExternal:
                await PresentNextStepsAsync(run);
                return ExitCode.Done;
            default:
                if (detach && !json)
                {
                    Terminal.Print(run.Id);
                }

                Terminal.Note(Runs.IsCluster
                    ? $"The run goes on in the cluster. Follow it again with:\n  {resume}"
                    : $"The run goes on in the background. See it with: moea status {run.Id}{placeFlags}");
                Terminal.Note($"Stop it with: moea pause {run.Id}{placeFlags}");
                return detach ? ExitCode.Done : ExitCode.Interrupted;
        }
    }

    private async Task PresentNextStepsAsync(RunRecord run)
    {
        if (!json)
        {
            Terminal.Print(run.Id);
        }

        var plan = await Runs.Store.ReadPlanAsync(run);
        Terminal.Note(
            $"The run waits for you. Fetch points, add the columns {Quoting.List(plan.Problem.AnswerNames)}, and hand them in, "
            + "until it is completed:\n"
            + $"  moea ask {run.Id} --count {plan.Window!.InFlight} --out points.csv{placeFlags}\n"
            + $"  moea tell {run.Id} points.csv{placeFlags}\n"
            + $"Workers can do the same over HTTP, at /api/runs/{run.Id}/ask and /tell of `moea silo`.");
    }

    public static async Task PresentResultAsync(RunStore store, RunRecord run, ResultTarget target, bool json, string placeFlags)
    {
        var stored = await store.ReadAsync(run.Id, target.Set == ResultSet.Islands);
        Summary.Warn(stored.Archive.Warnings);
        if (!json)
        {
            Summary.Print(stored, target.Suffix, placeFlags);
        }
        else if (Summary.Warning(stored.Record) is { } caveat)
        {
            Terminal.Note(caveat);
        }

        if (run.FailedEvaluations > 0 && await store.LogOf(run).ReadLastFailureAsync() is { } reason)
        {
            Terminal.Note($"The last evaluation that failed: {reason}\nAll are in: moea export {run.Id} --history{placeFlags}");
        }

        if (target.File is null && !json && !Terminal.IsInteractive)
        {
            Terminal.Note($"Get the solutions with: moea export {run.Id} --out front.csv{placeFlags}");
        }

        try
        {
            target.Confirm(Words.Count(target.File is null ? 0 : target.Write(stored), "solution"));
        }
        catch (MoeaException fault)
        {
            throw new MoeaException(
                $"{fault.Message} The result is safe in the store: moea export {run.Id}{target.Suffix}{placeFlags}", fault);
        }
    }
}
