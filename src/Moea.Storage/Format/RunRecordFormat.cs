using Moea.Engine;
using Moea.Engine.Core;
using Moea.Engine.Islands;
using Moea.Engine.Islands.Runs;
using Moea.Storage.Runs;

namespace Moea.Storage.Format;

/// <summary>The stored form of a <see cref="RunRecord"/>. Times are in ticks of 100 ns, UTC.</summary>
internal static class RunRecordFormat
{
    public static byte[] Serialize(this RunRecord run) => Envelope.Serialize(writer =>
    {
        writer.Write(1, run.Key.Id);
        writer.Write(2, run.Key.Incarnation);
        writer.Write(3, run.Origin.Folder);
        writer.Write(4, run.Origin.Out);
        writer.Write(5, run.Origin.Set == ResultSet.Islands);
        writer.Write(6, run.Origin.Study);
        writer.Write(7, run.ProblemName);
        writer.Write(8, run.Seed);
        writer.Write(9, run.IsCostly);
        writer.Write(10, run.Created.UtcTicks);
        writer.Write(11, run.Budget);
        writer.Write(12, run.MaxTime?.Ticks ?? 0);
        writer.Write(13, (int)run.Phase);
        writer.Write(14, (int)run.TerminationReason);
        writer.Write(15, run.Error);
        writer.Write(16, run.Epoch);
        writer.Write(17, run.Attempt);
        writer.Write(18, run.Driver);
        writer.Write(19, run.Round);
        writer.Write(20, run.Elapsed.Ticks);
        writer.Write(21, run.ArchiveSize);
        writer.Write(22, run.IsFeasible);
        writer.Write(23, run.Recoveries);
        writer.Write(26, run.Origin.Store);
        writer.Write(27, run.Origin.RunFile);
        writer.Write(30, run.ArchiveCoversLog);
        writer.Write(40, run.IsExternal);
        foreach (var table in run.Origin.Reused)
        {
            writer.WriteRecord(28, item => item.Write(1, table));
        }

        foreach (var island in run.Islands)
        {
            writer.WriteRecord(24, item => Write(item, island));
        }

        foreach (var note in run.Notes)
        {
            writer.WriteRecord(25, item =>
            {
                item.Write(1, note.Time.UtcTicks);
                item.Write(2, note.Evaluations);
                item.Write(3, note.Text);
            });
        }
    });

    public static RunRecord Deserialize(byte[] payload)
    {
        var reader = Envelope.Deserialize(payload);
        return new RunRecord
        {
            Key = new RunKey(reader.String(1), reader.String(2)),
            Origin = new RunOrigin(
                reader.String(3),
                reader.OptionalString(4),
                reader.Boolean(5) ? ResultSet.Islands : ResultSet.Archive,
                reader.OptionalString(6),
                reader.OptionalString(26),
                reader.OptionalString(27))
            {
                Reused = [.. reader.Records(28).Select(item => item.String(1))],
            },
            ProblemName = reader.String(7),
            Seed = reader.Int64(8),
            IsCostly = reader.Boolean(9),
            IsExternal = reader.Has(40) && reader.Boolean(40),
            Created = Time(reader.Int64(10)),
            Budget = reader.Int64(11),
            MaxTime = reader.Int64(12) is > 0 and var ticks ? TimeSpan.FromTicks(ticks) : null,
            Phase = (RunPhase)reader.Int32(13),
            TerminationReason = (TerminationReason)reader.Int32(14),
            Error = reader.OptionalString(15),
            Epoch = reader.Int64(16),
            Attempt = reader.Int64(17),
            Driver = reader.String(18),
            Round = reader.Int32(19),
            Elapsed = TimeSpan.FromTicks(reader.Int64(20)),
            ArchiveSize = reader.Int32(21),
            IsFeasible = reader.Boolean(22),
            Recoveries = reader.Int32(23),
            ArchiveCoversLog = reader.Has(30) && reader.Boolean(30),
            Islands = [.. reader.Records(24).Select(ReadIsland)],
            Notes = [.. reader.Records(25).Select(item => new RunNote(Time(item.Int64(1)), item.Int64(2), item.String(3)))],
        };
    }

    private static void Write(StateWriter writer, IslandRecord island)
    {
        writer.Write(1, island.Algorithm);
        writer.Write(2, island.Silo);
        writer.WriteRecord(3, island.Progress.Save);
        writer.Write(4, island.Committed);
        writer.Write(5, island.Rate);
    }

    private static IslandRecord ReadIsland(StateReader reader) =>
        new(reader.String(1), reader.String(2), IslandProgress.Read(reader.Record(3)), reader.Int64(4), reader.Double(5));

    private static DateTimeOffset Time(long ticks) => new(ticks, TimeSpan.Zero);
}
