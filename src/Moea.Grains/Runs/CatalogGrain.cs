using Moea.Grains.Contracts;
using Moea.Storage.Runs;

namespace Moea.Grains.Runs;

/// <summary>
/// Reads the run grains' own rows. A list of its own could disagree with them, and processes that share a store
/// would fight over it.
/// </summary>
[StatelessWorker, GrainType("catalog")]
internal sealed class CatalogGrain(RunStore store) : Grain, ICatalogGrain
{
    public async Task<Immutable<RunRecord[]>> List() => (await store.ListAsync()).ToArray().AsImmutable();
}
