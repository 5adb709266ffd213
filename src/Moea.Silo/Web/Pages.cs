using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;
using Moea.Silo.Reports;

namespace Moea.Silo.Web;

/// <summary>Our own pages: one document, the scripts that fill it, and the view that a run's page asks for.</summary>
internal static class Pages
{
    private const string Policy = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    /// <summary>Assets change only with the assembly that holds them.</summary>
    private static readonly string Build = typeof(Pages).Module.ModuleVersionId.ToString("N");

    public static void MapPages(this IEndpointRouteBuilder routes, ViewCache views)
    {
        routes.MapGet("/", context => SendAssetAsync(context, "index.html"));
        routes.MapGet("/runs/{id}", context => SendAssetAsync(context, "index.html"));
        routes.MapGet("/assets/{**path}", context => SendAssetAsync(context, context.GetRouteValue("path") as string ?? ""));
        routes.MapGet("/views/{id}", async context =>
        {
            var view = await views.GetAsync((string)context.GetRouteValue("id")!);
            await SendAsync(context, view.Json, "application/json", view.Version);
        });
    }

    private static Task SendAssetAsync(HttpContext context, string path)
    {
        var mediaType = Path.GetExtension(path) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            _ => "text/plain",
        };
        return Assets.All.TryGetValue(path, out var bytes)
            ? SendAsync(context, bytes, mediaType, Build)
            : Results.NotFound().ExecuteAsync(context);
    }

    /// <summary>The browser keeps a copy, and is told in a few bytes when that is still good.</summary>
    private static Task SendAsync(HttpContext context, byte[] bytes, string mediaType, string version)
    {
        context.Response.Headers.ContentSecurityPolicy = Policy;
        context.Response.Headers.CacheControl = "private, no-cache";
        var tag = new EntityTagHeaderValue($"\"{version}\"");
        return Results.Bytes(bytes, $"{mediaType}; charset=utf-8", entityTag: tag).ExecuteAsync(context);
    }
}
