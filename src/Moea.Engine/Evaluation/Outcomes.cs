using System.Diagnostics;
using Moea.Engine.Populations;

namespace Moea.Engine.Evaluation;

/// <summary>The way of an outcome from the evaluator, through the log, into a batch.</summary>
internal static class Outcomes
{
    /// <summary>Evaluates a point and logs it before the worker is free again, so that a crash repeats only those in flight.</summary>
    public static async Task<Outcome> EvaluateAndLogAsync(
        this IEvaluator evaluator, EvaluationRequest request, IEvaluationLog log, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var outcome = await evaluator.EvaluateAsync(request.Point, cancellation);
        await log.AddAsync(request, outcome, Stopwatch.GetElapsedTime(start));
        return outcome;
    }

    public static void WriteTo(this Outcome outcome, SolutionSet batch, int row)
    {
        if (outcome.Failure is null)
        {
            outcome.Values.AsSpan(0, batch.Shape.Objectives).CopyTo(batch.Objectives(row));
            outcome.Values.AsSpan(batch.Shape.Objectives).CopyTo(batch.Constraints(row));
        }
        else
        {
            batch.MarkFailed(row);
        }
    }
}
