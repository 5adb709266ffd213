using Orleans.Statistics;

namespace Moea.Silo.Hosting;

/// <summary>For a silo whose load no page shows. Orleans' own provider is slow to start.</summary>
internal sealed class NoStatistics : IEnvironmentStatisticsProvider
{
    public EnvironmentStatistics GetEnvironmentStatistics() => default;
}
