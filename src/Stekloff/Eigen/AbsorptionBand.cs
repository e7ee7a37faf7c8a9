using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// A range of real parts, with a shift σ = x + iw above its middle. An eigenvector g of the boundary pencil H − iG has
/// Rg = g / (μ − σ), so its absorption is |μ − σ|² gᴴRᴴGRg. That filter hides from G what lies outside the band.
/// </summary>
/// <param name="Ceiling">No mode that has not been found absorbs more.</param>
internal sealed record AbsorptionBand(Complex Shift, double HalfWidth, double Ceiling)
{
    /// <summary>Of the threshold: what a smooth trace is credited with, so that a rough one can be charged.</summary>
    private const double SmoothAllowance = 0.2;

    /// <summary>
    /// In node spacings: about the depth of the modes that roughness must outweigh. More slows Lanczos.
    /// </summary>
    private const double RoughDepth = 0.1;

    public double Left => Shift.Real - HalfWidth;

    public double Right => Shift.Real + HalfWidth;

    /// <summary>Where a mode of the band would lie if it absorbed at least a threshold.</summary>
    public SearchRegion Region(double threshold, double leastOverlap) =>
        new Rectangle(new Complex(Left, -Ceiling), new Complex(Right, -threshold), leastOverlap);

    /// <summary>
    /// R G Rᴴ g from B g, scaled so that its form is at least the threshold for every mode in the region. It follows
    /// from R − Rᴴ = 2i R (G + w) Rᴴ, and Rᴴ is the conjugate of R. The resolvent must be at the shift. Collective.
    /// </summary>
    public Block Absorb(Resolvent resolvent, Block rightSides, double threshold)
    {
        double Dilution(double y) => (HalfWidth * HalfWidth + Math.Pow(y + Shift.Imaginary, 2)) / y;
        double scale = threshold * Math.Max(Dilution(threshold), Dilution(Ceiling));
        Dense half = Dense.Diagonal(rightSides.Columns, _ => scale / (2 * Complex.ImaginaryOne));

        using Block conjugates = rightSides.Conjugate();
        using Block responses = resolvent.Apply(conjugates);
        using Block adjoints = responses.Conjugate();
        using Block sources = resolvent.Trace.RightSides(adjoints);
        sources.Scale(_ => -scale * Shift.Imaginary);
        if (Left * threshold > FoundModes.MostDepth * resolvent.Pencil.LossBound)
        {
            // Out here such a mode is an artefact unless it is smooth, so roughness may count against it.
            double ofRoughModes = RoughDepth * resolvent.Trace.WidestSpacing * resolvent.Pencil.LossBound;
            double allowance = Math.Min(SmoothAllowance * threshold, ofRoughModes);
            using Block slopes = resolvent.Trace.Slopes(adjoints);
            sources.Scale(_ => 1 - allowance / Shift.Imaginary);
            sources.Add(slopes, -scale * allowance / Math.Pow(FoundModes.MostRoughness, 2));
        }
        sources.Add(rightSides, half);
        Block images = resolvent.Apply(sources);
        images.Add(adjoints, -1 * half);
        return images;
    }
}
