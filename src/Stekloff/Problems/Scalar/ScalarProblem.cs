using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Problems.Coefficients;
using Stekloff.Spaces;

namespace Stekloff.Problems.Scalar;

/// <summary>
/// ∫∇u·∇v + ∫q u v = μ ∮u v, with u = 0 or ∂u/∂ν = 0 on any parts of the boundary that the case names.
/// </summary>
internal sealed record ScalarProblem : Problem
{
    /// <summary>
    /// Radians across half the body. Past this, no mesh could resolve the waves, and a unit must be wrong.
    /// </summary>
    private const double MostRadians = 1e6;

    /// <summary>A jump in the zero-order coefficient, or in the kind of condition, leaves r² log r at worst.</summary>
    private const double JumpExponent = 2;

    /// <summary>Weaker singularities than this are graded towards as if they had it.</summary>
    private const double WeakestExponent = 3;

    /// <summary>In radians. Curved cells meet at kinks this slight, which are no corners.</summary>
    private const double SlightestTurn = 1e-3;

    /// <summary>The kinds of boundary condition, as <see cref="SingularEdges.Find"/> numbers them.</summary>
    private enum Condition
    {
        Dirichlet,
        Spectral,
        Neumann,
    }

    /// <summary>∫q u v.</summary>
    public required PotentialTerm Potential { get; init; }

    /// <summary>By boundary label.</summary>
    public required bool[] Dirichlet { get; init; }

    /// <summary>By cell label; equal numbers mean equal coefficients.</summary>
    public required int[] Materials { get; init; }

    /// <summary>A few hundred roundings of one operation.</summary>
    public override double Precision => 4e-14;

    public override bool AllowsLayers => Dimension == 3;

    /// <summary>The problem whose q is a real factor times a field.</summary>
    public static ScalarProblem Build(ProblemRequest request, MaterialField field, double factor)
    {
        DistributedInput input = request.Input;
        (bool[] dirichlet, bool[] spectral) = BoundaryParts(request);
        double radius = input.Box.Diagonal / 2;
        double bound = Math.Abs(factor) * field.Largest;
        if (!(Math.Sqrt(bound) * radius < MostRadians))
        {
            throw new InputException(
                "the coefficients make the domain over 100,000 wavelengths across. "
                    + "Check the units of problem.wavenumber and mesh.scale."
            );
        }

        var potential = new PotentialTerm(field.ByLabel) { Factor = factor };
        var form = new Form(new StiffnessTerm(), potential);
        Form leadingPart = form.Where(term => term.VanishesOnConstants && !term.IsComplex);
        return new ScalarProblem
        {
            Operator = form,
            Mass = new Form(new BoundaryMassTerm(spectral)),
            Definite = leadingPart.Plus(Form.Mass.Times(DefiniteMass(input))),
            Potential = potential,
            Dirichlet = dirichlet,
            Materials = field.Materials,
            Dimension = input.Dimension,
            Size = 2 * radius,
            ShapeError = input.ShapeError,
            Unit = 1 / radius,
            PotentialBound = bound,
            LossBound = Math.Abs(factor) * field.Ranges.Max(range => range.MostImaginary),
            Media = Array.ConvertAll(field.Ranges, range => range.ToMedium(factor)),
            HasVaryingCoefficients = field.Varies,
            Jump = field.Jump,
            IsNested = !input.IsCurved && !field.Varies,
        };
    }

    /// <summary>
    /// The papers add ∫u v on domains of size one. The nearest power of ten carries that to other units of length.
    /// </summary>
    public static double DefiniteMass(DistributedInput input) =>
        Math.Pow(10, -2 * Math.Round(Math.Log10(input.Box.Diagonal / 2)));

    public override Problem AsComplex() => IsComplex ? this : this with { Operator = Operator.AsComplex() };

    public override Space SpaceOn(DistributedMesh mesh, int order) => new(mesh, order, Dirichlet);

    public override WeylLaw Weyl(DistributedInput input)
    {
        Mesh spectral = input.Local with
        {
            Boundary = Array.FindAll(input.Local.Boundary, facet => Mass.Covers(facet.Label)),
        };
        var law = WeylLaw.OfWaves(Dimension - 1, input.Comm.Sum(MeshMeasures.Of(spectral).Boundary), power: 1);
        return law with { Factor = Sign * law.Factor };
    }

    public override List<SingularEdge> SingularEdgesOf(DistributedInput input) =>
        input.FindSingularEdges(Materials, Arrays.Of(Dirichlet.Length, label => (int)ConditionOn(label)));

    /// <summary>π over the angle, or half of that where a Dirichlet condition ends.</summary>
    public override double Exponent(SingularEdge edge)
    {
        double exponent = edge.Materials > 1 || edge.JoinsConditions ? JumpExponent : WeakestExponent;
        if (!edge.OnBoundary || (edge.Turn < SlightestTurn && !edge.JoinsConditions))
            return exponent;
        bool leavesDirichlet = edge.JoinsConditions && (edge.Conditions & 1 << (int)Condition.Dirichlet) != 0;
        return Math.Min(exponent, Math.PI / edge.Angle / (leavesDirichlet ? 2 : 1));
    }

    public override double BoundaryFrequency(Selection selection, MeshMeasures measures)
    {
        double density = selection.Needed / measures.Boundary;
        double fromFirst = Dimension == 2 ? Math.PI * density : Math.Sqrt(4 * Math.PI * density);
        return Math.Max(0, selection.Target?.Real ?? 0) + fromFirst;
    }

    public override Indicators Indicate(Eigenpairs pairs, bool facetsOnly) =>
        ResidualIndicator.Compute(this, pairs, facetsOnly);

    /// <summary>By boundary label: where u = 0, and where the eigenvalue condition holds.</summary>
    private static (bool[] Dirichlet, bool[] Spectral) BoundaryParts(ProblemRequest request)
    {
        bool[] dirichlet = request.Mesh.BoundaryLabels("problem.boundary.dirichlet", request.Settings.Dirichlet);
        bool[] neumann = request.Mesh.BoundaryLabels("problem.boundary.neumann", request.Settings.Neumann);
        bool[] spectral = Arrays.Of(dirichlet.Length, label => !dirichlet[label] && !neumann[label]);
        int[] used = request.Input.BoundaryLabels;
        if (Array.Exists(used, label => dirichlet[label] && neumann[label]))
        {
            throw new InputException(
                "problem.boundary lists part of the boundary under both dirichlet and neumann. Keep it in one."
            );
        }
        if (!Array.Exists(used, label => spectral[label]))
        {
            throw new InputException(
                "problem.boundary leaves no boundary for the eigenvalue condition. "
                    + "Take at least one out of dirichlet and neumann."
            );
        }
        return (dirichlet, spectral);
    }

    private Condition ConditionOn(int label)
    {
        if (Dirichlet[label])
            return Condition.Dirichlet;
        return Mass.Covers(label) ? Condition.Spectral : Condition.Neumann;
    }
}
