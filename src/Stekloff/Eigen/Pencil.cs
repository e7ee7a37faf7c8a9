using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>The complex symmetric pencil A u = μ B u, with what is known in advance about its eigenvalues.</summary>
internal record Pencil
{
    /// <summary>A.</summary>
    public required Form Operator { get; init; }

    /// <summary>B, which is real and semidefinite.</summary>
    public required Form Mass { get; init; }

    /// <summary>The user's eigenvalue is λ = Sign × μ.</summary>
    public int Sign { get; init; } = 1;

    /// <summary>Whether eigenvalues are ordered by their imaginary part, and otherwise by their real part.</summary>
    public bool OrdersByAbsorption { get; init; }

    /// <summary>The size of the first few eigenvalues and of the gaps between them.</summary>
    public required double Unit { get; init; }

    /// <summary>The largest magnitude of A's zero-order coefficient.</summary>
    public double PotentialBound { get; init; }

    /// <summary>Whether the real part of A is semidefinite, so that no eigenvalue has a negative real part.</summary>
    public bool IsPositive { get; init; }

    public bool IsComplex => Operator.IsComplex;

    /// <summary>Eigenvalues this near each other are best found from one shift.</summary>
    public double Reach => 6 * Unit + 0.5 * Math.Sqrt(PotentialBound);

    /// <summary>A shift near the first eigenvalues. Zero itself is often one of them.</summary>
    public double HomeShift => -0.37 * Unit;

    /// <summary>
    /// A shift so far below all eigenvalues that it pins the boundary values, which leaves the Dirichlet problem.
    /// </summary>
    public double ClampingShift => -1e14 * Unit;

    /// <summary>A − σB.</summary>
    public Form Shifted(Complex shift) => shift == 0 ? Operator : Operator.Plus(-shift, Mass);

    /// <summary>The size against which errors and gaps near an eigenvalue are judged.</summary>
    public double Scale(Complex value) => value.Magnitude + Unit;

    /// <summary>This rank's share of μBu − Au for each function and its eigenvalue.</summary>
    public Block DefectShare(Block functions, Complex[] values)
    {
        Block rightSides = functions.Blank();
        Mass.AddAction(functions, rightSides);
        rightSides.Scale(column => values[column]);
        Operator.Times(-1).AddAction(functions, rightSides);
        return rightSides;
    }

    /// <summary>μBu − Au for each function and its eigenvalue. Collective.</summary>
    public Block Defect(Block functions, Complex[] values)
    {
        Block rightSides = DefectShare(functions, values);
        rightSides.SumOverRanks();
        return rightSides;
    }
}
