using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Client;
using Moea.Client.External;
using Moea.Engine;
using Moea.Engine.Formats.Tables;
using Moea.Storage.Runs;

namespace Moea.Cli.Commands;

internal static class TellCommand
{
    public static Command Create()
    {
        var id = Flag.RunId(orStudy: false);
        var file = new Argument<string>("FILE")
        {
            Description = "A table with a column 'evaluation' and the values, or - for standard input. Empty or nan is a failure.",
        };
        var command = new Command("tell", "Hand in the values of points that `moea ask` gave.") { id, file };
        var json = Flag.Json().AddTo(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            await using var environment = place.Open(parsed);
            var told = await TellAsync(environment.Runs, parsed.GetValue(id)!, parsed.GetValue(file)!);
            var run = told.Run;
            Terminal.Note(
                $"Took {Words.Count(told.Taken, "evaluation")}{(told.Failed > 0 ? $", {Words.Count(told.Failed)} as failed" : "")}"
                + $"{(told.Repeated > 0 ? $"; {Words.Count(told.Repeated)} had been told before" : "")}. "
                + $"Run {run.Id} has {StatusView.Spent(run)}.");
            if (parsed.GetValue(json))
            {
                StatusView.PrintJson(await environment.Runs.GetAsync(run.Id));
            }

            return await ConcludeAsync(environment.Runs, told, parsed.GetValue(json), place.Suffix(parsed));
        });
        return command;
    }

    private static async Task<Told> TellAsync(RunManager runs, string id, string path)
    {
        const string Input = "standard input";
        try
        {
            return await runs.External.TellAsync(id, problem =>
            {
                if (path != "-")
                {
                    return TellTable.Read(path, problem);
                }

                using var bytes = new MemoryStream();
                Console.OpenStandardInput().CopyTo(bytes);
                return TellTable.Parse(TextFile.Decode(bytes.ToArray(), Input, problem.Names), Input, problem);
            });
        }
        catch (InvalidInputException refusal) when (refusal.Key != RunStore.MissingRun)
        {
            throw new InvalidInputException($"{refusal.Message} Nothing was taken.", refusal);
        }
    }

    private static async Task<int> ConcludeAsync(RunManager runs, Told told, bool isJson, string placeFlags)
    {
        var run = told.Run;
        switch (run.Phase)
        {
            case RunPhase.Completed:
                // A repeated tell writes the result only if the first did not get that far.
                var owed = runs.IsCluster ? null : runs.Store.OriginOf(run).Out;
                owed = told.Taken > 0 || !File.Exists(owed) ? owed : null;
                await RunSession.PresentResultAsync(runs.Store, run, TargetOf(owed, run), isJson, placeFlags);
                return ExitCode.Done;
            case RunPhase.Failed:
                Terminal.Error($"Run {run.Id} has failed. {run.Error}");
                return ExitCode.Failed;
            case RunPhase.Paused:
                Terminal.Note(
                    $"It is paused, and hands out no points. `moea status` has its events. "
                    + $"Go on with:\n  moea resume {run.Id}{placeFlags}");
                return ExitCode.Done;
            default:
                return ExitCode.Done;
        }
    }

    /// <summary>The values are saved by now, so a result file that can no longer be written is no bad input.</summary>
    private static ResultTarget TargetOf(string? path, RunRecord run)
    {
        try
        {
            return ResultTarget.Check(path, run.Origin.Set);
        }
        catch (InvalidInputException fault)
        {
            throw new MoeaException($"{fault.Message} The run is completed, and `moea export {run.Id}` gives its result.", fault);
        }
    }
}
