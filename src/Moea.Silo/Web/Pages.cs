using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Moea.Silo.Reports;

namespace Moea.Silo.Web;

/// <summary>Our own pages: one document, and the scripts that fill it.</summary>
internal static class Pages
{
    /// <summary>Assets change only with the assembly that holds them.</summary>
    private static readonly string Build = typeof(Pages).Module.ModuleVersionId.ToString("N");

    public static void MapPages(this IEndpointRouteBuilder routes, ViewCache views)
    {
        foreach (var page in new[] { "/", "/studies/{id}", "/overlay", "/silos" })
        {
            routes.MapGet(page, context => SendAssetAsync(context, "index.html"));
        }

        routes.MapGet("/runs/{id}", context =>
        {
            views.ReadAhead((string)context.GetRouteValue("id")!);
            return SendAssetAsync(context, "index.html");
        });
        routes.MapGet("/assets/{**path}", context => SendAssetAsync(context, context.GetRouteValue("path") as string ?? ""));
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
            ? new CachedFile(bytes, $"{mediaType}; charset=utf-8", Build).ExecuteAsync(context)
            : Results.NotFound().ExecuteAsync(context);
    }
}
