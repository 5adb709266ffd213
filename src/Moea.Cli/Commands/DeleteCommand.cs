using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;

namespace Moea.Cli.Commands;

internal static class DeleteCommand
{
    public static Command Create()
    {
        var id = Flag.RunId();
        var command = new Command("delete", "Remove a run with its results and evaluations, stopping it first if need be.") { id };
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var workplace = place.Open(parsed);
            await workplace.Runs.DeleteAsync(parsed.GetValue(id)!, cancellation);
            Terminal.Print($"Deleted run {parsed.GetValue(id)}.");
        });
        return command;
    }
}
