using Moea.Engine.Core;
using Moea.Engine.Problems;

namespace Moea.Engine.Evaluators.Workers;

/// <summary>A model that lives in files beside the run file: a command or a plug-in.</summary>
internal abstract class UserCodeModel : CostlyModel
{
    public const int DefaultRetries = 1;

    /// <summary>The beginnings of names that no model needs.</summary>
    private static readonly string[] Irrelevant = [WorkFolders.Name, ".moea", ".git", ".svn", ".hg", ".vs", ".DS_Store"];

    /// <summary>How often a point is tried again after a crash, a time-out or an exception. NaN is an answer, and is not.</summary>
    public int Retries { get; init; } = DefaultRetries;

    /// <summary>The files and folders that the run file lists under <c>files</c>.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <exception cref="InvalidInputException">A file is missing, or lies outside the run file's folder.</exception>
    public sealed override IReadOnlyList<string> ListFiles() => Folder.Length == 0
        ? []
        : [.. Files.Concat(ImpliedFiles()).SelectMany(Expand).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The run's files in <paramref name="folder"/>, which is the run file's or holds those that have travelled.</summary>
    public IReadOnlyList<string> FilesIn(string folder) => folder.Length == 0 ? []
        : folder == Folder ? [.. Files.Concat(ImpliedFiles().Where(file => !IsOutside(file))).SelectMany(Expand).Distinct()]
        : [.. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(folder, file))];

    /// <summary>The absolute paths that the run file names one by one. A listed folder may also hold results.</summary>
    public IEnumerable<string> NamedFiles() =>
        Folder.Length == 0 ? [] : Files.Concat(ImpliedFiles()).Select(file => Path.GetFullPath(file, Folder));

    /// <summary>Notes on what the user may expect the model to be given, and that it is not. This reads the run's files.</summary>
    public virtual IEnumerable<string> Omissions(Problem problem)
    {
        string[] skipped = Folder.Length == 0 ? [] : [.. Files.SelectMany(SkippedIn).Except(Files).Order(StringComparer.Ordinal)];
        return skipped.Length == 0 ? [] :
        [
            $"Hidden files and links to folders are not copied with their folder: {Quoting.List(skipped)}. "
            + "If the model needs one in its working folder or on a cluster, list it under 'files' too.",
        ];
    }

    /// <summary>The files that the model is known to need, without being listed.</summary>
    protected abstract IEnumerable<string> ImpliedFiles();

    /// <summary>The absolute path of a folder. A run that came with none works in the current one.</summary>
    protected static string Absolute(string folder) => Path.GetFullPath(folder.Length == 0 ? "." : folder);

    /// <summary>Whether a relative path leads out of the run file's folder.</summary>
    protected bool IsOutside(string path) => Relative(Path.GetFullPath(path, Absolute(Folder))).Split('/')[0] == "..";

    /// <summary>
    /// Hidden entries hold stores and version control, and Windows does not count a leading dot as hidden. Links to folders are not
    /// followed, since they can form a loop.
    /// </summary>
    private static bool IsCopied(FileSystemInfo entry) => entry is FileInfo or { LinkTarget: null }
        && !entry.Attributes.HasFlag(FileAttributes.Hidden) && entry.Name != WorkFolders.Name && !entry.Name.StartsWith('.');

    private IEnumerable<string> Expand(string entry)
    {
        var path = Path.GetFullPath(entry, Folder);
        if (Path.IsPathRooted(entry) || IsOutside(entry))
        {
            throw Refusal(entry, "only files in the run file's folder can. Move it there, and give its relative path");
        }

        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [Relative(path)]
                : throw Refusal(entry, $"it is not in {Folder}. Put it there, or correct its name");
        }

        return new DirectoryInfo(path).EnumerateFileSystemInfos().Where(IsCopied)
            .SelectMany(child => Expand(Relative(child.FullName)));
    }

    private IEnumerable<string> SkippedIn(string entry) =>
        new DirectoryInfo(Path.GetFullPath(entry, Folder)) is { Exists: true } folder
            ? folder.EnumerateFileSystemInfos()
                .Where(child => !Irrelevant.Any(name => child.Name.StartsWith(name, StringComparison.Ordinal)))
                .SelectMany(child => IsCopied(child) ? SkippedIn(child.FullName) : [Relative(child.FullName)])
            : [];

    private string Relative(string path) => Path.GetRelativePath(Absolute(Folder), path).Replace(Path.DirectorySeparatorChar, '/');

    private static InvalidInputException Refusal(string entry, string reason) =>
        new($"{Quoting.Quote(entry)} cannot travel with the run: {reason}.") { Key = "files" };
}
