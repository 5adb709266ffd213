namespace Moea.Engine.Problems.Benchmarks;

/// <summary>A surface of M values that M - 1 positions in [0, 1] trace out.</summary>
internal enum Shape
{
    /// <summary>The values sum to 1.</summary>
    Plane,

    /// <summary>The squares sum to 1.</summary>
    Sphere,

    /// <summary>The sphere traversed from its other end, as WFG has it.</summary>
    ReversedSphere,

    /// <summary>Convex: for two values, the unit circle about (1, 1).</summary>
    Bowl,
}

internal static class Shapes
{
    /// <summary>Writes the surface's point at <paramref name="positions"/>, times <paramref name="scale"/>.</summary>
    public static void Trace(this Shape shape, ReadOnlySpan<double> positions, double scale, Span<double> values)
    {
        for (var i = 0; i < values.Length - 1; i++)
        {
            var (carried, kept) = shape.Split(positions[i]);
            values[^(i + 1)] = scale * kept;
            scale *= carried;
        }

        values[0] = scale;
    }

    /// <summary>The factor that one position passes on to all earlier values, and the one that it gives to its own.</summary>
    public static (double Carried, double Kept) Split(this Shape shape, double position)
    {
        if (shape == Shape.Plane)
        {
            return (position, 1 - position);
        }

        var (sin, cos) = double.SinCosPi(position / 2);
        return shape switch
        {
            Shape.Sphere => (cos, sin),
            Shape.ReversedSphere => (sin, cos),
            _ => (1 - cos, 1 - sin),
        };
    }
}
