using System.Text;
using Moea.Cli.Presentation;
using Moea.Studies;

namespace Moea.Cli.Running;

/// <summary>A file for a comparison's table, which is known to be writable.</summary>
internal sealed record TableTarget(OutputFile File, ComparisonFormat Format)
{
    /// <returns>Null if there is no path.</returns>
    /// <exception cref="Engine.InvalidInputException">The file cannot be written, or is one of the inputs.</exception>
    public static TableTarget? Check(string? path, params string?[] inputs)
    {
        var file = path is null ? null : new OutputFile(path);
        file?.RefuseToReplace(inputs);
        return file is null ? null : new(file, file.IsWorkbook ? ComparisonFormat.Csv : ComparisonFile.FormatOf(file.Name));
    }

    public void Write(Comparison comparison, string id)
    {
        File.Write(stream => stream.Write(Encoding.UTF8.GetBytes(ComparisonFile.Write(comparison, id, Format))));
        Terminal.Note($"Wrote the table to {File.Name}.");
    }
}
