using System.Net;
using Microsoft.AspNetCore.Http;

namespace Moea.Silo.Web.Guards;

/// <summary>Keeps other web sites, open in the user's browser, away from the runs.</summary>
internal sealed class OriginGuard(RequestDelegate next, WebSettings settings)
{
    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;

        // A site can point its own name at 127.0.0.1, and is then of the same origin as whatever answers there.
        if (IPAddress.IsLoopback(settings.Listen) && !IsLoopbackName(request.Host.Host))
        {
            return Problems.WriteAsync(
                context, StatusCodes.Status403Forbidden, "On loopback, the Host header must be localhost or a loopback address.");
        }

        return HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method) || !IsFromAnotherSite(request)
            ? next(context)
            : Problems.WriteAsync(context, StatusCodes.Status403Forbidden, "A page of another origin may not change runs.");
    }

    private static bool IsLoopbackName(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>
    /// Sec-Fetch-Site is the browser's own verdict, and stays right behind a proxy that rewrites Host. Browsers leave it out
    /// over plain HTTP off loopback, but do send Origin. Programs send neither.
    /// </summary>
    private static bool IsFromAnotherSite(HttpRequest request) => request.Headers["Sec-Fetch-Site"].ToString() switch
    {
        "same-origin" => false,
        "" => request.Headers.Origin.Count > 0 && !IsOrigin(request, "http") && !IsOrigin(request, "https"),
        _ => true,
    };

    private static bool IsOrigin(HttpRequest request, string scheme) =>
        string.Equals(request.Headers.Origin, $"{scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase);
}
