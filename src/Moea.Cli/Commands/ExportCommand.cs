using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Engine;

namespace Moea.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var id = Flag.RunId();
        var command = new Command("export", "Write a run's result so far, as CSV on standard output unless --out is given.") { id };
        var result = new ResultFlags(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            var target = ResultTarget.Check(parsed.GetValue(result.Out), parsed.GetValue(result.Set));
            await using var workplace = place.Open(parsed);
            var store = workplace.Runs.Store;
            var run = await store.ReadAsync(parsed.GetValue(id)!, target.Set == ResultSet.Islands);
            var rows = target.Write(run);
            if (Summary.Caveat(run.Record) is { } caveat)
            {
                Terminal.Note(caveat);
            }

            target.Confirm(Words.Count(rows, "solution"));
        });
        return command;
    }
}
