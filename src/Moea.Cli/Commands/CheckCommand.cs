using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Engine;
using Moea.Engine.Evaluators.External;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;

namespace Moea.Cli.Commands;

internal static class CheckCommand
{
    private const int CostlyPoints = 4, CheapPoints = 200, MaxPoints = 10_000;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A run file." };
        var command = new Command("check", "Try a model on a few points, twice and side by side, before a long run.") { file };
        var count = Flag.Whole<int>("--count", "N", $"The number of points. Default: {CostlyPoints}, or {CheapPoints} for formulas.")
            .AddTo(command);
        command.SetAction(async (parsed, _) =>
        {
            var path = parsed.GetValue(file)!;
            var plan = RunFile.Read(path).ToPlan();
            var wanted = Limits.Check(
                "--count", parsed.GetValue(count) ?? (plan.Problem.IsCostly ? CostlyPoints : CheapPoints), 1, MaxPoints);
            foreach (var note in plan.Notes)
            {
                Terminal.Note(note);
            }

            Summary.WarnBeforeStart(plan.Problem);
            Summary.Warn(Doubts.OfVariables(plan.Problem));
            using var interruption = new Interruption();
            var isSound = await CheckAsync(plan, wanted, interruption.Token);
            Terminal.Print(isSound
                ? $"Start the run with: moea run {PlaceFlags.ShellWord(path)}"
                : "Fix this before a long run, and check again.");
            return isSound ? ExitCode.Done : ExitCode.Failed;
        });
        return command;
    }

    private static async Task<bool> CheckAsync(RunPlan plan, int count, CancellationToken cancellation)
    {
        if (plan.Problem.Model is ExternalEvaluation)
        {
            Terminal.Print("The run file is valid. Its evaluator is external, so there is no model to try here.");
            return true;
        }

        // A start point is one that the user expects to work. The others try the rest of the space.
        var problem = plan.Problem;
        double[][] points = [.. plan.StartFrom.Take(1).Concat(ModelCheck.DrawPoints(problem, count)).Take(count)];
        if (points.Length == 0)
        {
            throw new MoeaException(
                "No point was found that meets the constraints on the variables. Check them, or give 'startFrom'.");
        }

        if (problem.Model is not CostlyModel model)
        {
            return CheckView.PrintCheap(problem, points, (await PointEvaluation.RunAsync(problem, points, cancellation)).Failures);
        }

        // A run without `workers` may get more processors than there are here, so its copies must be able to run together.
        var workers = model.Workers ?? Environment.ProcessorCount;
        var together = Math.Min(count, model.Workers ?? Math.Max(2, workers));
        Terminal.Note($"Evaluating {Words.Count(points.Length, "point")} twice, up to {together} at once.");
        return CheckView.Print(plan, await ModelCheck.RunAsync(problem, points, together, cancellation), workers);
    }
}
