using System.Globalization;
using System.Runtime.CompilerServices;
using Moea.Engine.Core;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Problems;

namespace Moea.Engine.Evaluators.Commands;

/// <summary>A program that reads a point per line and writes an answer per line.</summary>
internal sealed class CommandModel(IReadOnlyList<string> command, TimeSpan? timeout) : ProgramModel(command, timeout)
{
    /// <summary>Whether each copy runs in a folder of its own.</summary>
    public bool Isolate { get; init; }

    /// <summary>
    /// A program may read an unfilled placeholder as 0. It is no error, because a script may fill in such words itself.
    /// </summary>
    public override IEnumerable<string> Warnings(Problem problem) => Command
        .Where(word => word.Split("{{").Skip(1).Select(rest => rest.Split('}', ':')[0].Trim())
            .Intersect(problem.Variables.Select(variable => variable.Name)).Any())
        .Take(1)
        .Select(word => $"The program gets {Quoting.Quote(word)} as it is written, and the point on its standard input. "
            + """To have the placeholders in 'command' filled in, add "templates": {} or 'read' to the evaluator.""");

    public override IEvaluator Start(Problem problem, string folder, int workers) => Start(problem, folder, workers, Unnamed);

    public override IEvaluator Start(Problem problem, string folder, int workers, string runName)
    {
        var launch = Launch.Prepare(Command, Absolute(folder));
        var launcher = new Launcher();
        return Isolate
            ? StartIsolated(problem, launch.Folder, workers, launcher, new WorkFolders(this, folder, runName, except: []))
            : Start(problem, workers, () => launcher.Start(launch), launcher.Dispose);
    }

    public IEvaluator Start(Problem problem, int workers, Func<ChildProcess> startChild, Action? afterLast = null)
    {
        var hasAnswered = new StrongBox<bool>();
        return new WorkerPool(workers, () => new CommandWorker(problem, this, startChild, hasAnswered), afterLast);
    }

    private WorkerPool StartIsolated(Problem problem, string home, int workers, Launcher launcher, WorkFolders folders)
    {
        var hasAnswered = new StrongBox<bool>();
        string[] command = [.. CommandAwayFrom(home)];
        var copies = 0;
        return new WorkerPool(workers, CreateWorker, () =>
        {
            launcher.Dispose();
            folders.Dispose();
        });

        CommandWorker CreateWorker()
        {
            var own = folders.Create(string.Create(CultureInfo.InvariantCulture, $"copy-{Interlocked.Increment(ref copies)}"));
            return new CommandWorker(problem, this, () => launcher.Start(Launch.Prepare(command, own)), hasAnswered);
        }
    }
}
