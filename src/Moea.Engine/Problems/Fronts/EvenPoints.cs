namespace Moea.Engine.Problems.Fronts;

/// <summary>Evenly spread points of the unit simplex and the unit cube.</summary>
internal static class EvenPoints
{
    /// <summary>
    /// The largest simplex lattice of at most <paramref name="count"/> points, or at least the corners. In many dimensions
    /// lattices are far apart in size and lie wholly on the boundary, so one that falls well short is filled up from within.
    /// </summary>
    public static IEnumerable<double[]> OnSimplex(int dimensions, int count)
    {
        const double CloseEnough = 0.9;
        var (divisions, size) = (1, (long)dimensions);
        while (size * (divisions + dimensions) / (divisions + 1) is var next && next <= count)
        {
            (divisions, size) = (divisions + 1, next);
        }

        var missing = size >= CloseEnough * count ? 0 : count - (int)size;
        return Lattice(dimensions, divisions).Concat(InCube(dimensions - 1, missing).Select(Spacings));
    }

    /// <summary>A Kronecker sequence, whose steps are the powers of the generalised golden ratio (Roberts 2018).</summary>
    public static IEnumerable<double[]> InCube(int dimensions, int count)
    {
        // In many dimensions those powers lie close together, and consecutive points would differ too little.
        const double Stride = 1_009;
        var ratio = new Interval(1, 2).Bisect(x => Math.Pow(x, dimensions + 1) < x + 1);
        double[] steps = [.. Enumerable.Range(1, dimensions).Select(power => Stride * Math.Pow(ratio, -power) % 1)];
        return Enumerable.Range(1, count).Select(i => Array.ConvertAll(steps, step => (0.5 + (i * step)) % 1));
    }

    private static double[] Spacings(double[] cuts)
    {
        double[] edges = [0, .. cuts.Order(), 1];
        return [.. edges.Zip(edges.Skip(1), (left, right) => right - left)];
    }

    private static IEnumerable<double[]> Lattice(int dimensions, int divisions)
    {
        var parts = new int[dimensions];
        parts[0] = divisions;
        while (true)
        {
            yield return Array.ConvertAll(parts, part => (double)part / divisions);
            var first = Array.FindIndex(parts, part => part > 0);
            if (first == dimensions - 1)
            {
                yield break;
            }

            var rest = parts[first] - 1;
            parts[first] = 0;
            parts[0] = rest;
            parts[first + 1]++;
        }
    }
}
