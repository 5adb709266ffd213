using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Fronts.Indicators;
using Moea.Silo.Views;
using Moea.Storage.Runs;

namespace Moea.Cli.Commands;

internal static class PickCommand
{
    public static Command Create()
    {
        var id = Flag.RunId(orStudy: false);
        var command = new Command("pick", "Choose one solution of a run: the best weighted compromise, or the knee with no weights.")
        {
            id,
        };
        var weights = Flag.Parsed<double[]?>(
            "--weights",
            "W1,W2...",
            "How much each objective matters, in their order. Units and directions play no part.",
            text => SolutionPicker.ParseWeights(text, "--weights")).AddTo(command);
        var where = new Option<string[]>("--where")
        {
            HelpName = "LIMIT",
            Description = "Choose only among solutions that meet a limit, such as 'mass <= 12' or 'alloy == steel'. May be repeated.",
        }.AddTo(command);
        var json = Flag.Json().AddTo(command);
        var place = new PlaceFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            await using var environment = place.Open(parsed);
            var run = await environment.Runs.Store.ReadAsync(parsed.GetValue(id)!);
            var limits = parsed.GetValue(where) ?? [];
            var row = run.Pick(parsed.GetResult(weights) is null ? null : parsed.GetValue(weights), limits);
            if (limits.Length > 0)
            {
                Terminal.Note(
                    $"Within the limits: {Words.Count(run.RowsWhere(limits).Length)} of "
                    + $"{Words.Count(run.Archive.Members.Count, "solution")}.");
            }

            Summary.Warn(run.Archive.Warnings);
            if (Summary.Warning(run.Record) is { } caveat)
            {
                Terminal.Note(caveat);
            }

            if (parsed.GetValue(json))
            {
                Terminal.Print(JsonText.Write(ResultFile.Row(run.Plan.Problem, run.Archive.Members, row)).TrimEnd());
            }
            else
            {
                Print(run, row);
            }
        });
        return command;
    }

    private static void Print(StoredRun run, int row)
    {
        var (problem, members) = (run.Plan.Problem, run.Archive.Members);
        var (best, worst) = PointSet.Bounds(members.AllObjectives, problem.Objectives.Count);
        Terminal.PrintTable(
        [
            ["OBJECTIVE", "VALUE", "BEST OF FRONT", "WORST"],
            .. problem.Objectives.Select((objective, m) =>
            {
                var range = Words.Range(objective.Flip(best[m]), objective.Flip(worst[m]));
                return new[] { objective.Name, Cells.Number(objective.Flip(members.Objectives(row)[m])), range.First, range.Last };
            }),
        ]);
        Terminal.Print();
        Terminal.PrintTable(
        [
            ["VARIABLE", "VALUE"],
            .. problem.Variables.Select((variable, j) => new[] { variable.Name, variable.Format(members.Variables(row)[j]) }),
        ]);
        if (problem.Constraints.Count > 0)
        {
            Terminal.Print();
            Terminal.PrintTable(
            [
                ["CONSTRAINT", "VALUE", "MET"],
                .. problem.Constraints.Zip(members.Constraints(row).ToArray(), (constraint, value) =>
                    new[] { constraint.Name, Cells.Number(value), constraint.Violation(value) == 0 ? "yes" : "no" }),
            ]);
        }

        if (problem.Outputs.Count > 0)
        {
            Terminal.Print();
            var values = members.Constraints(row)[problem.Constraints.Count..].ToArray();
            Terminal.PrintTable(
                [["OUTPUT", "VALUE"], .. problem.Outputs.Zip(values, (name, value) => new[] { name, Cells.Number(value) })]);
        }
    }
}
