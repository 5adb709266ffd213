using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Moea.Client;

/// <summary>Registers the client with dependency injection.</summary>
public static class MoeaServiceCollectionExtensions
{
    /// <summary>Adds one shared <see cref="MoeaClient"/>, which connects when it is first used.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Says how to reach the cluster.</param>
    public static IServiceCollection AddMoeaClient(this IServiceCollection services, Action<MoeaClientOptions> configure)
    {
        services.Configure(configure);
        services.TryAddSingleton(provider => new MoeaClient(provider.GetRequiredService<IOptions<MoeaClientOptions>>().Value));
        return services;
    }
}
