using Moea.Engine.Core;
using Moea.Engine.Fronts.Archives;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Algorithms.Mix;

/// <summary>
/// An island's own archive of the children that add most hypervolume. A small population drops many of those within a generation,
/// and can lose a whole piece of an irregular front. A merge costs several generations, so the children wait for it.
/// </summary>
internal sealed class Elite(SolutionShape shape, int size, int population)
{
    /// <summary>Merges are at least this many generations apart.</summary>
    private const int Generations = 20;

    /// <summary>A merge looks at only so many of the latest children for each place, which bounds its cost.</summary>
    private const int ChildrenPerPlace = 10;

    /// <summary>The front of an old run changes slowly, so merges are at least this share of its age apart.</summary>
    private const int MergesPerAge = 8;

    private readonly R2Archive _archive = new(shape, size);
    private readonly SolutionSet _waiting = new(shape);
    private long _seen;
    private long _nextMerge;

    public SolutionSet Members => _archive.Members;

    /// <summary>Follows a survival step.</summary>
    /// <param name="newcomers">The last candidates of that step.</param>
    /// <param name="firstFront">The candidates that none dominated.</param>
    /// <param name="firstNewcomer">The number of the first newcomer among the candidates.</param>
    /// <param name="survivors">The population after the step.</param>
    public void Offer(SolutionSet newcomers, ReadOnlySpan<int> firstFront, int firstNewcomer, SolutionSet survivors)
    {
        _seen += newcomers.Count;
        if (_seen <= _nextMerge - (ChildrenPerPlace * size))
        {
            return;
        }

        foreach (var candidate in firstFront)
        {
            if (candidate >= firstNewcomer)
            {
                _waiting.Add(newcomers, candidate - firstNewcomer);
            }
        }

        if (_seen >= _nextMerge)
        {
            _waiting.AddRange(survivors);
            _archive.Merge(_waiting);
            _waiting.Clear();
            _nextMerge = _seen + Math.Max((long)Generations * population, _seen / MergesPerAge);
        }
    }

    public void Save(StateWriter writer)
    {
        writer.WriteRecord(1, _archive.Save);
        writer.WriteRecord(2, _waiting.Save);
        writer.Write(3, _seen);
        writer.Write(4, _nextMerge);
    }

    public void Load(StateReader reader)
    {
        _archive.Load(reader.Record(1));
        _waiting.Load(reader.Record(2));
        (_seen, _nextMerge) = (reader.Int64(3), reader.Int64(4));
    }
}
