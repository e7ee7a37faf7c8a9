using Stekloff.Adaptivity;
using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Spectra;

namespace Stekloff.Problems;

/// <summary>The complex symmetric pencil A u = μ B u, as forms and the kind of space that assembles them.</summary>
internal abstract record Problem
{
    public required int Dimension { get; init; }

    /// <summary>A.</summary>
    public required Form Operator { get; init; }

    /// <summary>B, which is real and semidefinite.</summary>
    public required Form Mass { get; init; }

    /// <summary>A real, positive definite form with the same leading part as A.</summary>
    public required Form Definite { get; init; }

    /// <summary>The user's eigenvalue is λ = Sign × μ.</summary>
    public int Sign { get; init; } = 1;

    /// <summary>Whether eigenvalues are ordered by their imaginary part, and otherwise by their real part.</summary>
    public bool OrdersByAbsorption { get; init; }

    /// <summary>The diagonal of the domain's bounding box.</summary>
    public required double Size { get; init; }

    /// <summary>The size of the first few eigenvalues and of the gaps between them.</summary>
    public required double Unit { get; init; }

    /// <summary>The largest magnitude of A's zero-order coefficient.</summary>
    public double PotentialBound { get; init; }

    /// <summary>By boundary label.</summary>
    public required bool[] Dirichlet { get; init; }

    /// <summary>Whether a coarse matrix is exactly the fine one restricted: not so with curvature or varying coefficients.</summary>
    public bool IsNested { get; init; }

    public bool IsComplex => Operator.IsComplex;

    /// <summary>Eigenvalues this near each other are best found from one shift.</summary>
    public double Reach => 6 * Unit + 0.5 * Math.Sqrt(PotentialBound);

    /// <summary>Whether no eigenvalue can be negative, so that none need be sought far from the first shift.</summary>
    public virtual bool IsPositive => false;

    /// <summary>What a space's order exceeds <c>element.order</c> by.</summary>
    public virtual int OrderOffset => 0;

    /// <summary>The relative error that rounding leaves in an eigenfunction's energy.</summary>
    public abstract double Precision { get; }

    /// <summary>The width below which a cell's matrix would drown in its own rounding.</summary>
    public virtual double NarrowestCell => 0;

    /// <summary>A factor on error estimates, where one more degree gains less than <see cref="Exponent"/> suggests.</summary>
    public virtual double Caution => 1;

    /// <summary>Collective.</summary>
    public abstract Space SpaceOn(DistributedMesh mesh, int order);

    public abstract double UnknownsPerCell(int order);

    /// <summary>Where the eigenfunctions are not smooth.</summary>
    public abstract List<Hinge> HingesOf(Mesh input);

    /// <summary>The α for which the energy within r of a hinge is like r^(2α).</summary>
    public abstract double Exponent(Hinge hinge);

    /// <summary>Roughly the wavenumber of the last eigenfunction asked for, by Weyl's law.</summary>
    public abstract double Waviness(Selection selection, MeshMeasures measures);

    /// <summary>Collective.</summary>
    public abstract Indicators Indicate(Eigenpairs pairs, bool facetsOnly);

    /// <summary>A − σB.</summary>
    public Form Shifted(Complex shift) =>
        shift == 0
            ? Operator
            : Operator with
            {
                Mass = Operator.Mass - shift.Real * Mass.Mass,
                Boundary = -shift * Mass.Boundary,
                BoundaryLabels = Mass.BoundaryLabels,
            };

    /// <summary>The size against which errors and gaps near an eigenvalue are judged.</summary>
    public double Scale(Complex value) => value.Magnitude + Unit;

    /// <summary>This rank's share of μBu − Au for each function and its eigenvalue.</summary>
    public Block DefectShare(Block functions, Complex[] values)
    {
        Block loads = functions.Blank();
        Mass.AddAction(functions, loads);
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

    /// <summary>Nodes for each cell in a large mesh, for one scalar.</summary>
    protected double NodesPerCell(int order) => Math.Pow(order, Dimension) / (Dimension == 2 ? 2 : 6);
}
