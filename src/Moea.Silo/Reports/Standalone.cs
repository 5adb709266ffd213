using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Moea.Silo.Reports;

/// <summary>An HTML document that carries its own style and icon, and that may fetch nothing.</summary>
internal static class Standalone
{
    /// <param name="title">Plain text.</param>
    /// <param name="body">HTML.</param>
    /// <param name="scriptSources">What its Content-Security-Policy lets run.</param>
    public static string Document(string title, string body, string scriptSources = "'none'")
    {
        var style = Assets.Text("style.css");
        var policy = $"default-src 'none'; script-src {scriptSources}; style-src {Hash(style)}; img-src data:; base-uri 'none'";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)} · Moea</title>
            <link rel="icon" href="{DataUrl("image/svg+xml", Assets.Text("icon.svg"))}">
            <style>{style}</style>
            </head>
            <body>
            {body}
            </body>
            </html>

            """;
    }

    /// <summary>The source expression that lets one inline script or style through.</summary>
    public static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    public static string DataUrl(string mediaType, string text) =>
        $"data:{mediaType};base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(text))}";
}
