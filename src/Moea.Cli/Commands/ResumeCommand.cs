using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Running;
using Moea.Client.Studies;
using Moea.Storage.Runs;

namespace Moea.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create()
    {
        var id = Flag.RunId();
        var command = new Command("resume", "Go on with an interrupted, paused or failed run or study, or extend a finished run.") { id };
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
                var owed = study.Phase == RunPhase.Completed || session.Runs.IsCluster ? null : study.Out;
                var table = TableTarget.Check(parsed.GetValue(result.Out) ?? owed);
                return await session.ForStudy(studies).AttendAsync(study.Id, await studies.Store.ReadPlanAsync(study.Id), table);
            }

            var run = await session.Runs.Store.GetAsync(parsed.GetValue(id)!);

            // The first command's --out is owed until the run has completed once. A cluster's run may come from another machine.
            var isOwed = run is { Origin.Out: not null, Phase: not RunPhase.Completed } && !session.Runs.IsCluster && parsed.GetValue(result.Out) is null;
            var target = isOwed
                ? ResultTarget.Check(session.Runs.Store.OriginOf(run).Out, parsed.GetValue(result.Set) ?? run.Origin.Set)
                : ResultTarget.Check(parsed.GetValue(result.Out), parsed.GetValue(result.Set));
            return await session.AttendAsync(
                cancellation => session.Runs.ResumeAsync(run.Id, parsed.GetValue(evaluations), parsed.GetValue(maxTime), cancellation), target);
        });
        return command;
    }
}
