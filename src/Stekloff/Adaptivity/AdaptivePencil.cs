using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Solvers;

namespace Stekloff.Adaptivity;

/// <summary>A pencil on a body, with what must be known of it to estimate errors and to plan better spaces.</summary>
internal abstract record AdaptivePencil : Pencil
{
    public required int Dimension { get; init; }

    /// <summary>The diagonal of the body's bounding box.</summary>
    public required double Size { get; init; }

    /// <summary>By cell label. Empty where there is no zero-order term.</summary>
    public Medium[] Media { get; init; } = [];

    public required ShapeError ShapeError { get; init; }

    /// <summary>Whether a coefficient changes within cells.</summary>
    public bool HasVaryingCoefficients { get; init; }

    /// <summary>The mean of B's coefficient, where that acts.</summary>
    public double MeanWeight { get; init; } = 1;

    /// <summary>What a space's order exceeds <c>element.order</c> by.</summary>
    public virtual int OrderOffset => 0;

    /// <summary>By how many degrees its eigenvalues converge more slowly than its spaces' order suggests.</summary>
    public virtual int LostDegrees => 0;

    /// <summary>The relative error that rounding leaves in an eigenfunction's energy.</summary>
    public abstract double Precision { get; }

    /// <summary>The width below which a cell's matrix would drown in its own rounding.</summary>
    public virtual double NarrowestCell => 0;

    /// <summary>Whether its elements stay stable, and its indicators true, on cells that are long and thin.</summary>
    public virtual bool AllowsLayers => false;

    /// <summary>
    /// A factor on error estimates, where one more degree gains less than <see cref="Exponent"/> suggests.
    /// </summary>
    public virtual double Caution => 1;

    /// <summary>
    /// Whether its functions are so singular where re-entrant edges meet that layers along those edges do not suffice.
    /// </summary>
    public virtual bool HasStrongCorners => false;

    /// <summary>What a re-entrant edge's error counts for in choosing layers, over a scalar problem's.</summary>
    public virtual double EdgeStrength => 1;

    /// <summary>What a check usually changes an eigenvalue by, over the sum of its indicators.</summary>
    public virtual double UsualFactor => 0.1;

    /// <summary>
    /// What an eigenvalue may be off by because the mesh's outline is. Moving a boundary or an interface by V changes
    /// it by the integral of V times terms like k²n u², μ²u² and the curvature times μu².
    /// </summary>
    public double ShapeErrorOf(Complex value)
    {
        double squared = Mass.HasVolumeTerms
            ? 0
            : Conductance * PotentialBound + Math.Pow(value.Magnitude, 2) / Conductance;
        return 2 * (ShapeError.Distance * squared + 2 * ShapeError.Relative * value.Magnitude);
    }

    /// <summary>False for the facets where only the mesh ends, and not the body.</summary>
    public virtual bool BoundsBody(int boundaryLabel) => true;

    public Medium MediumOf(int label) => Media.Length > 0 ? Media[label] : Medium.Still;

    /// <summary>In a large mesh.</summary>
    public virtual double UnknownsPerCell(int order) =>
        Math.Pow(order, Dimension) / new SystemShape(Dimension).CellsPerVertex;

    /// <summary>Where the eigenfunctions are not smooth. Collective.</summary>
    public abstract List<SingularEdge> SingularEdgesOf(DistributedInput input);

    /// <summary>The α for which the energy within r of a singular edge is like r^(2α).</summary>
    public abstract double Exponent(SingularEdge edge);

    /// <summary>Roughly the wavenumber of the last eigenfunction asked for, where B acts, by Weyl's law.</summary>
    public abstract double BoundaryFrequency(Selection selection, MeshMeasures measures);

    /// <summary>Collective.</summary>
    public abstract Indicators Indicate(Eigenpairs pairs, bool facetsOnly);
}
