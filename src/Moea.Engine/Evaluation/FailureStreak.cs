using System.Globalization;

namespace Moea.Engine.Evaluation;

/// <summary>Tells a broken model from one that merely fails on some points.</summary>
internal sealed class FailureStreak(long giveUpAfter)
{
    /// <summary>A model that has worked before is given this many times as long.</summary>
    private const int PatienceOnceProven = 5;

    private long _length;
    private bool _proven;

    public string? LastFailure { get; private set; }

    public static MoeaException NothingSucceeded(long evaluations, string? lastFailure) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"All {evaluations:N0} evaluations so far have failed. {LastWords(lastFailure)}"));

    /// <exception cref="MoeaException">Too many have failed in a row.</exception>
    public void Count(Outcome outcome)
    {
        _proven |= outcome.Failure is null;
        _length = outcome.Failure is null ? 0 : _length + 1;
        LastFailure = outcome.Failure ?? LastFailure;
        if (_length >= giveUpAfter * (_proven ? PatienceOnceProven : 1))
        {
            throw new MoeaException(string.Create(
                CultureInfo.InvariantCulture,
                $"Stopped after {_length:N0} evaluations in a row had failed. {LastWords(LastFailure)}\n"
                + $"If most points are expected to fail, raise 'giveUpAfter' in the evaluator's settings."));
        }
    }

    private static string LastWords(string? failure) => failure is null
        ? "They gave NaN or infinity: check the formulas and the variables' bounds."
        : $"Mend the model and try again. The last failure: {failure}";
}
