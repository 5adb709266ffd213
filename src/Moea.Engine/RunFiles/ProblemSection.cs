using System.Text.Json.Nodes;

namespace Moea.Engine.RunFiles;

/// <summary>The user's own problem in a run file.</summary>
internal static class ProblemSection
{
    public static Problem Read(JsonItem item, string? folder) => throw item.Error("Only a 'benchmark' can be run so far.");

    public static JsonObject Write(Problem problem) => [];
}
