using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Storage;

namespace Moea.BareSilo;

/// <summary>Starts a silo on the SQLite file that it is given, makes one call that writes state, and stops.</summary>
internal static class Program
{
    private static async Task Main(string[] args)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton<IGrainStorageSerializer, OrleansGrainStorageSerializer>();
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0))
            .AddAdoNetGrainStorageAsDefault((AdoNetGrainStorageOptions storage) =>
                (storage.Invariant, storage.ConnectionString) = ("System.Data.SQLite", $"Data Source={args[0]}")));
        using var host = builder.Build();
        await host.StartAsync();
        await host.Services.GetRequiredService<IGrainFactory>().GetGrain<ICounter>(0).Count();
        await host.StopAsync();
    }
}

internal interface ICounter : IGrainWithIntegerKey
{
    Task Count();
}

internal sealed class Counter([PersistentState("count")] IPersistentState<int> count) : Grain, ICounter
{
    public Task Count()
    {
        count.State++;
        return count.WriteStateAsync();
    }
}
