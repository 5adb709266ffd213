using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Evaluators.Commands;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Problems;

namespace Moea.Engine.Evaluators.Solvers;

/// <summary>Which evaluations' folders stay.</summary>
internal enum Keep
{
    Failed,
    All,
    None,
}

/// <summary>A program that runs once for each point, in a new folder with the run's files and the filled-in templates.</summary>
internal sealed class FileSolverModel(IReadOnlyList<string> command, TimeSpan? timeout) : ProgramModel(command, timeout)
{
    /// <summary>The files to write, relative to the evaluation's folder, with their templates.</summary>
    public IReadOnlyList<(string Target, string Source)> Templates { get; init; } = [];

    /// <summary>Where each value stands. With none, the program prints one line of answer.</summary>
    public IReadOnlyList<Reading> Readings { get; init; } = [];

    public Keep Keep { get; init; }

    /// <summary>A file's name for one evaluation.</summary>
    public static string Numbered(string file, long number) =>
        file.Replace("{{" + Template.EvaluationName + "}}", number.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal);

    /// <summary>Reads the templates, so that a fault in them shows before there is a run.</summary>
    /// <exception cref="InvalidInputException">A file is missing, or a placeholder is wrong or missing.</exception>
    public void Verify(Problem problem)
    {
        _ = new SolverInput(problem, this, Absolute(Folder));
        FilesIn(Folder);
    }

    public override IEnumerable<string> Omissions(Problem problem) =>
        new SolverInput(problem, this, Absolute(Folder)).Unseen is [_, ..] unseen
            ? base.Omissions(problem).Append(
                $"The solver is not given {Quoting.List(unseen.Select(variable => Quoting.Quote(variable.Name)))}, which only "
                + "formulas use. If its results should depend on that, add a placeholder.")
            : base.Omissions(problem);

    public override IEvaluator Start(Problem problem, string folder, int workers) => Start(problem, folder, workers, Unnamed);

    public override IEvaluator Start(Problem problem, string folder, int workers, string runName)
    {
        var input = new SolverInput(problem, this, Absolute(folder));
        var output = new SolverOutput(problem, this);
        if (!Command[0].Contains("{{", StringComparison.Ordinal) && !Templates.Any(file => IsSame(file.Target, Command[0])))
        {
            Launch.Prepare(Command, Absolute(folder));
        }

        // An output file from a run by hand must not be copied, or it would be read when the solver writes none.
        var written = Templates.Select(file => file.Target).Concat(Readings.Select(reading => reading.File).OfType<string>());
        var folders = new WorkFolders(this, folder, runName, except: written) { KeepsEarlier = Keep == Keep.All };
        var launcher = new Launcher();
        return new WorkerPool(workers, () => new SolverWorker(problem, this, input, output, folders, launcher), () =>
        {
            launcher.Dispose();
            folders.Dispose();
        });
    }

    protected override IEnumerable<string> ImpliedFiles() => base.ImpliedFiles()
        .Where(word => !Templates.Any(file => IsSame(file.Target, word)) && !Readings.Any(reading => IsSame(reading.File, word)))
        .Concat(Templates.Select(file => file.Source).Where(source => !Path.IsPathRooted(source)));

    private static bool IsSame(string? file, string word) => Path.GetFullPath(file ?? "/") == Path.GetFullPath("./" + word);
}
