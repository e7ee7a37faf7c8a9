using Stekloff.Algebra;
using Stekloff.Fem.Forms;

namespace Stekloff.Problems;

/// <summary>The complex symmetric pencil A u = μ B u, as forms that any space can assemble.</summary>
internal sealed record Problem
{
    /// <summary>A.</summary>
    public required Form Operator { get; init; }

    /// <summary>B.</summary>
    public required Form Boundary { get; init; }

    /// <summary>A real, positive definite form with the same leading part as A.</summary>
    public required Form Definite { get; init; }

    /// <summary>The user's eigenvalue is λ = Sign × μ.</summary>
    public required int Sign { get; init; }

    /// <summary>Whether eigenvalues are ordered by their imaginary part, and otherwise by their real part.</summary>
    public required bool OrdersByAbsorption { get; init; }

    /// <summary>One over the domain's radius: the size of the first few eigenvalues and of the gaps between them.</summary>
    public required double Unit { get; init; }

    /// <summary>The largest magnitude of A's zero-order coefficient.</summary>
    public required double PotentialBound { get; init; }

    /// <summary>By boundary label.</summary>
    public required bool[] Dirichlet { get; init; }

    /// <summary>By cell label; equal numbers mean equal coefficients.</summary>
    public required int[] Materials { get; init; }

    /// <summary>Whether a coarse matrix is exactly the fine one restricted: not so with curvature or varying coefficients.</summary>
    public required bool IsNested { get; init; }

    public bool IsComplex => Operator.IsComplex;

    /// <summary>A − σB.</summary>
    public Form Shifted(Complex shift) => shift == 0 ? Operator : Operator with { Boundary = -shift, BoundaryLabels = Boundary.BoundaryLabels };

    /// <summary>The size against which errors and gaps near an eigenvalue are judged.</summary>
    public double Scale(Complex value) => value.Magnitude + Unit;

    /// <summary>This rank's share of μBu − Au for each function and its eigenvalue.</summary>
    public Block DefectShare(Block functions, Complex[] values)
    {
        Block loads = functions.Blank();
        Boundary.AddAction(functions, loads);
        loads.Scale(column => values[column]);
        Operator.Times(-1).AddAction(functions, loads);
        return loads;
    }

    /// <summary>μBu − Au for each function and its eigenvalue. Collective.</summary>
    public Block Defect(Block functions, Complex[] values)
    {
        Block loads = DefectShare(functions, values);
        loads.SumOverRanks();
        return loads;
    }
}
