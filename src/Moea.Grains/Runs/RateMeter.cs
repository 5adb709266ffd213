using Moea.Engine.Islands;

namespace Moea.Grains.Runs;

/// <summary>Each island's evaluations per second, over the last few samples in which anything moved.</summary>
internal sealed class RateMeter(TimeProvider time)
{
    private const int Window = 8;

    private readonly List<(long At, long[] Counts)> _samples = [];

    public void Sample(IEnumerable<IslandProgress> progress)
    {
        long[] counts = [.. progress.Select(island => island.Evaluations)];
        if (_samples.Count > 0 && counts.AsSpan().SequenceEqual(_samples[^1].Counts))
        {
            return;
        }

        _samples.Add((time.GetTimestamp(), counts));
        if (_samples.Count > Window)
        {
            _samples.RemoveAt(0);
        }
    }

    public double RateOf(int island) => _samples is [var first, .., var last]
        ? (last.Counts[island] - first.Counts[island]) / time.GetElapsedTime(first.At, last.At).TotalSeconds
        : 0;
}
