using Moea.Engine;

namespace Springs;

/// <summary>A helical compression spring under a load of 300 N. Lengths are in mm and stresses in MPa.</summary>
public sealed class CoilSpring : IModel
{
    private const double Load = 300;

    /// <inheritdoc/>
    public void Evaluate(Candidate x, Span<double> objectives, Span<double> constraints)
    {
        var (wire, diameter, coils) = (x["wire"], x["diameter"], x["coils"]);
        var (shearModulus, gramsPerCubicMm, strength) = x.Choice("material") == "steel"
            ? (79_000, 7.85e-3, 700)
            : (41_000, 4.5e-3, 550);
        var index = diameter / wire;
        var wahlFactor = (((4 * index) - 1) / ((4 * index) - 4)) + (0.615 / index);

        objectives[0] = gramsPerCubicMm * Math.PI * Math.PI * wire * wire * diameter * (coils + 2) / 4;
        objectives[1] = 8 * Load * Math.Pow(index, 3) * coils / (shearModulus * wire);
        constraints[0] = wahlFactor * 8 * Load * index / (Math.PI * wire * wire) / strength;
        constraints[1] = index;
    }
}
