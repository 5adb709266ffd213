using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Engine;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Formats.Tables;

namespace Moea.Cli.Commands;

internal static class EvaluateCommand
{
    private const int MaxFailuresShown = 10;

    public static Command Create()
    {
        var file = new Argument<string?>("FILE")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "A run file, unless --problem is given.",
        };
        var command = new Command("evaluate", "Print a problem's values at given points, as CSV, to try a model.") { file };
        var points = Flag.Text("--points", "FILE", "A table with one point on each row, with or without a header.").AddTo(command);
        var output = Flag.Text("--out", "FILE", "Write the values to a .csv or .xlsx file instead.").AddTo(command);
        var flags = new ProblemFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            var path = parsed.GetValue(file);
            var description = flags.Apply(parsed, path is null ? new RunDescription() : RunFile.Read(path));
            var problem = description.ToProblem();
            var table = parsed.GetValue(points)
                ?? throw new InvalidInputException("Say where to evaluate: give a table with --points FILE.");
            var given = PointFile.Read(table, problem);
            var target = ResultTarget.CheckTable(parsed.GetValue(output));
            target.File?.RefuseToReplace(path, problem, [table, .. description.Reuse ?? []]);
            Summary.WarnBeforeStart(problem);

            using var interruption = new Interruption();
            var (solutions, failures) = await PointEvaluation.RunAsync(problem, given, interruption.Token);
            target.Write(stream => ResultFile.WriteCsv(stream, problem, solutions));
            target.Confirm(Words.Count(solutions.Count, "point"));
            Report(failures);
        });
        return command;
    }

    private static void Report(string?[] failures)
    {
        var failed = failures.Index().Where(point => point.Item is not null).ToList();
        foreach (var (index, reason) in failed.Take(MaxFailuresShown))
        {
            Terminal.Note($"Point {index + 1} failed. {reason}");
        }

        if (failed.Count == failures.Length)
        {
            throw new MoeaException("No point could be evaluated. Fix the model, or try other points.");
        }

        if (failed.Count > 0)
        {
            Terminal.Note($"{Words.Count(failed.Count)} of {Words.Count(failures.Length, "point")} failed; their values are NaN.");
        }
    }
}
