namespace Moea.Engine.Tables;

/// <summary>Points of a problem's search space, from a table.</summary>
internal static class PointFile
{
    public static IReadOnlyList<double[]> ReadStartPoints(string path, Problem problem) =>
        throw new InvalidInputException("Start points can only be listed in the run file so far.");
}
