using System.Globalization;

namespace Moea.Engine.Evaluators.Workers;

/// <summary>
/// The private folders of one started model, each with a copy of the run's files. They lie in moea-work/NAME beside the run file,
/// or in a temporary folder on a cluster's silo and where the run file's folder cannot be written.
/// </summary>
internal sealed class WorkFolders : IDisposable
{
    public const string Name = "moea-work";

    /// <summary>How many folders of failed evaluations stay, unless all folders do.</summary>
    public const int KeptFailures = 20;

    private const string FailedEnding = "-failed";

    /// <summary>How many processes may work under one name at once.</summary>
    private const int MaxNamesakes = 50;

    private readonly string _source;
    private readonly string[] _files;
    private readonly string _root;
    private readonly FileStream? _claim;
    private readonly HashSet<string> _inUse = [];
    private readonly List<string> _failed;

    /// <param name="model">Names the files.</param>
    /// <param name="folder">Where they are.</param>
    /// <param name="runName">The run's name.</param>
    /// <param name="except">Files that are not copied.</param>
    public WorkFolders(UserCodeModel model, string folder, string runName, IEnumerable<string> except)
    {
        _source = Path.GetFullPath(folder.Length == 0 ? "." : folder);
        var skipped = except.Select(file => Path.GetFullPath(file, _source)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        _files = [.. model.FilesIn(folder).Where(file => !skipped.Contains(Path.GetFullPath(file, _source)))];
        _claim = folder.Length > 0 && folder == model.Folder ? Claim(Path.Join(_source, Name, runName)) : null;
        _root = Path.GetDirectoryName(_claim?.Name) ?? Guard(() => Directory.CreateTempSubdirectory($"{Name}-{runName}-").FullName);
        _failed = [.. Directory.EnumerateDirectories(_root, "*" + FailedEnding).OrderBy(Directory.GetLastWriteTimeUtc)];
    }

    public bool IsTemporary => _claim is null;

    /// <summary>Whether a folder that an earlier process left is renamed, rather than removed, when its name is needed.</summary>
    public bool KeepsEarlier { get; init; }

    /// <summary>Runs a step that writes to the folders. No point can be blamed for its failure.</summary>
    public static T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new MoeaException(
                $"The evaluator's working folder cannot be used: {fault.Message} Check the free space and the permissions there.");
        }
    }

    /// <summary>Makes a folder that holds the run's files and nothing else, in place of any that an earlier process left.</summary>
    public string Create(string name) => Guard(() =>
    {
        var path = Path.Join(_root, name);
        lock (_inUse)
        {
            while (!_inUse.Add(path))
            {
                path += "+";
            }
        }

        // What cannot be removed, as on Windows while another program has a file open, must not be taken for new output.
        if (!TryVacate(path))
        {
            return Create(name);
        }

        Directory.CreateDirectory(path);
        foreach (var file in _files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Join(path, file))!);
            var copy = new FileInfo(Path.Join(_source, file)).CopyTo(Path.Join(path, file), overwrite: true);
            if (OperatingSystem.IsWindows())
            {
                // Windows would refuse to remove the folder.
                copy.IsReadOnly = false;
            }
        }

        return path;
    });

    public void Remove(string path)
    {
        TryDelete(path);
        Keep(path);
    }

    public void Keep(string path)
    {
        lock (_inUse)
        {
            _inUse.Remove(path);
        }
    }

    /// <summary>Marks a folder as that of a failure, and removes the oldest of those beyond <paramref name="most"/>.</summary>
    /// <returns>Its new path.</returns>
    public string KeepAsFailed(string path, int most)
    {
        var kept = path + FailedEnding;
        lock (_failed)
        {
            try
            {
                TryVacate(kept);
                Directory.Move(path, kept);
                _failed.Remove(kept);
                _failed.Add(kept);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                kept = path;
            }

            for (; _failed.Count > most; _failed.RemoveAt(0))
            {
                TryDelete(_failed[0]);
            }
        }

        Keep(path);
        return kept;
    }

    /// <summary>Removes all but the kept folders.</summary>
    public void Dispose()
    {
        lock (_inUse)
        {
            _inUse.RemoveWhere(TryDelete);
        }

        _claim?.Dispose();
        if (TryDelete(_root, recursive: false) && _claim is not null)
        {
            TryDelete(Path.GetDirectoryName(_root)!, recursive: false);
        }
    }

    /// <summary>Locks the folder, or the first of NAME-2, NAME-3 and so on that is free. Null if none can be written.</summary>
    private static FileStream? Claim(string root)
    {
        for (var namesake = 1; namesake <= MaxNamesakes; namesake++)
        {
            try
            {
                var path = namesake == 1 ? root : string.Create(CultureInfo.InvariantCulture, $"{root}-{namesake}");
                var mark = Path.Join(Directory.CreateDirectory(path).FullName, ".in-use");
                return new FileStream(mark, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // Another process has it, or the folder cannot be written.
            }
        }

        return null;
    }

    private bool TryVacate(string path)
    {
        if (!KeepsEarlier || !Directory.Exists(path))
        {
            return TryDelete(path);
        }

        try
        {
            Directory.Move(path, Enumerable.Range(1, int.MaxValue)
                .Select(count => string.Create(CultureInfo.InvariantCulture, $"{path}-earlier-{count}"))
                .First(name => !Path.Exists(name)));
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool TryDelete(string path) => TryDelete(path, recursive: true);

    private static bool TryDelete(string path, bool recursive)
    {
        try
        {
            if (Directory.Exists(path))
            {
                Directory.Delete(path, recursive);
            }

            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
