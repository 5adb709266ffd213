using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Engine;
using Moea.Engine.Formats.Tables;
using Moea.Storage.Runs;
using Moea.Storage.Studies;
using Moea.Studies;

namespace Moea.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var id = Flag.RunId();
        var command = new Command(
            "export", "Write a run's result or a study's table so far, as CSV on standard output unless --out is given.") { id };
        var result = new ResultFlags(command);
        var history = Flag.Switch("--history", "Write every evaluation of a costly model instead, failures included.")
            .AddTo(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            await using var environment = place.Open(parsed);
            var store = environment.Runs.Store;
            var studies = new StudyStore(store);
            if (await studies.FindAsync(parsed.GetValue(id)!) is { } study)
            {
                StudyFlags.RefuseForStudy(parsed, history, result.Set);
                await ExportStudyAsync(studies, study, TableTarget.Check(parsed.GetValue(result.Out)));
                return;
            }

            var record = await store.GetAsync(parsed.GetValue(id)!);
            var target = await ResultTarget.CheckAsync(parsed.GetValue(result.Out), parsed.GetValue(result.Set), store, record);
            if (parsed.GetValue(history))
            {
                await ExportHistoryAsync(store, record, target);
                return;
            }

            var run = await store.ReadAsync(parsed.GetValue(id)!, target.Set == ResultSet.Islands);
            var rows = target.Write(run);
            Summary.Warn(run.Archive.Warnings);
            if (Summary.Warning(run.Record) is { } caveat)
            {
                Terminal.Note(caveat);
            }

            target.Confirm(Words.Count(rows, "solution"));
        });
        return command;
    }

    private static async Task ExportStudyAsync(StudyStore studies, StudyRecord study, TableTarget? target)
    {
        var comparison = await studies.CompareAsync(study.Id);
        if (study.Phase != RunPhase.Completed)
        {
            Terminal.Note($"Study {study.Id} is {StudyView.State(study)}: these are {StudyView.Runs(study)} runs.");
        }

        if (target is null)
        {
            StudyView.Print(comparison, study.Id, ComparisonFormat.Csv);
        }

        target?.Write(comparison, study.Id);
    }

    private static async Task ExportHistoryAsync(RunStore store, RunRecord run, ResultTarget target)
    {
        if (!run.IsCostly)
        {
            throw new InvalidInputException(
                $"Run '{run.Id}' has no history: only the evaluations of a command, a plug-in or an external evaluator are kept. "
                + "Leave --history out for its result.");
        }

        var format = target.Format == ResultFormat.Csv ? target.Format : HistoryFile.FormatOf(target.File!.Name);
        var plan = await store.ReadPlanAsync(run);
        var count = 0L;
        var records = store.LogOf(run).StreamAsync().ToBlockingEnumerable().Select(record =>
        {
            count++;
            return record;
        });
        target.Write(stream => HistoryFile.Write(stream, format, plan.Problem, records));
        target.Confirm(Words.Count(count, "evaluation"));
    }
}
