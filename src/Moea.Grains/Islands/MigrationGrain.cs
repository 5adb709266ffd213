using Moea.Engine.Islands;
using Moea.Engine.Migration;
using Moea.Engine.Populations;
using Moea.Engine.Runs;
using Moea.Grains.Contracts;
using Moea.Grains.Silos;

namespace Moea.Grains.Islands;

/// <summary>Saves nothing: the migrants follow from the islands' reports, which follow from their checkpoints.</summary>
[Pinned, GrainType("migration"), CollectionAgeLimit(Minutes = 2)]
internal sealed class MigrationGrain : Grain, IMigrationGrain
{
    public Task<Immutable<SolutionSet[]>> Carry(RunPlan plan, long epoch, int first, int count, IslandReport[] reports)
    {
        var routes = new Routes(plan, epoch);
        var immigrants = new SolutionSet[count];
        for (var i = 0; i < count; i++)
        {
            immigrants[i] = Migrants.Immigrants(plan, first + i, epoch, routes, reports);
        }

        return Task.FromResult(immigrants.AsImmutable());
    }
}
