using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

/// <summary>
/// a(u, v) + ∫w²(p div v + q div u − ε p q), between vector fields u and v with the multipliers p and q. Each problem
/// gives its own a, and may give a weight w. The factor must be real.
/// </summary>
internal abstract record SaddleTerm : Term
{
    /// <summary>
    /// ε pins the multiplier's constant and any other mode that no field sees, and moves an eigenvalue by about itself.
    /// </summary>
    public const double Penalty = 1e-13;

    public override bool VanishesOnConstants => true;

    /// <summary>Null for the element's own.</summary>
    public virtual Quadrature? Rule => null;

    /// <summary>w² at a point of a cell, given by barycentric coordinates.</summary>
    public virtual double SquaredWeight(Mesh mesh, int cell, double[] point) => 1;

    /// <summary>Adds a to a cell's matrix, in the blocks on and above the diagonal.</summary>
    public abstract void AddFieldBlocks(MixedCell cell);

    /// <summary>
    /// Turns a field's gradient at a point into the numbers whose products, summed, are a's integrand.
    /// </summary>
    /// <param name="gradient">By component, then axis.</param>
    public abstract void ToStrains(Span<double> gradient, int dimension, double squaredWeight);
}
