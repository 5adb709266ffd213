using Moea.Engine;
using Moea.Engine.Core;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Islands.Runs;
using Moea.Storage.Databases;
using Moea.Storage.Format;
using Moea.Storage.Studies;

namespace Moea.Storage.Runs;

/// <summary>
/// The runs of one database, as their grains last saved them. Reading needs no silo and never disturbs a run; the grains' own
/// writes go through Orleans.
/// </summary>
internal sealed class RunStore(Database database)
{
    /// <summary>The <see cref="InvalidInputException.Key"/> of the refusal of an unknown id.</summary>
    public const string MissingRun = "missing run";

    private const string Specification = "specification";
    private const string Files = "files";

    public Database Database => database;

    public Documents Documents { get; } = new(database);

    /// <summary>Null in a cluster.</summary>
    public RunLocks? Locks { get; } = database is SqliteDatabase folder ? new RunLocks(folder) : null;

    /// <summary>Every run, oldest first. One that cannot be read is listed as failed, with the reason.</summary>
    public async Task<IReadOnlyList<RunRecord>> ListAsync()
    {
        var runs = new List<RunRecord>();
        foreach (var run in await ListRecordsAsync())
        {
            // No list shows the solutions of a study's runs.
            runs.Add(run.Origin.Study is null ? await CountSolutionsAsync(run) : run);
        }

        return runs;
    }

    /// <summary>The same with the solutions of the last checkpoints, which reads no log.</summary>
    public async Task<IReadOnlyList<RunRecord>> ListRecordsAsync()
    {
        var runs = new List<RunRecord>();
        foreach (var (key, payload) in await ReadStatesAsync("state_name = 'run'"))
        {
            runs.Add(await ObserveAsync(DeserializeOrExplain(RunKey.IdOf(key), payload)));
        }

        return [.. runs.OrderBy(run => run.Created).ThenBy(run => run.Id, StringComparer.Ordinal)];
    }

    /// <summary>The run as <see cref="ListAsync"/> would show it, or null if there is none.</summary>
    public async Task<RunRecord?> FindAsync(string id) =>
        await ReadRecordAsync(id) is { } payload ? await ObserveAsync(DeserializeOrExplain(id, payload)) : null;

    /// <summary>The run's record, showing it as interrupted if it is stored as running but has no driver.</summary>
    /// <exception cref="InvalidInputException">There is no such run.</exception>
    public async Task<RunRecord> GetAsync(string id) =>
        await ObserveAsync(RunRecordFormat.Deserialize(await ReadRecordAsync(id) ?? throw await NotFoundAsync(id)));

    /// <summary>The record with the number of solutions that the result has now, which may be ahead of the checkpoint.</summary>
    public async Task<RunRecord> CountSolutionsAsync(RunRecord run)
    {
        try
        {
            return run.IsAheadOfCheckpoint && (await ReadAsync(run.Id)).Record is var read
                ? run with { ArchiveSize = read.ArchiveSize, IsFeasible = read.IsFeasible }
                : run;
        }
        catch (MoeaException)
        {
            // A run that is damaged, or has just been deleted, is no reason to withhold a list. Opening it shows the fault.
            return run;
        }
    }

    /// <summary>The run with its results, from one committed checkpoint.</summary>
    public async Task<StoredRun> ReadAsync(string id, bool withIslands = false)
    {
        var (from, to) = RunKey.RangeOf(id);
        var parts = withIslands ? "'archive', 'island'" : "'archive'";

        // One statement sees one moment: between two, the snapshots of the record's epoch could be replaced.
        var rows = !RunKey.IsValidId(id) ? [] : await ReadStatesAsync(
            $"(state_name = 'run' AND grain_key = @key) OR (state_name IN ({parts}) AND grain_key > @from AND grain_key < @to)",
            ("key", RunKey.Of(id)),
            ("from", from),
            ("to", to));
        var record = RunRecordFormat.Deserialize(rows.GetValueOrDefault(RunKey.Of(id)) ?? throw await NotFoundAsync(id));
        var logged = !record.IsAheadOfCheckpoint ? []
            : record.ArchiveCoversLog ? await LogOf(record).ReadUncommittedAsync(record.Islands)
            : await LogOf(record).ReadAllAsync();
        var isInterrupted = (await ObserveAsync(record)).Phase is RunPhase.Interrupted;
        var observed = record with { Phase = isInterrupted ? RunPhase.Interrupted : record.Phase };
        return new StoredRun(
            observed, await ReadPlanAsync(record), key => Checkpoints.Deserialize(rows.GetValueOrDefault(key)), logged);
    }

    public RunOrigin OriginOf(RunRecord run) => run.Origin.FollowingStoreTo(database.Location);

    public StoredEvaluationLog LogOf(RunRecord run) => new(database, run.Key, run.Round);

    public Task WriteSpecificationAsync(RunKey run, RunPlan plan) =>
        Documents.WriteAsync(run.Owner, Specification, writer => writer.Write(1, RunFile.Write(plan)));

    /// <summary>The stored specification, under the budget and time limit now in force.</summary>
    public async Task<RunPlan> ReadPlanAsync(RunRecord run)
    {
        var document = await Documents.ReadAsync(run.Key.Owner, Specification)
            ?? throw new DamagedStateException("its specification is missing");
        return RunFile.ReadPlan(document.String(1), OriginOf(run).Folder) with { Evaluations = run.Budget, MaxTime = run.MaxTime };
    }

    /// <summary>Keeps the zip archive of the files that travel with a run.</summary>
    public Task WriteFilesAsync(RunKey run, byte[] zip) =>
        Documents.WriteAsync(run.Owner, Files, writer => writer.Write<byte>(1, zip));

    public async Task<byte[]?> ReadFilesAsync(RunKey run) => (await Documents.ReadAsync(run.Owner, Files))?.Array<byte>(1);

    /// <summary>The right to drive a run, or null if another process of this store has it.</summary>
    public async Task<RunLease?> TryAcquireAsync(string id) => Locks is null ? new RunLease() : await Locks.TryAcquireAsync(id);

    /// <summary>
    /// Marks an unfinished run that nobody seems to drive as stopped. It goes by the row's version as a grain does, so a driver
    /// that is there after all loses no checkpoint, and stops.
    /// </summary>
    public async Task StopUndrivenAsync(string id, RunPhase phase, string? error = null)
    {
        const string Row = "state_name = 'run' AND grain_key = @key";
        (string, object) key = ("key", RunKey.Of(id));
        var changed = 0;
        while (changed == 0)
        {
            var rows = await database.QueryAsync(
                $"SELECT payload, version FROM moea_state WHERE payload IS NOT NULL AND {Row}",
                row => (Run: DeserializeOrExplain(id, row.GetFieldValue<byte[]>(0)), Version: row.GetInt32(1)),
                key);
            if (rows is not [({ Phase: RunPhase.Running or RunPhase.Interrupted } run, var version)] || run.Phase == phase)
            {
                return;
            }

            changed = await database.ExecuteAsync(
                $"UPDATE moea_state SET payload = @payload, version = version + 1 WHERE {Row} AND version = @version",
                ("payload", (run with { Phase = phase, Error = error }).Serialize()),
                ("version", version),
                key);
        }
    }

    /// <summary>Removes all of a run that nobody drives, readable or not.</summary>
    public async Task DeleteAsync(string id)
    {
        // A long log goes in pieces, so that no statement times out or holds up the other runs.
        const string SomeEvaluations = """
            DELETE FROM moea_evaluation WHERE (owner, point_key, round) IN
              (SELECT owner, point_key, round FROM moea_evaluation WHERE owner > @from AND owner < @to LIMIT 20000)
            """;
        var (from, to) = RunKey.RangeOf(id);
        while (await database.ExecuteAsync(SomeEvaluations, ("from", from), ("to", to)) > 0)
        {
        }

        await database.ExecuteAsync(
            """
            DELETE FROM moea_state WHERE state_name = 'run' AND grain_key = @key;
            DELETE FROM moea_state WHERE state_name IN ('archive', 'island') AND grain_key > @from AND grain_key < @to;
            DELETE FROM moea_document WHERE owner > @from AND owner < @to
            """,
            ("key", RunKey.Of(id)),
            ("from", from),
            ("to", to));
    }

    public async Task<InvalidInputException> NotFoundAsync(string id)
    {
        if (await new StudyStore(this).FindAsync(id) is not null)
        {
            return InvalidInputException.At(MissingRun, $"'{id}' is a study, not a run. `moea export {id}` gives its table.");
        }

        var known = (await ReadStatesAsync("state_name = 'run'")).Keys.Select(RunKey.IdOf).Order(StringComparer.Ordinal);
        return new InvalidInputException(
            $"There is no run '{id}' in {database.Location}.{Spelling.Suggest(id, known)} `moea list` shows the runs there.")
        { Key = MissingRun };
    }

    private static RunRecord DeserializeOrExplain(string id, byte[] payload)
    {
        try
        {
            return RunRecordFormat.Deserialize(payload);
        }
        catch (MoeaException fault)
        {
            return RunRecord.Unreadable(id, fault.Message);
        }
    }

    private async Task<RunRecord> ObserveAsync(RunRecord run)
    {
        if (run.Phase != RunPhase.Running || run.IsExternal
            || (Locks?.IsHeld(run.Id)
                ?? (database is not PostgresDatabase cluster || (await cluster.LiveSiloAddressesAsync()).Count > 0)))
        {
            return run;
        }

        // The driver may have finished and left since the record was read.
        var latest = await ReadRecordAsync(run.Id) is { } payload ? RunRecordFormat.Deserialize(payload) : run;
        return latest.Phase == RunPhase.Running && latest.Attempt == run.Attempt
            ? latest with { Phase = RunPhase.Interrupted }
            : latest;
    }

    private async Task<byte[]?> ReadRecordAsync(string id) => RunKey.IsValidId(id)
        ? (await ReadStatesAsync("state_name = 'run' AND grain_key = @key", ("key", RunKey.Of(id)))).Values.SingleOrDefault()
        : null;

    private async Task<Dictionary<string, byte[]>> ReadStatesAsync(string condition, params (string, object)[] parameters) =>
        !await database.ExistsAsync() ? [] : (await database.QueryAsync(
            $"SELECT grain_key, payload FROM moea_state WHERE payload IS NOT NULL AND ({condition})",
            row => (row.GetString(0), row.GetFieldValue<byte[]>(1)),
            parameters)).ToDictionary();
}
