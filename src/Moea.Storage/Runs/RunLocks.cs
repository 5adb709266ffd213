using Moea.Storage.Databases;

namespace Moea.Storage.Runs;

/// <summary>
/// The processes that share a store folder are not one cluster, so they settle through files who drives a run. The operating
/// system frees a lock when its process dies, which is how a running run is told from an interrupted one.
/// </summary>
internal sealed class RunLocks(SqliteDatabase database)
{
    /// <summary>
    /// A look by <see cref="IsHeld"/> holds the lock for a moment, so a refusal is believed only after this many tries.
    /// </summary>
    private const int Tries = 10;

    /// <summary>The lease, or null if another process has it.</summary>
    public Task<RunLease?> TryAcquireAsync(string id) => database.ReadAsync<RunLease?>(async () =>
    {
        Directory.CreateDirectory(Path.GetDirectoryName(LockFile(id))!);
        for (var tries = 0; tries < Tries; tries++)
        {
            try
            {
                var file = new FileStream(
                    LockFile(id), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
                File.Delete(PauseFile(id));
                return new FileLease(file, PauseFile(id));
            }
            catch (IOException fault) when (IsLocked(fault))
            {
                await Task.Delay(10);
            }
        }

        return null;
    });

    public bool IsHeld(string id)
    {
        try
        {
            File.OpenHandle(LockFile(id), share: FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return IsLocked(fault);
        }
    }

    public Task RequestPauseAsync(string id) => database.ReadAsync(async () =>
    {
        await File.WriteAllBytesAsync(PauseFile(id), []);
        return true;
    });

    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static bool IsLocked(Exception fault) => fault.HResult is 11 or 35 or unchecked((int)0x80070020);

    private string LockFile(string id) => Path.Combine(database.Location, "locks", $"run-{id}.lock");

    private string PauseFile(string id) => Path.ChangeExtension(LockFile(id), "pause");

    private sealed class FileLease(FileStream file, string pauseFile) : RunLease
    {
        public override bool IsPauseRequested => File.Exists(pauseFile);

        public override void Dispose()
        {
            if (IsPauseRequested)
            {
                File.Delete(pauseFile);
            }

            file.Dispose();
            base.Dispose();
        }
    }
}
