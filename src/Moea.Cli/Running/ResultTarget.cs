using Moea.Cli.Presentation;
using Moea.Engine;
using Moea.Engine.Formats.Tables;
using Moea.Storage.Runs;

namespace Moea.Cli.Running;

/// <summary>Which result goes where: to a file that is known to be writable or, if there is none, to standard output as CSV.</summary>
internal sealed record ResultTarget(OutputFile? File, ResultFormat Format, ResultSet Set)
{
    public string? FullPath => File?.FullPath;

    /// <summary>The flags that ask for the same again.</summary>
    public string Suffix => File?.Suffix + (Set == ResultSet.Islands ? " --set islands" : "");

    /// <exception cref="InvalidInputException">The file cannot be written.</exception>
    public static ResultTarget Check(string? path, ResultSet? set)
    {
        var file = path is null ? null : new OutputFile(path);
        var format = file is null or { IsWorkbook: true } ? ResultFormat.Csv : ResultFile.FormatOf(file.Name);
        return new ResultTarget(file, format, set ?? ResultSet.Archive);
    }

    /// <exception cref="InvalidInputException">The file cannot be written, or is one that the run was made from.</exception>
    public static async Task<ResultTarget> CheckAsync(string? path, ResultSet? set, RunStore store, RunRecord run)
    {
        var (target, origin) = (Check(path, set), store.OriginOf(run));
        target.File?.RefuseToReplace(origin.RunFile, (await store.ReadPlanAsync(run)).Problem, origin.Reused);
        return target;
    }

    /// <summary>For a command that writes only a plain table.</summary>
    /// <exception cref="InvalidInputException">The file cannot be written, or is no .csv or .xlsx.</exception>
    public static ResultTarget CheckTable(string? path)
    {
        var file = path is null ? null : new OutputFile(path);
        return file is null or { IsWorkbook: true } || file.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? new ResultTarget(file, ResultFormat.Csv, ResultSet.Archive)
            : throw new InvalidInputException($"'{path}' cannot hold this table. End the name in .csv or .xlsx.");
    }

    /// <returns>The number of solutions.</returns>
    public int Write(StoredRun run)
    {
        var solutions = run.Result(Set);
        Write(stream => ResultFile.Write(stream, Format, run.Plan, solutions));
        return solutions.Count;
    }

    public void Write(Action<Stream> write)
    {
        if (File is null)
        {
            try
            {
                using var output = new BufferedStream(Console.OpenStandardOutput());
                write(output);
            }
            catch (IOException fault)
            {
                throw new MoeaException($"Standard output could not be written: {fault.Message}. Send it somewhere else.", fault);
            }
        }
        else
        {
            File.Write(write);
        }
    }

    public void Confirm(string what)
    {
        if (File is not null)
        {
            Terminal.Note($"Wrote {what} to {File.Name}.");
        }
    }
}
