using System.Data.Common;
using System.Globalization;
using Moea.Engine.Evaluators;
using Moea.Engine.Problems;
using Moea.Storage.Databases;
using Moea.Storage.Format;

namespace Moea.Storage.Runs;

/// <summary>A run's costly evaluations, one row each. A failure counts as known only in the round in which it happened.</summary>
internal sealed class StoredEvaluationLog(Database database, RunKey run, int round) : IEvaluationLog
{
    private const int KeysPerQuery = 500;
    private const int RowsPerInsert = 64;

    /// <summary>A row stays here until it is written, so the list is empty exactly when nobody is writing.</summary>
    private readonly List<UnwrittenRow> _unwritten = [];

    /// <summary>The silo whose evaluations are added.</summary>
    public string? Silo { get; init; }

    public async Task<Outcome?[]> FindAsync(IReadOnlyList<EvaluationRequest> requests)
    {
        var known = new Dictionary<Guid, Outcome>();
        foreach (var chunk in requests.Chunk(KeysPerQuery))
        {
            var keys = Numbered(chunk.Select(request => request.Key.ToByteArray()));
            var rows = await database.QueryAsync(
                $"""
                SELECT point_key, payload FROM moea_evaluation
                WHERE owner = @owner AND point_key IN {ListOf(keys)}
                  AND (failed = 0 OR round = @round)
                """,
                row => (Key: new Guid(row.GetFieldValue<byte[]>(0)), Record: Deserialize(row.GetFieldValue<byte[]>(1))),
                [("owner", run.Owner), ("round", round), .. keys]);
            rows.ForEach(row => known[row.Key] = row.Record.Outcome);
        }

        return [.. requests.Select(request => known.GetValueOrDefault(request.Key))];
    }

    /// <summary>Workers tend to finish together, so whatever arrives during one write goes into the next as one statement.</summary>
    public Task AddAsync(EvaluationRequest request, Outcome outcome, TimeSpan duration)
    {
        var record = new EvaluationRecord(request.Island, request.Number, request.Point, outcome, duration.TotalSeconds)
        {
            Started = DateTimeOffset.UtcNow - duration,
            Silo = Silo,
        };
        var row = new UnwrittenRow(ValuesOf(record));
        bool isFirst;
        lock (_unwritten)
        {
            _unwritten.Add(row);
            isFirst = _unwritten.Count == 1;
        }

        if (isFirst)
        {
            _ = WriteAllAsync();
        }

        return row.Task;
    }

    /// <summary>Adds evaluations within the caller's transaction.</summary>
    public async Task AddAsync(DbConnection connection, IEnumerable<EvaluationRecord> records)
    {
        foreach (var chunk in records.Select(ValuesOf).Chunk(RowsPerInsert))
        {
            await InsertAsync(chunk, connection.ExecuteAsync);
        }
    }

    /// <summary>The evaluations that have these numbers on any island.</summary>
    public async Task<List<EvaluationRecord>> ReadNumbersAsync(IEnumerable<long> numbers)
    {
        var records = new List<EvaluationRecord>();
        foreach (var chunk in numbers.Cast<object>().Chunk(KeysPerQuery).Select(Numbered))
        {
            records.AddRange(await ReadAsync($"AND failed IN (0, 1) AND number IN {ListOf(chunk)}", chunk));
        }

        return records;
    }

    public async Task<long[]> FixOrderAsync(int island, long takenBack, long[] arrived)
    {
        var documents = new Documents(database);
        var name = string.Create(CultureInfo.InvariantCulture, $"arrivals/{island}/{takenBack}");
        return await documents.TryAddAsync(run.Owner, name, writer => writer.Write<long>(1, arrived))
            ? arrived
            : (await documents.ReadAsync(run.Owner, name))?.Array<long>(1) ?? arrived;
    }

    /// <summary>Every evaluation, in the order of the islands' own counts.</summary>
    public async Task<List<EvaluationRecord>> ReadAllAsync() => await StreamAsync().ToListAsync();

    /// <summary>The same, a piece at a time.</summary>
    public IAsyncEnumerable<EvaluationRecord> StreamAsync() => StreamAsync(after: 0, stride: 1);

    /// <summary>Those whose numbers lie beyond <paramref name="after"/> and are multiples of <paramref name="stride"/>.</summary>
    public async IAsyncEnumerable<EvaluationRecord> StreamAsync(long after, long stride)
    {
        var numbersPerQuery = 200 * stride;
        var last = (await database.QueryAsync(
            "SELECT coalesce(max(number), 0) FROM moea_evaluation WHERE owner = @owner",
            row => row.GetInt64(0), ("owner", run.Owner)))[0];
        for (var from = after; from < last; from += numbersPerQuery)
        {
            // Naming both values of `failed` lets the index find the range.
            foreach (var record in await ReadAsync(
                "AND failed IN (0, 1) AND number > @from AND number <= @to AND number % @stride = 0 ORDER BY number, island, round",
                ("stride", stride),
                ("from", from),
                ("to", from + numbersPerQuery)))
            {
                yield return record;
            }
        }
    }

    /// <summary>How many evaluations have numbers that are multiples of <paramref name="stride"/>.</summary>
    public async Task<long> CountAsync(long stride = 1) => (await database.QueryAsync(
        "SELECT count(*) FROM moea_evaluation WHERE owner = @owner AND number % @stride = 0",
        row => row.GetInt64(0), ("owner", run.Owner), ("stride", stride)))[0];

    /// <summary>Why the latest failed evaluation failed; null if none has.</summary>
    public async Task<string?> ReadLastFailureAsync() => (await ReadFailuresAsync(1)).FirstOrDefault()?.Outcome.Failure;

    /// <summary>The latest failures, newest first.</summary>
    public Task<List<EvaluationRecord>> ReadFailuresAsync(int count) =>
        ReadAsync("AND failed = 1 ORDER BY round DESC, number DESC, island LIMIT @count", ("count", count));

    /// <summary>The successful evaluations that lie beyond the islands' committed counts.</summary>
    public async Task<IEnumerable<EvaluationRecord>> ReadUncommittedAsync(IReadOnlyList<IslandRecord> islands) =>
        (await ReadAsync(
            "AND failed = 0 AND number > @least ORDER BY number, island", ("least", islands.Min(island => island.Committed))))
        .Where(record => record.Number > islands[record.Island].Committed);

    private static (string Name, object Value)[] Numbered(IEnumerable<object> values) =>
        [.. values.Select((value, i) => (string.Create(CultureInfo.InvariantCulture, $"v{i}"), value))];

    private static string ListOf((string Name, object Value)[] values) =>
        $"({string.Join(", ", values.Select(value => "@" + value.Name))})";

    private static byte[] Serialize(EvaluationRecord record) => Envelope.Serialize(writer =>
    {
        writer.Write(1, record.Island);
        writer.Write(2, record.Number);
        writer.Write<double>(3, record.Point);
        writer.WriteRecord(4, record.Outcome.Save);
        writer.Write(5, record.Seconds);
        if (record.Started is { } started)
        {
            writer.Write(20, started.ToUnixTimeMilliseconds());
        }

        writer.Write(21, record.Silo);
    });

    private static EvaluationRecord Deserialize(byte[] payload)
    {
        var reader = Envelope.Deserialize(payload);
        return new EvaluationRecord(
            reader.Int32(1), reader.Int64(2), reader.Array<double>(3), Outcome.Read(reader.Record(4)), reader.Double(5))
        {
            Started = reader.Has(20) ? DateTimeOffset.FromUnixTimeMilliseconds(reader.Int64(20)) : null,
            Silo = reader.OptionalString(21),
        };
    }

    private Task<List<EvaluationRecord>> ReadAsync(string clauses, params (string, object)[] parameters) => database.QueryAsync(
        "SELECT payload FROM moea_evaluation WHERE owner = @owner " + clauses,
        row => Deserialize(row.GetFieldValue<byte[]>(0)),
        [("owner", run.Owner), .. parameters]);

    private async Task WriteAllAsync()
    {
        for (var isMore = true; isMore;)
        {
            UnwrittenRow[] rows;
            lock (_unwritten)
            {
                rows = [.. _unwritten.Take(RowsPerInsert)];
            }

            Task inserting = InsertAsync(rows.Select(row => row.Values), database.ExecuteAsync);
            await inserting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (_unwritten)
            {
                _unwritten.RemoveRange(0, rows.Length);
                isMore = _unwritten.Count > 0;
            }

            Array.ForEach(rows, row => row.SetFromTask(inserting));
        }
    }

    private object[] ValuesOf(EvaluationRecord record) =>
    [
        run.Owner, EvaluationRequest.KeyOf(record.Point).ToByteArray(), round, record.Number, record.Island,
        record.Outcome.Failure is null ? 0 : 1, Serialize(record),
    ];

    private static Task<int> InsertAsync(IEnumerable<object[]> rows, Func<string, (string, object)[], Task<int>> execute)
    {
        var values = Numbered(rows.SelectMany(row => row));
        var tuples = values.Chunk(rows.First().Length).Select(ListOf);
        return execute(
            $"""
            INSERT INTO moea_evaluation (owner, point_key, round, number, island, failed, payload)
            VALUES {string.Join(", ", tuples)} ON CONFLICT DO NOTHING
            """,
            values);
    }

    private sealed class UnwrittenRow(object[] values) : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public object[] Values => values;
    }
}
