using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;

namespace Moea.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var id = Flag.RunId();
        var command = new Command("status", "Show how a run and its islands are doing.") { id };
        var json = Flag.Json().AddTo(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            await using var workplace = place.Open(parsed);
            var run = await workplace.Runs.GetAsync(parsed.GetValue(id)!);
            if (parsed.GetValue(json))
            {
                StatusView.PrintJson(run);
            }
            else
            {
                var failures = await workplace.Runs.Store.LogOf(run).ReadFailuresAsync(1);
                StatusView.Print(run, failures.FirstOrDefault()?.Outcome.Failure);
            }
        });
        return command;
    }
}
