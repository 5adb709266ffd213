using System.Collections.Frozen;
using System.Text;

namespace Moea.Silo.Reports;

/// <summary>The files of the Assets folder, which are embedded in this assembly, by paths such as scripts/dom.js.</summary>
internal static class Assets
{
    private const string Prefix = "Assets/";

    public static FrozenDictionary<string, byte[]> All { get; } = typeof(Assets).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Prefix.Length..].Replace('\\', '/'), Read);

    public static string Text(string path) => Encoding.UTF8.GetString(All[path]);

    public static IEnumerable<string> In(string folder) =>
        All.Keys.Where(path => path.StartsWith(folder + "/", StringComparison.Ordinal)).Order(StringComparer.Ordinal);

    private static byte[] Read(string name)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
