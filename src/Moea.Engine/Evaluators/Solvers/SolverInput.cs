using Moea.Engine.Core;
using Moea.Engine.Evaluators.Commands;
using Moea.Engine.Problems;

namespace Moea.Engine.Evaluators.Solvers;

/// <summary>What a solver is given for a point: its filled-in templates, its command, or else a line of standard input.</summary>
internal sealed class SolverInput
{
    private const int MaxTemplateMegabytes = 256;

    private readonly Problem _problem;
    private readonly Template[] _command;
    private readonly (string Target, string Source, Template Template)[] _files;

    /// <param name="problem">Has the variables.</param>
    /// <param name="model">Names the templates.</param>
    /// <param name="home">The absolute path of the folder with the run's files.</param>
    /// <exception cref="InvalidInputException">A template is missing, or a placeholder is wrong or missing.</exception>
    public SolverInput(Problem problem, FileSolverModel model, string home)
    {
        _problem = problem;
        _command = [.. model.CommandAwayFrom(home).Select(word => Template.OfWord(word, problem.Variables))];
        _files =
        [
            .. from entry in model.Templates
               let path = Path.GetFullPath(entry.Source, home)
               select (entry.Target, path, Template.Read(Load(path), entry.Source, problem.Variables)),
        ];

        var shown = _command.Concat(_files.Select(file => file.Template)).SelectMany(template => template.Variables).ToHashSet();
        UsesStandardInput = shown.Count == 0 && _files.Length == 0;
        Unseen = UsesStandardInput ? [] : Outside(shown);
        shown.UnionWith(problem.Formulas?.UsedVariables ?? Enumerable.Empty<int>());
        var unused = Outside(shown);
        if (UsesStandardInput)
        {
            RefuseSpacedLabels(problem);
        }
        else if (unused is [var first, ..])
        {
            throw new InvalidInputException(
                $"There is no placeholder for {Quoting.List(unused.Select(variable => Quoting.Quote(variable.Name)))}, so the solver "
                + $"would never see {(unused.Count == 1 ? "it" : "them")}. Write {{{{{first.Name}}}}} in a template or in 'command', "
                + "or remove the variable.")
            { Key = "templates" };
        }

        List<Variable> Outside(HashSet<int> known) =>
            [.. problem.Variables.Where((variable, j) => !known.Contains(j) && variable.Min < variable.Max)];
    }

    /// <summary>The variables that only formulas use.</summary>
    public IReadOnlyList<Variable> Unseen { get; }

    /// <summary>With no template and no variable in its command, the solver reads the point as in the line protocol.</summary>
    public bool UsesStandardInput { get; }

    public byte[] StandardInput(double[] point) => UsesStandardInput ? Protocol.Request(_problem, point) : [];

    /// <summary>Writes the point's files into its folder.</summary>
    /// <returns>How to start the solver there.</returns>
    public Launch Write(string folder, double[] point, long number)
    {
        foreach (var (target, source, template) in _files)
        {
            var path = Path.Join(folder, FileSolverModel.Numbered(target, number));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes(path, template.Fill(point, number));
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) | (File.GetUnixFileMode(source) & UnixFileMode.UserExecute));
            }
        }

        return Launch.Prepare([.. _command.Select(word => word.FillWord(point, number))], folder);
    }

    private static void RefuseSpacedLabels(Problem problem)
    {
        var labels = problem.Variables.SelectMany(variable => variable.Choices);
        if (labels.FirstOrDefault(label => label.Any(char.IsWhiteSpace)) is { } bad)
        {
            throw new InvalidInputException(
                $"The label {Quoting.Quote(bad)} has whitespace, which separates the values on standard input. "
                + "Use _ in its place, or give the variables to the solver through placeholders.");
        }
    }

    private static byte[] Load(string path)
    {
        try
        {
            return new FileInfo(path).Length <= MaxTemplateMegabytes << 20
                ? File.ReadAllBytes(path)
                : throw Refusal($"is larger than {MaxTemplateMegabytes} MB. Move what never changes into a file under 'files'.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Refusal(File.Exists(path)
                ? $"cannot be read: {fault.Message} Check its permissions."
                : "does not exist. In 'templates', the key is the file to write, and the value is its template.");
        }

        InvalidInputException Refusal(string reason) => new($"The template {path} {reason}") { Key = "templates" };
    }
}
