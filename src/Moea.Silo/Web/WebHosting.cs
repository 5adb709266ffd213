using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Moea.Engine;

namespace Moea.Silo.Web;

/// <summary>The host of a silo that serves HTTP.</summary>
internal static class WebHosting
{
    public static IHost Build(WebSettings settings, Action<IHostApplicationBuilder> addSilo)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(settings.Listen, settings.Port));
        builder.Services.AddRouting();
        addSilo(builder);
        var app = builder.Build();
        app.MapGet("/healthz", () => "ok");
        return app;
    }

    public static Uri AddressOf(IHost host, WebSettings settings) =>
        new UriBuilder(((WebApplication)host).Urls.First()) { Host = settings.Advertise.ToString() }.Uri;

    /// <summary>A plain message, if the fault of a start was about the HTTP port.</summary>
    public static MoeaException? Explain(Exception fault, WebSettings? settings) =>
        settings is not null && fault is IOException or System.Net.Sockets.SocketException
            ? new MoeaException($"The pages cannot be served: {fault.Message} Choose another port with --http-port or --dashboard.", fault)
            : null;
}
