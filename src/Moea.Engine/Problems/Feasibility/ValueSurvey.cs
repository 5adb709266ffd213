using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Problems.Feasibility;

/// <summary>
/// What a run has seen of each objective and constraint: enough to tell a penalty, such as 1e30, from a measurement, and to notice
/// a program that reports its violations with the wrong sign, or that always gives one value.
/// </summary>
internal sealed class ValueSurvey(Problem problem)
{
    private const double LeastPenalty = 999_999;

    /// <summary>A round number is a penalty if it is this many times as large as every other value.</summary>
    private const double Gap = 1e4;

    /// <summary>From here on, a round number is a penalty even before any other value has been seen.</summary>
    private const double Enormous = 1e28;

    private const int Negative = 1, Positive = 2;

    private readonly double[] _largest = new double[problem.Objectives.Count + problem.Constraints.Count];
    private readonly double[] _penalties = new double[problem.Objectives.Count + problem.Constraints.Count];
    private readonly int[] _signs = new int[problem.Constraints.Count];
    private readonly ConstantObjectives _constants = new(problem.Objectives);

    /// <summary>Takes in an assessed batch, and marks the rows that hold a penalty as failed.</summary>
    public void Screen(SolutionSet batch)
    {
        var (objectives, constraints) = (problem.Objectives.Count, _signs.Length);
        var hasRound = false;
        for (var row = 0; row < batch.Count; row++)
        {
            hasRound |= Observe(batch.Objectives(row), _largest);
            if (constraints > 0)
            {
                var values = batch.Constraints(row)[..constraints];
                hasRound |= Observe(values, _largest.AsSpan(objectives));
                for (var c = 0; c < constraints; c++)
                {
                    _signs[c] |= values[c] < 0 ? Negative : values[c] > 0 ? Positive : 0;
                }
            }
        }

        for (var row = 0; hasRound && row < batch.Count; row++)
        {
            double[] values = [.. batch.Objectives(row), .. batch.Constraints(row)];
            if (FindPenalty(values) is var k and >= 0)
            {
                _penalties[k] = k < objectives ? problem.Objectives[k].Flip(values[k]) : values[k];
                batch.MarkFailed(row);
            }
        }

        if (problem.IsCostly)
        {
            _constants.Observe(batch);
        }
    }

    /// <summary>The position of the first penalty among a point's objectives and constraints, or -1.</summary>
    public int FindPenalty(ReadOnlySpan<double> values)
    {
        for (var k = 0; k < Math.Min(values.Length, _largest.Length); k++)
        {
            var (size, c) = (Math.Abs(values[k]), k - problem.Objectives.Count);
            if (size >= (_largest[k] > 0 ? Gap * _largest[k] : Enormous) && IsRound(size)
                && (c < 0 || problem.Constraints[c].Violation(values[k]) > 0))
            {
                return k;
            }
        }

        return -1;
    }

    /// <summary>Takes in what another has saved. Doing so twice changes nothing.</summary>
    public void Merge(StateReader saved)
    {
        var other = new ValueSurvey(problem);
        other.Load(saved);
        _constants.Merge(other._constants);
        for (var k = 0; k < _largest.Length; k++)
        {
            _largest[k] = Math.Max(_largest[k], other._largest[k]);
            _penalties[k] = _penalties[k] != 0 ? _penalties[k] : other._penalties[k];
        }

        for (var c = 0; c < _signs.Length; c++)
        {
            _signs[c] |= other._signs[c];
        }
    }

    /// <summary>What the user should know before trusting the result.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var (name, value) in problem.Names.Skip(problem.Variables.Count).Zip(_penalties).Where(each => each.Second != 0))
        {
            yield return $"{Quoting.Quote(name)} was {value.ToString(CultureInfo.InvariantCulture)} at some points. "
                + "That was taken for a penalty, so those points are not in the result. "
                + "If the value is real, give it in a unit that makes it smaller.";
        }

        foreach (var warning in _constants.Warnings())
        {
            yield return warning;
        }

        string[] unbroken =
        [
            .. problem.Constraints.Where((constraint, c) => constraint.HasDefaultLimit && _signs[c] == Negative)
                .Select(constraint => constraint.Name)
                .Intersect(problem.IsCostly ? problem.AnswerNames : []),
        ];
        if (unbroken.Length > 0)
        {
            yield return $"The constraints without limits ({Quoting.List(unbroken)}) were never above 0, so every point met them. "
                + "If a negative value means a violation, as in many programs for MOEA Framework, give \"min\": 0. "
                + "If not, give \"max\": 0.";
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write<double>(1, _largest);
        writer.Write<double>(2, _penalties);
        writer.Write<int>(3, _signs);
        writer.WriteRecord(4, _constants.Save);
    }

    public void Load(StateReader reader)
    {
        reader.Read<double>(1, _largest);
        reader.Read<double>(2, _penalties);
        reader.Read<int>(3, _signs);
        if (reader.Has(4))
        {
            _constants.Load(reader.Record(4));
        }
    }

    /// <summary>Raises the largest sizes to those of the values that are not round.</summary>
    /// <returns>Whether a round value was larger.</returns>
    private static bool Observe(ReadOnlySpan<double> values, Span<double> largest)
    {
        var hasRound = false;
        for (var k = 0; k < values.Length; k++)
        {
            if (Math.Abs(values[k]) is var size && size > largest[k])
            {
                var isRound = IsRound(size);
                largest[k] = isRound ? largest[k] : size;
                hasRound |= isRound;
            }
        }

        return hasRound;
    }

    /// <summary>
    /// A large number that people type: a power of ten, a row of nines, the largest of a type, or an enormous one with one digit.
    /// Seven digits are compared, since a program may work in single precision.
    /// </summary>
    public static bool IsRound(double size)
    {
        if (size < LeastPenalty)
        {
            return false;
        }

        var digits = size.ToString("E6", CultureInfo.InvariantCulture)[..8].Remove(1, 1).TrimEnd('0');
        return digits == "1"
            || (digits.Length >= 3 && !digits.AsSpan().ContainsAnyExcept('9'))
            || (size >= Enormous && digits is [_] or "3402823" or "1797693");
    }
}
