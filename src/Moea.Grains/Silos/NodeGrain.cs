using Moea.Grains.Contracts;

namespace Moea.Grains.Silos;

[Pinned, GrainType("node")]
internal sealed class NodeGrain(ILocalSiloDetails silo, GrainSettings settings, IslandCensus census) : Grain, INodeGrain
{
    public Task<Node> Describe(string runId) => Task.FromResult(new Node(
        silo.SiloAddress,
        settings.Name ?? silo.SiloAddress.Endpoint.ToString(),
        settings.Threads,
        settings.AllowCode,
        census.CountOthers(runId)));
}

/// <summary>The islands on this silo.</summary>
internal sealed class IslandCensus
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<GrainId, string> _runOfIsland = new();

    public void Add(GrainId island, string runId) => _runOfIsland[island] = runId;

    public void Remove(GrainId island) => _runOfIsland.TryRemove(island, out _);

    public int CountOthers(string runId) => _runOfIsland.Count(island => island.Value != runId);
}
