using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Problems;

/// <summary>What gives a point its values, in the user's signs: a <see cref="CheapModel"/> or a <see cref="CostlyModel"/>.</summary>
internal abstract class Model
{
    /// <summary>What is allowed in its settings, and yet hardly what the user means.</summary>
    public virtual IEnumerable<string> Warnings(Problem problem) => [];
}

/// <summary>
/// A benchmark or formula: computed on the island's own thread, by many islands at once, and replayed after a crash.
/// </summary>
internal abstract class CheapModel : Model
{
    public abstract void Evaluate(ReadOnlySpan<double> x, Span<double> objectives, Span<double> constraints);

    /// <summary>Fills in every row's objectives and constraints. An override must give each row the same bits in any batch.</summary>
    public virtual void Evaluate(SolutionSet batch)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            Evaluate(batch.Variables(i), batch.Objectives(i), batch.Constraints(i));
        }
    }
}

/// <summary>A program or plug-in. This is only its description: nothing of the user's runs before it is started.</summary>
internal abstract class CostlyModel : Model
{
    public const int DefaultGiveUpAfter = 20;

    /// <summary>How many evaluations one process runs at once; null for one per compute thread. Never reaches a result.</summary>
    public int? Workers { get; init; }

    /// <summary>How many points may fail in a row, before any has succeeded, until the run stops.</summary>
    public int GiveUpAfter { get; init; } = DefaultGiveUpAfter;

    /// <summary>The absolute path of the run file's folder.</summary>
    public string Folder { get; init; } = "";

    /// <summary>The files that must travel with the run to another machine, relative to <see cref="Folder"/>.</summary>
    public abstract IReadOnlyList<string> ListFiles();

    /// <summary>Prepares to evaluate in <paramref name="folder"/>: <see cref="Folder"/>, or a copy of the listed files.</summary>
    /// <exception cref="MoeaException">The program or plug-in cannot be found or loaded.</exception>
    public abstract IEvaluator Start(Problem problem, string folder, int workers);

    /// <summary>The same for a run with a name, under which the model may keep working folders.</summary>
    public virtual IEvaluator Start(Problem problem, string folder, int workers, string runName) => Start(problem, folder, workers);
}

/// <summary>A started <see cref="CostlyModel"/>. Disposing it ends every process that it began.</summary>
internal interface IEvaluator : IAsyncDisposable
{
    /// <summary>Evaluates one point, with its time-outs and retries. Calls beyond the number of workers wait their turn.</summary>
    /// <exception cref="MoeaException">No point can succeed until the user fixes something; the run stops.</exception>
    Task<Outcome> EvaluateAsync(double[] point, CancellationToken cancellation);

    /// <summary>The same for a point that has a number in its run, which the model may show to the user's program.</summary>
    Task<Outcome> EvaluateAsync(double[] point, long number, CancellationToken cancellation) => EvaluateAsync(point, cancellation);
}

/// <summary>The finite objectives, constraints and outputs of one point, in the user's signs, or why it has none.</summary>
internal sealed record Outcome(double[] Values, string? Failure = null)
{
    public static Outcome Failed(string reason) => new([], reason);

    /// <summary>
    /// A success if every value is finite, and otherwise a failure that names the first that is not, and its source.
    /// </summary>
    public static Outcome Of(double[] values, IEnumerable<string> names, string source) =>
        Array.FindIndex(values, value => !double.IsFinite(value)) is var index and >= 0
            ? Failed(string.Create(
                CultureInfo.InvariantCulture, $"{source} gave {values[index]} for {Quoting.Quote(names.ElementAt(index))}."))
            : new Outcome(values);

    public static Outcome Read(StateReader reader) => new(reader.Array<double>(1), reader.OptionalString(2));

    public void Save(StateWriter writer)
    {
        writer.Write<double>(1, Values);
        writer.Write(2, Failure);
    }
}
