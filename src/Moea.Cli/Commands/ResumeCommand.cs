using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Client;
using Moea.Client.Studies;
using Moea.Engine.Core;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Islands.Runs;
using Moea.Grains.Contracts;
using Moea.Storage.Runs;

namespace Moea.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create()
    {
        var id = Flag.RunId();
        var command = new Command("resume", "Go on with an interrupted, paused or failed run or study, or extend a finished run.")
        {
            id,
        };
        var evaluations = Flag.Whole<long>("--evaluations", "N", "A larger total budget.").AddTo(command);
        var maxTime = Flag.Duration("--max-time", "A new total time limit, such as 12h.").AddTo(command);
        var result = new ResultFlags(command);
        var attendance = new SessionFlags(command);
        var background = new Option<bool>(Background.Flag) { Hidden = true }.AddTo(command);
        command.SetAction(async (parsed, _) =>
        {
            if (parsed.GetValue(background))
            {
                Background.LeaveTerminal();
            }

            await using var session = attendance.Open(parsed);
            var studies = new StudyManager(session.Runs);
            if (await studies.Store.FindAsync(parsed.GetValue(id)!) is { } study)
            {
                StudyFlags.RefuseForStudy(parsed, evaluations, maxTime, result.Set);
                var owedTable = study.Phase == RunPhase.Completed || session.Runs.IsCluster ? null : study.Out;
                var table = TableTarget.Check(parsed.GetValue(result.Out) ?? owedTable);
                return await session.ForStudy(studies).AttendAsync(study.Id, await studies.Store.ReadPlanAsync(study.Id), table);
            }

            var run = await session.Runs.Store.GetAsync(parsed.GetValue(id)!);

            var pending = parsed.GetValue(result.Out) is null && !session.Runs.IsCluster
                ? PendingOutputFile(session.Runs.Store, run)
                : null;
            var target = await ResultTarget.CheckAsync(
                parsed.GetValue(result.Out) ?? pending,
                parsed.GetValue(result.Set) ?? (pending is null ? null : run.Origin.Set),
                session.Runs.Store,
                run);
            var resumption = new Resumption(
                parsed.GetValue(evaluations),
                parsed.GetValue(maxTime),
                target.FullPath,
                target.Set,
                await ConsiderRunFileAsync(session.Runs.Store, run));
            if (run.Resumed(resumption.Budget, resumption.MaxTime).Phase != RunPhase.Completed)
            {
                Summary.Warn((await session.Runs.Store.ReadPlanAsync(run)).Problem.Warnings);
                await WarnOfChangedFilesAsync(session.Runs, run, resumption);
                if (target.File is null && !session.Runs.IsCluster && session.Runs.Store.OriginOf(run).Out is { } earlier)
                {
                    Terminal.Note($"{earlier} keeps the earlier result. Give --out to write the new one.");
                }
            }

            return await session.AttendAsync(cancellation => session.Runs.ResumeAsync(run.Id, resumption, cancellation), target);
        });
        return command;
    }

    /// <summary>The plan of a failed run whose evaluator has been fixed in its run file. No other edit is taken up.</summary>
    private static async Task<RunPlan?> ConsiderRunFileAsync(RunStore store, RunRecord run)
    {
        if (store.OriginOf(run).RunFile is not { } file || !File.Exists(file))
        {
            return null;
        }

        var updated = run is { Phase: RunPhase.Failed, IsExternal: false }
            ? UpdatedEvaluator.Read(await store.ReadPlanAsync(run), file)
            : null;
        if (updated is not null)
        {
            Terminal.Note($"The evaluator's settings are taken anew from {file}.");
        }
        else if (File.GetLastWriteTimeUtc(file) > run.Created)
        {
            Terminal.Note($"{file} has changed since the run began. The run keeps the settings that it has.");
        }

        return updated;
    }

    /// <summary>Says once that the model's files have changed, since the values from before are kept.</summary>
    private static async Task WarnOfChangedFilesAsync(RunManager runs, RunRecord run, Resumption resumption)
    {
        if (!run.IsCostly)
        {
            return;
        }

        var (fingerprints, plan) = (new ModelFingerprints(runs.Store), resumption.UpdatedPlan ?? await runs.Store.ReadPlanAsync(run));
        if (await fingerprints.FindChangedAsync(run, plan) is not [_, ..] changed)
        {
            return;
        }

        var warning = $"warning: The model's files have changed since the run last went: {Quoting.List(changed)}. ";
        if (runs.IsCluster && run.Phase != RunPhase.Failed)
        {
            Terminal.Note(warning + "The cluster goes on with the files that it has. Start a new run to use these.");
            return;
        }

        Terminal.Note(
            warning + "The values from before are kept. If the model now gives other values, stop this run and start a new one.");
        await fingerprints.WriteAsync(run, plan);
    }

    /// <summary>The --out of an earlier command on this machine, unless the run has completed and written it.</summary>
    private static string? PendingOutputFile(RunStore store, RunRecord run) =>
        store.OriginOf(run).Out is { } path
        && (run.Phase != RunPhase.Completed || (!File.Exists(path) && Directory.Exists(Path.GetDirectoryName(path))))
            ? path
            : null;
}
