using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Moea.Client.Connections;
using Moea.Grains.Persistence;
using Moea.Grains.Runs;
using Moea.Grains.Silos;
using Moea.Storage.Databases;
using Moea.Storage.Runs;
using Orleans.Configuration;
using Orleans.Serialization.Configuration;
using Orleans.Statistics;

namespace Moea.Silo.Hosting;

/// <summary>The Orleans configuration of each kind of silo.</summary>
internal static class SiloSetup
{
    /// <summary>The grains, with their state and, on a long-lived silo, their reminders in the store's database.</summary>
    public static ISiloBuilder UseMoeaGrains(this ISiloBuilder silo, RunStore store, GrainSettings settings)
    {
        var database = store.Database;
        silo.Services.AddMoeaGrains(store, settings);
        silo.AddAdoNetGrainStorageAsDefault((AdoNetGrainStorageOptions storage) =>
        {
            (storage.Invariant, storage.DataSource) = (database.Invariant, database.Source);
            storage.GrainStorageSerializer = new PassThroughSerializer();
        });
        return !settings.IsLongLived ? silo : silo
            .UseAdoNetReminderService(reminders => (reminders.Invariant, reminders.DataSource) = (database.Invariant, database.Source))
            .Configure<ReminderOptions>(reminders =>
            {
                reminders.MinimumReminderPeriod = RunGrain.RevivalPeriod;

                // A change of silos reloads the list at once. This catches one that fell into a database outage.
                reminders.RefreshReminderListPeriod = TimeSpan.FromSeconds(10);
            });
    }

    /// <summary>A cluster of one that opens no socket, so that nobody else on the machine can hand it code to run.</summary>
    public static ISiloBuilder StandAlone(this ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(
            gatewayPort: 0, serviceId: ClusterConnection.ClusterName, clusterId: ClusterConnection.ClusterName);

        // The default cache has room for a million grains, which takes a while to set up. A lone silo's directory is as quick.
        silo.Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 10_000);
        var listeners = silo.Services
            .Where(service => service.ServiceType == typeof(IConnectionListenerFactory) && service.IsKeyedService).ToList();
        foreach (var listener in listeners)
        {
            silo.Services.AddKeyedSingleton<IConnectionListenerFactory, NullConnectionListener>(listener.ServiceKey);
        }

        return silo;
    }

    /// <summary>
    /// For an embedded silo with no pages. Orleans loads the types of every package that it finds and watches the machine's load,
    /// which is much of the time that a short run takes.
    /// </summary>
    public static void LeaveOutUnusedParts(this IServiceCollection services)
    {
        var unused = services.Where(service => service.ServiceType == typeof(IConfigureOptions<TypeManifestOptions>)
            && service.ImplementationType?.Assembly.GetName().Name
                is "Orleans.Dashboard" or "Orleans.Persistence.Memory" or "Orleans.Reminders");
        foreach (var service in unused.ToList())
        {
            services.Remove(service);
        }

        services.Replace(ServiceDescriptor.Singleton<IEnvironmentStatisticsProvider, NoStatistics>());
    }

    public static ISiloBuilder JoinCluster(this ISiloBuilder silo, PostgresDatabase database, SiloSettings settings, MutualTls? tls)
    {
        silo.Services.AddSingleton<IFatalErrorHandler, DeclaredDeadHandler>();
        silo.Services.AddHostedService(
            services => ActivatorUtilities.CreateInstance<DatabaseProbe>(services, database.MembershipSource));
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ClusterConnection.ClusterName)
            .UseAdoNetClustering(clustering =>
                (clustering.Invariant, clustering.DataSource) = (database.Invariant, database.MembershipSource))
            .Configure<EndpointOptions>(endpoints =>
            {
                endpoints.AdvertisedIPAddress = settings.Advertise;
                endpoints.SiloPort = settings.SiloPort;
                endpoints.GatewayPort = settings.GatewayPort;
                endpoints.SiloListeningEndpoint = new(settings.Listen, settings.SiloPort);
                endpoints.GatewayListeningEndpoint = new(settings.Listen, settings.GatewayPort);
            })
            .Configure<ClusterMembershipOptions>(membership => MembershipSettings.Apply(membership, settings.Configuration));
        return tls is null ? silo : silo.UseTls(tls.Configure);
    }
}
