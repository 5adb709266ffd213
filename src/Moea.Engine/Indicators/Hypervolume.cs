using Moea.Engine.Problems;

namespace Moea.Engine.Indicators;

/// <summary>The volume that a set of minimised points dominates up to a reference point.</summary>
/// <param name="Value">The volume.</param>
/// <param name="IsExact">False for a seeded estimate.</param>
internal readonly record struct Hypervolume(double Value, bool IsExact)
{
    /// <summary>How far beyond the nadir point the customary reference point lies, as a multiple of the front's extent.</summary>
    public const double Margin = 1.1;

    /// <param name="points">Row-major. Points that are dominated, repeated or not strictly inside add nothing.</param>
    /// <param name="referencePoint">The upper corner of the volume.</param>
    public static Hypervolume Compute(ReadOnlySpan<double> points, ReadOnlySpan<double> referencePoint)
    {
        var reference = referencePoint.ToArray();
        var boxes = points.ToArray().Chunk(reference.Length)
            .Select(point => reference.Zip(point, (limit, value) => limit - value).ToArray())
            .Where(sides => sides.All(side => side > 0));
        return new(Union([.. boxes], reference.Length), true);
    }

    /// <summary>The share of the box from the origin, or the lowest point if that is negative, to 1.1 times the nadir point.</summary>
    public static Hypervolume Normalized(ReadOnlySpan<double> points, KnownFront front)
    {
        var objectives = front.Nadir.Count;
        var scaled = points.ToArray();
        for (var m = 0; m < objectives; m++)
        {
            var low = 0.0;
            for (var i = m; i < scaled.Length; i += objectives)
            {
                low = Math.Min(low, scaled[i]);
            }

            for (var i = m; i < scaled.Length; i += objectives)
            {
                scaled[i] = (scaled[i] - low) / (Margin * (front.Nadir[m] - low));
            }
        }

        return Compute(scaled, [.. Enumerable.Repeat(1.0, objectives)]);
    }

    private static double Union(double[][] boxes, int dimensions)
    {
        List<double[]> kept = [];
        var volume = 0.0;
        foreach (var box in boxes.OrderByDescending(sides => sides[dimensions - 1]))
        {
            var face = box[..(dimensions - 1)];
            if (!kept.Any(other => other.Zip(face).All(pair => pair.First >= pair.Second)))
            {
                var hidden = Union([.. kept.Select(other => other.Zip(face, Math.Min).ToArray())], dimensions - 1);
                volume += box[dimensions - 1] * (face.Aggregate(1.0, (a, b) => a * b) - hidden);
                kept.Add(face);
            }
        }

        return volume;
    }
}
