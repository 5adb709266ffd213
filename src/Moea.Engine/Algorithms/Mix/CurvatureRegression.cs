using System.Runtime.CompilerServices;
using Moea.Engine.Algorithms.Age;
using Moea.Engine.Core.Numerics;

namespace Moea.Engine.Algorithms.Mix;

/// <summary>
/// Fits p to many points of the first front, where the papers use one: a Gauss-Newton step, from the last p, on the squares of
/// ln Σ aᵖ. Spheres of every p meet at the axes, so a point beside one has almost no slope, and almost no say.
/// </summary>
internal static class CurvatureRegression
{
    /// <summary>A multiple of every vector width.</summary>
    private const int MaxPoints = 32;

    private const double Least = 0.2;
    private const double Greatest = 20;

    /// <summary>
    /// The factor on the fit in the survival step. Points that have not converged lie outside the front and overstate p, which would
    /// favour its middle. With many objectives they lie farther out, and more of the volume is near the corners.
    /// </summary>
    public static double Correction(int objectives) => objectives < 7 ? 0.9 : 0.75;

    [MethodImpl(Lanes.Kernel)]
    public static double Refine(ObjectiveFrame frame, double last)
    {
        var correction = Correction(frame.Points.Width);
        var (p, count) = (last / correction, Math.Min(frame.FirstFrontSize, MaxPoints));
        Span<double> points = frame.Points.All, residuals = stackalloc double[MaxPoints], slopes = stackalloc double[MaxPoints];
        for (var i = 0; i < count; i += Lanes.Count)
        {
            Lanes sum = 0, slope = 0;
            for (var at = i; at < points.Length; at += frame.Points.Stride)
            {
                var log = VectorMath.LogOfNormal(Lanes.Min(Lanes.Max(Lanes.Load(points, at), 1e-12), 1));
                var power = VectorMath.ExpOfModerate(log * p);
                sum += power;
                slope += power * log;
            }

            VectorMath.LogOfNormal(sum).Store(residuals, i);
            (slope / sum).Store(slopes, i);
        }

        double gradient = 0, curvature = 0;
        for (var i = 0; i < count; i++)
        {
            gradient += residuals[i] * slopes[i];
            curvature += slopes[i] * slopes[i];
        }

        return count < 2 || curvature < 1e-6
            ? last
            : correction * Math.Clamp(Math.Clamp(p - (gradient / curvature), p / 2, 2 * p), Least, Greatest);
    }
}
