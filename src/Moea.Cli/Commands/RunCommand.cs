using System.CommandLine;
using Moea.Cli.Flags;
using Moea.Cli.Presentation;
using Moea.Cli.Running;
using Moea.Engine;
using Moea.Engine.Benchmarks;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Problems;
using Moea.Storage.Runs;

namespace Moea.Cli.Commands;

internal static class RunCommand
{
    private static readonly BenchmarkChoice ExampleProblem = new("zdt3");

    public static Command Create()
    {
        var file = new Argument<string?>("FILE")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "A run file; `moea init` writes one.",
        };
        var command = new Command("run", "Start a run from a run file, flags, or both (flags win). With neither, a demonstration.")
        {
            file,
        };
        var problem = new ProblemFlags(command);
        var algorithm = Flag.List(
            "--algorithm", "A[,B...]", "Dealt to the islands in turn, or portfolio; see `moea algorithms`. Default: auto.")
            .AddTo(command);
        var search = new SearchFlags(command);
        var seed = Flag.Whole<long>("--seed", "N", "The seed, which fixes the result. Default: drawn and printed.").AddTo(command);
        var id = Flag.Text("--id", "NAME", "A name for the run. Default: generated.").AddTo(command);
        var startFrom = Flag.Text("--start-from", "FILE", "Designs to evaluate first, within the budget: an export, or a table.")
            .AddTo(command);
        var reuse = new Option<string[]>("--reuse")
        {
            HelpName = "FILE",
            Description = "A table of earlier evaluations, which are used and never paid for again. May be repeated.",
            Arity = ArgumentArity.OneOrMore,
        }.AddTo(command);
        var result = new ResultFlags(command);
        var attendance = new SessionFlags(command);
        command.SetAction(async (parsed, _) =>
        {
            await using var session = attendance.Open(parsed);
            session.Prepare();
            var path = parsed.GetValue(file);
            var description = problem.Apply(parsed, path is null ? new RunDescription() : Read(path));
            var isDemonstration = path is null && description.Benchmark is null;
            description = description with
            {
                Benchmark = isDemonstration ? ExampleProblem : description.Benchmark,
                Options = search.Apply(parsed, description.Options) with
                {
                    Algorithms = parsed.GetValue(algorithm) is [_, ..] names
                        ? [.. names.Select(name => new AlgorithmChoice(name))]
                        : description.Options.Algorithms,
                    Seed = parsed.GetValue(seed) ?? description.Options.Seed,
                },
                Id = parsed.GetValue(id) ?? description.Id,
                StartFrom = parsed.GetValue(startFrom) ?? description.StartFrom,
                Reuse = parsed.GetValue(reuse) is [_, ..] tables ? tables : description.Reuse,
            };
            var plan = description.ToPlan();
            var target = ResultTarget.Check(
                parsed.GetValue(result.Out) ?? description.Out, parsed.GetValue(result.Set) ?? description.Set);
            target.File?.RefuseToReplace(path, plan.Problem, description.Reuse ?? []);
            Summary.WarnBeforeStart(plan.Problem);
            if (isDemonstration)
            {
                Terminal.Note(
                    "No run file or --problem was given, so this is a demonstration. `moea init` starts a problem of your own.");
            }

            var origin = new RunOrigin(Out: target.FullPath, Set: target.Set, RunFile: path is null ? null : Path.GetFullPath(path))
            {
                Reused = [.. description.Reuse?.Select(table => Path.GetFullPath(Workbooks.SplitPath(table).File)) ?? []],
            };
            return await session.AttendAsync(
                cancellation => session.Runs.SubmitAsync(
                    plan, description.Id, Path.GetFileNameWithoutExtension(path), origin, cancellation),
                target);
        });
        return command;
    }

    private static RunDescription Read(string path) =>
        !File.Exists(path) && BenchmarkCatalog.All.Any(benchmark => benchmark.Name.Equals(path, StringComparison.OrdinalIgnoreCase))
            ? throw new InvalidInputException($"There is no file '{path}'. For the built-in problem, write --problem {path}.")
            : RunFile.Read(path);
}
