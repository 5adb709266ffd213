using Moea.Engine.Benchmarks;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;

namespace Moea.Engine.Formats.RunFiles;

/// <summary>A run as a file or flags describe it, before defaults are filled in. Flags override a file by <c>with</c>.</summary>
internal sealed record RunDescription
{
    /// <summary>The user's own problem.</summary>
    public Problem? Problem { get; init; }

    /// <summary>A built-in problem. It takes the place of <see cref="Problem"/>.</summary>
    public BenchmarkChoice? Benchmark { get; init; }

    public RunOptions Options { get; init; } = new();

    /// <summary>The path of a file of start points. They take the place of those in <see cref="Options"/>.</summary>
    public string? StartFrom { get; init; }

    /// <summary>The paths of tables to reuse. They take the place of the rows in <see cref="Options"/>.</summary>
    public IReadOnlyList<string>? Reuse { get; init; }

    public string? Id { get; init; }

    /// <summary>The path of the result file.</summary>
    public string? Out { get; init; }

    public ResultSet? Set { get; init; }

    /// <summary>The document and its values, to distinguish them from those that flags have replaced.</summary>
    public (JsonItem Document, RunDescription AsRead)? Origin { get; init; }

    /// <exception cref="InvalidInputException">There is no problem, or the benchmark does not exist at that size.</exception>
    public Problem ToProblem()
    {
        if (Benchmark is null)
        {
            const string Missing = "There is no problem to solve. Declare one under \"problem\", or name a built-in one under "
                + "\"benchmark\" or with --problem.";
            return Problem ?? throw Origin?.Document.Error(Missing) ?? new InvalidInputException(Missing);
        }

        try
        {
            return BenchmarkCatalog.Create(Benchmark, Options.Rules);
        }
        catch (InvalidInputException refusal) when (Origin is var (document, asRead) && asRead.Benchmark == Benchmark)
        {
            throw document["benchmark"]!.Place(refusal);
        }
    }

    /// <exception cref="InvalidInputException">A value is refused. If it came from the file, the message has its line.</exception>
    public RunPlan ToPlan()
    {
        var problem = ToProblem();
        var options = StartFrom is null ? Options : Options with { StartFrom = PointFile.Read(StartFrom, problem) };
        var notes = new List<string>();
        options = Reuse is null
            ? options
            : options with { Reuse = [.. Reuse.SelectMany(path => ReuseFile.Read(path, problem, notes))] };
        try
        {
            var plan = RunPlan.Create(problem, options);
            return plan with { Notes = [.. plan.Notes, .. notes] };
        }
        catch (InvalidInputException refusal) when (SourceOf(refusal.Key) is { } item)
        {
            throw item.Error(refusal.Message);
        }
    }

    private JsonItem? SourceOf(string? key)
    {
        if (key is null || Origin is not var (document, asRead))
        {
            return null;
        }

        var unchanged = key switch
        {
            "startFrom" => asRead.StartFrom == StartFrom,
            "reuse" => asRead.Reuse == Reuse,
            _ => OptionKeys.Agree(key, asRead.Options, Options),
        };
        return unchanged ? document[key] : null;
    }
}
