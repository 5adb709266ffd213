using Moea.Engine.Core;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Islands.Migration;

/// <summary>
/// An island's emigrants on their way. Those chosen after epoch e take part in the migration after epoch e + lag, so an island can
/// be that many epochs ahead of its sources, and still get the same immigrants however fast they are.
/// </summary>
internal sealed class Outbox(RunPlan plan, int island)
{
    public const int MaxLag = Lookahead.MaxEpochs;

    private readonly SortedDictionary<long, SolutionSet> _ofMigration = [];
    private readonly SolutionSet _nobody = new(plan.Problem.Shape);

    /// <summary>Bounds a lag by the numbers in one island's emigrants, since those on their way are part of its checkpoint.</summary>
    public static int CheckLag(int lag, long numbers) =>
        Limits.Check("migrationLag", lag, 0, Math.Clamp(Limits.NumbersPerSet / Math.Max(1, numbers), 1, MaxLag));

    /// <summary>The emigrants for the migration after <paramref name="epoch"/>. The first migrations have none.</summary>
    public SolutionSet For(long epoch) => _ofMigration.GetValueOrDefault(epoch, _nobody);

    /// <summary>Chooses from the front after <paramref name="epoch"/>, unless that has been done.</summary>
    public void Choose(long epoch, SolutionSet front)
    {
        if (Routes.Exist(plan) && !_ofMigration.ContainsKey(epoch + plan.MigrationLag))
        {
            _ofMigration[epoch + plan.MigrationLag] = Migrants.Emigrants(plan, island, epoch, front);
            _ofMigration.Remove(epoch - 1);
        }
    }

    /// <summary>With no lag nothing is written, since the emigrants follow from the island's front.</summary>
    public void Save(StateWriter writer, int id)
    {
        foreach (var (migration, emigrants) in _ofMigration.Where(_ => plan.MigrationLag > 0))
        {
            writer.WriteRecord(id, item =>
            {
                item.Write(1, migration);
                item.WriteRecord(2, emigrants.Save);
            });
        }
    }

    public void Load(StateReader reader, int id)
    {
        _ofMigration.Clear();
        foreach (var item in reader.Records(id))
        {
            _ofMigration[item.Int64(1)] = SolutionSet.Read(item.Record(2));
        }
    }
}
