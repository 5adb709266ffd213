using Orleans.Statistics;

namespace Moea.Silo.Hosting;

/// <summary>For a silo whose load no page shows. Orleans' own provider listens to the runtime's counters, which is slow to begin.</summary>
internal sealed class NoStatistics : IEnvironmentStatisticsProvider
{
    public EnvironmentStatistics GetEnvironmentStatistics() => default;
}
