using System.Globalization;
using System.Text.Json.Nodes;
using Moea.Engine.Core;
using Moea.Engine.Evaluators;

namespace Moea.Engine.Formats.Tables;

/// <summary>Points as they are handed out: each with its number, and then its variables.</summary>
internal static class AskTable
{
    /// <summary>The name of a column of ours. The user's own names come first, as in a history.</summary>
    public static string Column(Problem problem, string name = "evaluation") =>
        problem.Names.Contains(name, StringComparer.OrdinalIgnoreCase) ? Column(problem, "run." + name) : name;

    /// <summary>Writes a header even if there are no points, and leaves the stream open.</summary>
    public static void WriteCsv(Stream stream, Problem problem, IEnumerable<EvaluationRequest> points)
    {
        using var writer = ResultFile.OpenText(stream);
        var names = problem.Variables.Select(variable => variable.Name).Prepend(Column(problem));
        writer.WriteLine(string.Join(',', names.Select(Cells.Text)));
        foreach (var point in points)
        {
            var cells = problem.Variables.Zip(point.Point, Cells.Value).Prepend(point.Serial.ToString(CultureInfo.InvariantCulture));
            writer.WriteLine(string.Join(',', cells));
        }
    }

    /// <summary>
    /// The first of these points for which a file has more than <see cref="WriteCsv"/> wrote, such as a measurement. Null if there is
    /// none.
    /// </summary>
    /// <exception cref="InvalidInputException">The file cannot be read as a table.</exception>
    public static long? FindFilledIn(string path, Problem problem, IEnumerable<EvaluationRequest> points)
    {
        try
        {
            string[] names = [Column(problem), .. problem.Variables.Select(variable => variable.Name)];
            var table = Table.Read(path, [.. names, .. problem.AnswerNames], PointFile.LabelsOf(problem));
            int?[] ours = [.. names.Select(name => table.FindColumn(name))];
            var filled = table.Rows
                .Where(row => ours[0] is not null && row.Cells.Where((_, k) => !ours.Contains(k)).Any(cell => cell.Length > 0))
                .Select(row => Numerals.ReadPlain(row[ours[0]!.Value].Replace(',', '.')))
                .ToHashSet();
            return points.Select(point => (long?)point.Serial).FirstOrDefault(serial => filled.Contains(serial));
        }
        catch (InvalidInputException fault)
        {
            return fault.Key == Table.NoRows ? null : throw new InvalidInputException(
                $"{path} may hold values that have not been told, so it is not replaced. Choose another --out. {fault.Message}",
                fault);
        }
    }

    public static JsonObject ToJson(Problem problem, EvaluationRequest point) => new(problem.Variables
        .Zip(point.Point, (variable, value) => KeyValuePair.Create(variable.Name, Cells.ToJson(variable, value)))
        .Prepend(KeyValuePair.Create(Column(problem), (JsonNode?)point.Serial)));
}
