using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Moea.Client;
using Moea.Client.Connections;
using Moea.Engine;
using Moea.Grains.Silos;
using Moea.Silo.Web;
using Moea.Storage.Databases;
using Moea.Storage.Runs;

namespace Moea.Silo.Hosting;

/// <summary>A silo in this process: embedded in one command, or long-lived, alone on a store or as one of a cluster.</summary>
internal sealed class SiloHost(RunStore store, SiloSettings settings, bool isLongLived, WebSettings? web) : IGrainConnection
{
    private readonly List<IDisposable> _ports = [];
    private readonly Lock _lock = new();
    private Task<IHost>? _built;
    private Task<IHost>? _host;

    public IGrainFactory? Connected { get; private set; }

    /// <summary>Where the pages are served, once the silo is up.</summary>
    public Uri? Pages { get; private set; }

    /// <summary>Whether it serves pages once it is connected.</summary>
    public bool HasPages => web is not null;

    /// <summary>Begins to build an embedded silo, for a command that is about to need it. It opens and writes nothing.</summary>
    public void Prepare()
    {
        lock (_lock)
        {
            if (web is null && store.Database is SqliteDatabase && _host is null)
            {
                _built ??= Task.Run(() => Build(tls: null));
            }
        }
    }

    /// <summary>Starts the silo, unless it has been started.</summary>
    public async Task<IGrainFactory> ConnectAsync()
    {
        lock (_lock)
        {
            _host ??= Task.Run(StartAsync);
        }

        await _host;
        return Connected!;
    }

    /// <summary>
    /// A long-lived silo leaves its cluster gracefully. An embedded one is left to end with its process: its runs are saved
    /// by now, and nobody else knows of it.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        if (isLongLived && _host is { IsCompletedSuccessfully: true, Result: var host })
        {
            using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(20));
            await host.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await ((IAsyncDisposable)host).DisposeAsync();
        }

        _ports.ForEach(port => port.Dispose());
    }

    private async Task<IHost> StartAsync()
    {
        var tls = store.Database is PostgresDatabase ? PrepareForCluster() : null;
        var release = (store.Database as PostgresDatabase)?.Release;
        var creating = release?.ClaimAsync() ?? store.Database.CreateAsync();
        JitWarmup.CompileEngine(after: creating);
        var host = _built is null ? Build(tls) : await _built;
        try
        {
            await creating;
            var heartbeat = MembershipSettings.Apply(new(), settings.Configuration).IAmAliveTablePublishTimeout;
            await ((store.Database as PostgresDatabase)?.PublishHeartbeatPeriodAsync(heartbeat) ?? Task.CompletedTask);
            await host.StartAsync();
            await (release?.CheckAsync() ?? Task.CompletedTask);
        }
        catch (Exception fault) when (fault is not MoeaException)
        {
            throw WebHosting.Explain(fault, web)
                ?? new MoeaException($"The silo could not start: {fault.GetBaseException().Message}", fault);
        }

        Connected = host.Services.GetRequiredService<IGrainFactory>();
        Pages = web is null ? null : WebHosting.AddressOf(host, web);
        return host;
    }

    private IHost Build(MutualTls? tls)
    {
        var grainSettings = new GrainSettings
        {
            Name = store.Database is PostgresDatabase ? null : isLongLived ? "silo" : "embedded",
            Threads = settings.Threads,
            AllowCode = !isLongLived || settings.AllowCode,
            IsLongLived = isLongLived,
            CheckpointInterval = settings.CheckpointInterval,
        };
        var host = web is null ? PlainHost(Configure) : WebHosting.Build(web, Configure);

        // Making the silo's services takes longer than starting them.
        _ = web is null ? host.Services.GetRequiredService<Orleans.Runtime.Silo>() : null;
        return host;

        void Configure(IHostApplicationBuilder builder)
        {
            builder.Services.AddSingleton<IHostLifetime, SilentLifetime>();
            builder.Services.AddSingleton(services => new RunManagerHandle(
                new RunManager(store, new BorrowedConnection(services.GetRequiredService<IGrainFactory>()))));
            if (isLongLived)
            {
                AddLog(builder.Logging);
            }

            builder.UseOrleans(silo =>
                (store.Database is PostgresDatabase cluster ? silo.JoinCluster(cluster, settings, tls) : silo.StandAlone())
                .UseMoeaGrains(store, grainSettings));
            if (!isLongLived && web is null)
            {
                builder.Services.LeaveOutUnusedParts();
            }
        }
    }

    private static IHost PlainHost(Action<IHostApplicationBuilder> configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        configure(builder);
        return builder.Build();
    }

    private MutualTls? PrepareForCluster()
    {
        var tls = MutualTls.Load(settings.TlsCert, settings.TlsKey, settings.TlsCa);
        if (settings.Advertise.Equals(IPAddress.Any) || settings.Advertise.Equals(IPAddress.IPv6Any))
        {
            throw new InvalidInputException(
                "--advertise needs the one address at which others reach this silo. To bind all, add --listen 0.0.0.0.");
        }

        if (tls is null && !settings.Insecure && !(IPAddress.IsLoopback(settings.Listen) && IPAddress.IsLoopback(settings.Advertise)))
        {
            throw new InvalidInputException(
                $"Off loopback, anyone who reaches this silo's ports could control it. {MutualTls.Remedy}");
        }

        _ports.Add(PortClaim.Take(settings.Listen, settings.SiloPort, "--silo-port"));
        _ports.Add(PortClaim.Take(settings.Listen, settings.GatewayPort, "--gateway-port"));
        return tls;
    }

    /// <summary>
    /// Our own events, on standard error. Orleans reports each lost message with a stack trace, so its log is off by default.
    /// </summary>
    private void AddLog(ILoggingBuilder logging) => logging
        .SetMinimumLevel(LogLevel.None)
        .AddFilter("Moea", LogLevel.Information)
        .AddConfiguration(settings.Configuration.GetSection("Logging"))
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        .AddSimpleConsole(format =>
            (format.SingleLine, format.UseUtcTimestamp, format.TimestampFormat) = (true, true, "yyyy-MM-dd HH:mm:ss "));
}

/// <summary>
/// The silo's own <see cref="RunManager"/> for the web pages, wrapped so that the container does not dispose the store.
/// </summary>
internal sealed record RunManagerHandle(RunManager Runs);
