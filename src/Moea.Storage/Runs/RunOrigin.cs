using Moea.Engine;

namespace Moea.Storage.Runs;

/// <summary>Where a run came from and where its result should go. None of it reaches the result.</summary>
/// <param name="Folder">The run file's folder on the submitting machine; empty if there was none.</param>
/// <param name="Out">The absolute path that <c>--out</c> named.</param>
/// <param name="Set">The result to write there.</param>
/// <param name="Study">The comparison that the run is a part of.</param>
/// <param name="Store">Where the store folder was at the time; null in a cluster.</param>
/// <param name="RunFile">The absolute path of the run file.</param>
internal sealed record RunOrigin(
    string Folder = "",
    string? Out = null,
    ResultSet Set = ResultSet.Archive,
    string? Study = null,
    string? Store = null,
    string? RunFile = null)
{
    /// <summary>The absolute paths of the tables that the run has reused.</summary>
    public IReadOnlyList<string> Reused { get; init; } = [];

    /// <summary>
    /// The origin for a store that is now at <paramref name="store"/>. Paths that are gone are taken to have moved with it.
    /// </summary>
    public RunOrigin FollowingStoreTo(string store)
    {
        return Store is null ? this : this with
        {
            Folder = Follow(Folder),
            Out = FollowFile(Out),
            RunFile = FollowFile(RunFile),
            Reused = [.. Reused.Select(FollowFile).OfType<string>()],
        };

        string? FollowFile(string? file) =>
            file is null ? null : Path.Combine(Follow(Path.GetDirectoryName(file)!), Path.GetFileName(file));

        string Follow(string folder) =>
            folder.Length == 0 || Directory.Exists(folder) ? folder : Path.GetFullPath(Path.GetRelativePath(Store, folder), store);
    }
}
