namespace Moea.Engine.Tables;

/// <summary>The text of a user's file.</summary>
internal static class TextFile
{
    public static string Read(string path) => File.ReadAllText(path);
}
