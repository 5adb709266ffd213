using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Storage.Runs;
using Moea.Storage.Studies;

namespace Moea.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var id = Flag.RunId();
        var command = new Command("status", "Show how a run and its islands, or a study, are doing.") { id };
        var json = Flag.Json().AddTo(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            await using var environment = place.Open(parsed);
            if (await new StudyStore(environment.Runs.Store).FindAsync(parsed.GetValue(id)!) is { } study)
            {
                StudyView.PrintStatus(study, parsed.GetValue(json));
                return;
            }

            var run = await environment.Runs.GetAsync(parsed.GetValue(id)!);
            if (parsed.GetValue(json))
            {
                StatusView.PrintJson(run);
            }
            else
            {
                var failure = await environment.Runs.Store.LogOf(run).ReadLastFailureAsync();
                var reports = await new WorkerReports(environment.Runs.Store).ReadAsync(run);
                StatusView.Print(run, failure, [.. reports.SelectMany(report => report.InFlight)]);
            }
        });
        return command;
    }
}
