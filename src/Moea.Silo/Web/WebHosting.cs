using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Moea.Engine;
using Moea.Silo.Hosting;
using Moea.Silo.Views;
using Moea.Silo.Web.Api;
using Moea.Silo.Web.Guards;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using Orleans.Dashboard;

namespace Moea.Silo.Web;

/// <summary>The host of a silo that serves HTTP.</summary>
internal static class WebHosting
{
    public const int MaxRequestBytes = 4 << 20;

    public static IHost Build(WebSettings settings, Action<IHostApplicationBuilder> addSilo)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(settings.Listen, settings.Port, settings.Configure);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
        });
        builder.Services.AddRouting().AddOpenApi(ApiDocument.Configure).AddSingleton<ViewCache>().AddSingleton<RunMetrics>()
            .ConfigureHttpJsonOptions(json => ViewJson.Configure(json.SerializerOptions));
        builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource.AddService("moea")).WithMetrics(metrics => metrics
            .AddMeter(RunMetrics.MeterName, "Microsoft.Orleans", "System.Runtime")
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        addSilo(builder);

        // The dashboard's trace would stream the silo's log to a browser.
        builder.UseOrleans(silo => silo.AddDashboard(dashboard => dashboard.HideTrace = true));

        var app = builder.Build();
        Guard(app, settings);
        MapRoutes(app, settings);
        return app;
    }

    public static Uri AddressOf(IHost host, WebSettings settings) =>
        new UriBuilder(((WebApplication)host).Urls.First()) { Host = settings.Advertise.ToString() }.Uri;

    /// <summary>A plain message, if the fault of a start was about the HTTP port.</summary>
    public static MoeaException? Explain(Exception fault, WebSettings? settings) =>
        settings is not null && fault is IOException or System.Net.Sockets.SocketException
            ? new MoeaException(
                $"The pages cannot be served: {fault.Message} Choose another port with --dashboard, or for a silo --http-port.",
                fault)
            : null;

    private static void Guard(WebApplication app, WebSettings settings)
    {
        // Probes bring no token. This asks nothing of the database, since restarting a silo would not end an outage.
        app.Map("/healthz", health => health.Run(context => Results.Text("ok").ExecuteAsync(context)));
        app.Use((context, next) =>
        {
            var headers = context.Response.Headers;
            (headers.XContentTypeOptions, headers.XFrameOptions, headers.CacheControl) = ("nosniff", "DENY", "no-store");
            return next(context);
        });
        app.UseMiddleware<Problems>().UseMiddleware<OriginGuard>(settings);
        if (settings.Token is { } secret)
        {
            app.UseMiddleware<TokenGuard>(new Token(secret, TimeProvider.System));
        }
    }

    private static void MapRoutes(WebApplication app, WebSettings settings)
    {
        app.Map("/metrics", metrics => metrics
            .Use(async (context, next) =>
            {
                await context.RequestServices.GetRequiredService<RunMetrics>().RefreshAsync();
                await next(context);
            })
            .UseOpenTelemetryPrometheusScrapingEndpoint(_ => true));
        app.UseRouting();

        var (runs, views) = (app.Services.GetRequiredService<RunManagerHandle>().Runs, app.Services.GetRequiredService<ViewCache>());
        var api = app.MapGroup("/api/runs").WithTags("Runs");
        new RunsApi(runs, settings).Map(api);
        new ExternalApi(runs.External).Map(api);
        new ResultsApi(runs.Store, views).Map(api);
        app.MapOpenApi();
        app.MapPages(views);
        app.MapViews(runs.Store, views);
        app.MapOrleansDashboard("/dashboard");
    }
}
