using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Forms;

/// <summary>
/// a(u, v) + ∫w²(p div v + q div u − ε p q), where a is ∫∇u:∇v, or ∫curl u·curl v + ∫w² div u div v. The weight w is a
/// power of the distance from some points or edges, or 1 where there are none.
/// </summary>
/// <param name="Length">The distance at which the weight is 1.</param>
/// <param name="AtEdgeMidpoints">Whether to integrate with only those points.</param>
internal sealed record SaddleTerms(
    bool UsesCurl,
    SegmentTree? Reentrant = null,
    double Exponent = 0,
    double Length = 1,
    bool AtEdgeMidpoints = false
)
{
    /// <summary>
    /// ε pins the multiplier's constant and any other mode that no field sees, and moves an eigenvalue by about itself.
    /// </summary>
    public const double Penalty = 1e-13;

    /// <summary>w² at a point of a cell.</summary>
    public double SquaredWeight(Mesh mesh, int cell, double[] point)
    {
        if (Reentrant is null || Exponent == 0)
            return 1;
        Span<double> position = stackalloc double[mesh.Dimension];
        mesh.LocateStraight(cell, point, position);
        return Math.Pow(Reentrant.Distance(position) / Length, 2 * Exponent);
    }
}
