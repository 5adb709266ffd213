using System.Globalization;
using Moea.Engine.Evaluation;
using Moea.Storage.Databases;
using Moea.Storage.Format;

namespace Moea.Storage.Runs;

/// <summary>A run's costly evaluations, one row each. A failure counts as known only in the round in which it happened.</summary>
internal sealed class StoredEvaluationLog(Database database, RunKey run, int round) : IEvaluationLog
{
    private const int KeysPerQuery = 500;

    public async Task<Outcome?[]> FindAsync(IReadOnlyList<EvaluationRequest> requests)
    {
        var known = new Dictionary<Guid, Outcome>();
        foreach (var chunk in requests.Chunk(KeysPerQuery))
        {
            (string Name, object Value)[] keys =
                [.. chunk.Select((request, i) => (string.Create(CultureInfo.InvariantCulture, $"k{i}"), request.Key.ToByteArray()))];
            var rows = await database.QueryAsync(
                $"""
                SELECT point_key, payload FROM moea_evaluation
                WHERE owner = @owner AND point_key IN ({string.Join(", ", keys.Select(key => "@" + key.Name))})
                  AND (failed = 0 OR round = @round)
                """,
                row => (Key: new Guid(row.GetFieldValue<byte[]>(0)), Record: Open(row.GetFieldValue<byte[]>(1))),
                [("owner", run.Owner), ("round", round), .. keys]);
            rows.ForEach(row => known[row.Key] = row.Record.Outcome);
        }

        return [.. requests.Select(request => known.GetValueOrDefault(request.Key))];
    }

    public Task AddAsync(EvaluationRequest request, Outcome outcome, TimeSpan duration) => database.ExecuteAsync(
        """
        INSERT INTO moea_evaluation (owner, point_key, round, number, island, failed, payload)
        VALUES (@owner, @key, @round, @number, @island, @failed, @payload) ON CONFLICT DO NOTHING
        """,
        ("owner", run.Owner),
        ("key", request.Key.ToByteArray()),
        ("round", round),
        ("number", request.Number),
        ("island", request.Island),
        ("failed", outcome.Failure is null ? 0 : 1),
        ("payload", Seal(new EvaluationRecord(request.Island, request.Number, request.Point, outcome, duration.TotalSeconds))));

    /// <summary>Every evaluation, in the order of the islands' own counts.</summary>
    public async Task<List<EvaluationRecord>> ReadAllAsync() => await StreamAsync().ToListAsync();

    /// <summary>The same, a piece at a time.</summary>
    public async IAsyncEnumerable<EvaluationRecord> StreamAsync()
    {
        const int NumbersPerQuery = 200;
        var last = (await database.QueryAsync(
            "SELECT coalesce(max(number), 0) FROM moea_evaluation WHERE owner = @owner",
            row => row.GetInt64(0), ("owner", run.Owner)))[0];
        for (var from = 0L; from < last; from += NumbersPerQuery)
        {
            // Naming both values of `failed` lets the index find the range.
            foreach (var record in await ReadAsync(
                "AND failed IN (0, 1) AND number > @from AND number <= @to ORDER BY number, island, round",
                ("from", from),
                ("to", from + NumbersPerQuery)))
            {
                yield return record;
            }
        }
    }

    /// <summary>The latest failures, newest first.</summary>
    public Task<List<EvaluationRecord>> ReadFailuresAsync(int count) =>
        ReadAsync("AND failed = 1 ORDER BY round DESC, number DESC, island LIMIT @count", ("count", count));

    /// <summary>The successful evaluations that lie beyond the islands' committed counts.</summary>
    public async Task<IEnumerable<EvaluationRecord>> ReadUncommittedAsync(IReadOnlyList<IslandRecord> islands) =>
        (await ReadAsync(
            "AND failed = 0 AND number > @least ORDER BY number, island", ("least", islands.Min(island => island.Committed))))
        .Where(record => record.Number > islands[record.Island].Committed);

    private static byte[] Seal(EvaluationRecord record) => Envelope.Seal(writer =>
    {
        writer.Write(1, record.Island);
        writer.Write(2, record.Number);
        writer.Write<double>(3, record.Point);
        writer.WriteRecord(4, record.Outcome.Save);
        writer.Write(5, record.Seconds);
    });

    private static EvaluationRecord Open(byte[] payload)
    {
        var reader = Envelope.Open(payload);
        return new EvaluationRecord(
            reader.Int32(1), reader.Int64(2), reader.Array<double>(3), Outcome.Read(reader.Record(4)), reader.Double(5));
    }

    private Task<List<EvaluationRecord>> ReadAsync(string clauses, params (string, object)[] parameters) => database.QueryAsync(
        "SELECT payload FROM moea_evaluation WHERE owner = @owner " + clauses,
        row => Open(row.GetFieldValue<byte[]>(0)),
        [("owner", run.Owner), .. parameters]);
}
