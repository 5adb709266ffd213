using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Engine;
using Moea.Silo.Reports;

namespace Moea.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var id = new Argument<string[]>("ID")
        {
            Description = "The id of a run or a study, or those of several runs to overlay.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("report", "Write the plots of a run or a study as one HTML file that opens offline.") { id };
        var output = Flag.Text("--out", "FILE.html", "The file to write. Default: ID.html, or overlay.html.").AddTo(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            // Any other name is likely a slip, which would put a page over a result or a run file.
            var path = parsed.GetValue(output);
            if (path is not null && Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
            {
                throw new InvalidInputException($"A report is a web page, so '{path}' cannot hold it. End the name in .html.");
            }

            await using var environment = place.Open(parsed);
            string[] ids = [.. parsed.GetValue(id)!.Distinct()];
            var report = await Report.ReadAsync(environment.Runs.Store, ids);
            var file = new OutputFile(path ?? $"{(ids is [var only] ? only : "overlay")}.html");
            file.Write(stream => stream.Write(report));
            Terminal.Note($"Wrote the report to {file.Name}.");
        });
        return command;
    }
}
