using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Client.External;
using Moea.Engine;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Problems;

namespace Moea.Cli.Commands;

internal static class AskCommand
{
    public static Command Create()
    {
        var id = Flag.RunId(orStudy: false);
        var command = new Command("ask", "Hand out points of a run whose evaluator is external, as CSV.") { id };
        var count = Flag.Whole<int>("--count", "N", "The most points. Default: 1.").AddTo(command);
        var file = Flag.Text("--out", "FILE", "Write them to this .csv or .xlsx file. Default: standard output.").AddTo(command);
        var again = Flag.Switch("--again", "List the points that are out, and hand out no new one.").AddTo(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            var (name, lists) = (parsed.GetValue(id)!, parsed.GetValue(again));
            var most = Limits.Check("--count", parsed.GetValue(count) ?? (lists ? int.MaxValue : 1), 1, int.MaxValue);
            var target = ResultTarget.CheckTable(parsed.GetValue(file));
            await using var environment = place.Open(parsed);
            var runs = environment.Runs.External;
            await RefuseToReplaceValuesAsync(runs, name, target.File, place.Suffix(parsed));
            var asked = await (lists ? runs.ListOutAsync(name, most) : runs.AskAsync(name, most));
            try
            {
                target.Write(stream => AskTable.WriteCsv(stream, asked.Problem, asked.Points));
            }
            catch (MoeaException fault) when (asked.Points.Count > 0)
            {
                throw new MoeaException(
                    $"{fault.Message} The points count as out. List them with: moea ask {name} --again{place.Suffix(parsed)}", fault);
            }

            target.Confirm(Words.Count(asked.Points.Count, "point"));
            if (asked.Shortfall is { } reason)
            {
                Terminal.Note($"There are no {(asked.Points.Count > 0 ? "more " : "")}points to give. {reason}");
            }
        });
        return command;
    }

    /// <summary>People fill their measurements into the file that they were given, and then repeat the command.</summary>
    private static async Task RefuseToReplaceValuesAsync(ExternalRuns runs, string id, OutputFile? file, string placeFlags)
    {
        if (file is { HasContent: true }
            && await runs.ListOutAsync(id, int.MaxValue) is { Points.Count: > 0 } open
            && AskTable.FindFilledIn(file.Name, open.Problem, open.Points) is { } serial)
        {
            throw new InvalidInputException(
                $"{file.Name} has values for evaluation {serial} that have not been told, so it is not replaced. "
                + $"Choose another --out, or first hand them in: moea tell {id} {PlaceFlags.ShellWord(file.Name)}{placeFlags}");
        }
    }
}
