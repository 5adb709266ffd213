using Moea.Engine.Evaluation;

namespace Moea.Engine.Problems.Benchmarks;

/// <summary>A built-in problem at one size. It holds nothing that changes, so that any number of islands may share it.</summary>
internal abstract class Benchmark : CheapModel
{
    [ThreadStatic]
    private static double[]? _scratch;

    public virtual int ConstraintCount => 0;

    public abstract KnownFront Front { get; }

    /// <summary>The range of a variable, counted from 0.</summary>
    public virtual (double Min, double Max) Bounds(int variable) => (0, 1);

    /// <summary>This thread's one working buffer, with arbitrary contents. The stack is too small for the largest sizes.</summary>
    protected static Span<double> Scratch(int length)
    {
        var scratch = _scratch;
        if (scratch is null || scratch.Length < length)
        {
            _scratch = scratch = new double[length];
        }

        return scratch.AsSpan(0, length);
    }
}
