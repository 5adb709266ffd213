using Moea.Grains.Contracts;

namespace Moea.Grains.Silos;

/// <summary>The silos that can take part in a run.</summary>
internal sealed class ClusterView(
    IClusterMembershipService membership, IGrainFactory grains, ILocalSiloDetails local, DatabaseLinks links)
{
    public SiloAddress Here => local.SiloAddress;

    /// <summary>False once this silo has begun to shut down.</summary>
    public bool IsActive => membership.CurrentSnapshot.GetSiloStatus(Here) == SiloStatus.Active;

    /// <inheritdoc cref="DatabaseLinks.Substitute"/>
    public SiloAddress? Substitute => links.Substitute;

    /// <summary>As <see cref="IsActive"/>, by the database. A silo that was frozen may not know that it was voted out.</summary>
    public async Task<bool> IsStillActiveAsync()
    {
        await membership.Refresh();
        return IsActive;
    }

    /// <summary>The active silos, but for those that are cut off from the database, in the order of their addresses.</summary>
    public SiloAddress[] Usable() =>
    [
        .. membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active && !links.IsCutOff(member.SiloAddress))
            .Select(member => member.SiloAddress).Order(),
    ];

    public Task<Node[]> DescribeAsync(string runId) => DescribeAsync(runId, Usable());

    public Task<Node[]> DescribeAsync(string runId, IEnumerable<SiloAddress> silos) =>
        LongPoll.AllAsync(silos.Select(silo => grains.NodeOf(silo).Describe(runId)));
}
