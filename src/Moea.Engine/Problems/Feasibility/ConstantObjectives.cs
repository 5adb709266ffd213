using System.Globalization;
using Moea.Engine.Core;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Problems.Feasibility;

/// <summary>Notices an objective that is the same at every point, as when the variables do not reach the model.</summary>
internal sealed class ConstantObjectives(IReadOnlyList<Objective> objectives)
{
    private const int LeastPoints = 10;

    /// <summary>Each objective's only value so far, or NaN once it has had two.</summary>
    private readonly double[] _values = new double[objectives.Count];

    private int _points;

    public void Observe(SolutionSet batch)
    {
        for (var row = 0; row < batch.Count; row++)
        {
            if (double.IsFinite(batch.Objectives(row)[0]))
            {
                Observe(batch.Objectives(row));
                _points = Math.Min(_points + 1, LeastPoints);
            }
        }
    }

    /// <summary>Takes in what another has seen. Doing so twice changes nothing.</summary>
    public void Merge(ConstantObjectives other)
    {
        if (other._points > 0)
        {
            Observe(other._values);
            _points = Math.Max(_points, other._points);
        }
    }

    public IEnumerable<string> Warnings() =>
        from each in objectives.Zip(_values)
        where _points == LeastPoints && !double.IsNaN(each.Second)
        select string.Create(
            CultureInfo.InvariantCulture, $"{Quoting.Quote(each.First.Name)} was {each.First.Flip(each.Second)} at every point. ")
            + "Check that the variables reach the model, and that the right number is read.";

    public void Save(StateWriter writer)
    {
        writer.Write<double>(1, _values);
        writer.Write(2, _points);
    }

    public void Load(StateReader reader)
    {
        reader.Read<double>(1, _values);
        _points = reader.Int32(2);
    }

    private void Observe(ReadOnlySpan<double> values)
    {
        for (var k = 0; k < _values.Length; k++)
        {
            _values[k] = _points == 0 || _values[k] == values[k] ? values[k] : double.NaN;
        }
    }
}
