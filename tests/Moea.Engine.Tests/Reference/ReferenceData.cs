using System.Text.Json;

namespace Moea.Engine.Tests.Reference;

/// <summary>The rows of the JSON Lines files in this folder, and the tolerance to which they hold.</summary>
internal static class ReferenceData
{
    public static JsonElement[] Rows(string file) =>
        [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Reference", file)).Select(line => JsonElement.Parse(line))];

    /// <summary>An array of numbers, or an array of such arrays made row-major. Empty if the row has no such field.</summary>
    public static double[] Numbers(this JsonElement row, string field) =>
        row.TryGetProperty(field, out var value) ? Flatten(value) : [];

    public static void AssertClose(double expected, double actual, string what = "value") => Assert.True(
        Math.Abs(actual - expected) <= (1e-9 * Math.Abs(expected)) + 1e-12,
        FormattableString.Invariant($"{what}: expected {expected:R}, got {actual:R}"));

    private static double[] Flatten(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().SelectMany(Flatten)] : [value.GetDouble()];
}
