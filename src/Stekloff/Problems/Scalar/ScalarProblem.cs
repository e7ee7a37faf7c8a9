using Stekloff.Adaptivity;
using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Problems.Coefficients;
using Stekloff.Spaces;

namespace Stekloff.Problems.Scalar;

/// <summary>
/// The two problems as one pencil, ∫∇u·∇v + ∫q u v = μ ∮u v: q = −k²n and λ = −μ for scattering, q = c and λ = μ for
/// steklov.
/// </summary>
internal sealed record ScalarProblem : Problem
{
    /// <summary>By cell label; equal numbers mean equal coefficients.</summary>
    public required int[] Materials { get; init; }

    public override double Precision => 4e-14;

    public static Problem Build(CaseDefinition definition, InputMesh input, Action<string> warn)
    {
        ProblemSettings settings = definition.Problem;
        bool scattering = settings.Type == "scattering";
        double factor = scattering ? -Math.Pow(settings.Wavenumber!.Value, 2) : 1;
        var field = new MaterialField(
            definition,
            scattering ? "problem.index" : "problem.reaction",
            (settings.Index ?? settings.Reaction)!,
            input
        );
        if (field.Warning is not null)
            warn(field.Warning);
        if (scattering && field.LeastImaginary < -1e-12 * field.Largest && definition.Eigenvalues.Target is null)
        {
            throw definition.Error(
                "problem.index has a negative imaginary part, so the eigenvalues have no first one by imaginary part. "
                    + "Absorption is positive here: use the conjugate index, or set eigenvalues.target."
            );
        }

        bool[] dirichlet = Mark(definition, "problem.boundary.dirichlet", settings.Dirichlet, input);
        bool[] neumann = Mark(definition, "problem.boundary.neumann", settings.Neumann, input);
        bool[] spectral = Arrays.Of(dirichlet.Length, label => !dirichlet[label] && !neumann[label]);
        if (Array.Exists(input.Mesh.Boundary, facet => dirichlet[facet.Label] && neumann[facet.Label]))
            throw definition.Error(
                "problem.boundary lists part of the boundary under both dirichlet and neumann. Keep it in one."
            );
        if (!Array.Exists(input.Mesh.Boundary, facet => spectral[facet.Label]))
            throw definition.Error(
                "problem.boundary leaves no boundary for the eigenvalue condition. "
                    + "Take at least one out of dirichlet and neumann."
            );

        double radius = input.Box.Diagonal / 2;
        double bound = Math.Abs(factor) * field.Largest;
        if (!(Math.Sqrt(bound) * radius < 1e6))
            throw definition.Error(
                "the coefficients make the domain over 100,000 wavelengths across. "
                    + "Check the units of problem.wavenumber and mesh.scale."
            );
        var form = new Form
        {
            Gradient = 1,
            Potential = Array.ConvertAll(field.ByLabel, coefficient =>
                coefficient with
                {
                    Factor = factor * coefficient.Factor,
                }
            ),
        };

        // The papers add ∫u v on domains of size one. The nearest power of ten carries that to other units of length.
        double mass = Math.Pow(100, -Math.Round(Math.Log10(radius)));
        return new ScalarProblem
        {
            Dimension = input.Mesh.Dimension,
            Size = 2 * radius,
            ShapeError = input.ShapeError,
            Operator = form,
            Mass = new Form { Boundary = BoundaryTerm.On(spectral) },
            Definite =
                !scattering && !form.IsComplex && field.LeastReal >= mass
                    ? form
                    : new Form { Gradient = 1, Mass = mass },
            Sign = scattering ? -1 : 1,
            OrdersByAbsorption = scattering && form.IsComplex,
            Unit = 1 / radius,
            PotentialBound = bound,
            Media = Array.ConvertAll(field.Ranges, range => Medium.Of(range, factor)),
            IsPositive = !scattering && field.LeastReal >= 0,
            Dirichlet = dirichlet,
            Materials = field.Materials,
            IsNested = input.Mesh.Curvature is null && !field.Varies,
        };
    }

    /// <summary>
    /// The problem a share of the way from another to this one, which differs from it in the coefficients alone.
    /// </summary>
    public Pencil From(Pencil start, double share)
    {
        Coefficient Mix(Coefficient from, Coefficient to) =>
            from.Function is null && to.Function is null
                ? new Coefficient((1 - share) * from.Factor + share * to.Factor, null, IsComplex)
                : new Coefficient(
                    1,
                    (x, y, z) => (1 - share) * from.At([x, y, z]) + share * to.At([x, y, z]),
                    IsComplex
                );
        return this with
        {
            Operator = Operator with { Potential = [.. start.Operator.Potential!.Zip(Operator.Potential!, Mix)] },
        };
    }

    public override Space SpaceOn(DistributedMesh mesh, int order) => new(mesh, order, Dirichlet);

    public override double UnknownsPerCell(int order) => NodesPerCell(order);

    public override List<SingularEdge> SingularEdgesOf(Mesh input) =>
        SingularEdges.Find(input, Materials, Arrays.Of(Dirichlet.Length, label => Dirichlet[label] ? 0
                : Mass.Covers(label) ? 1
                : 2));

    /// <summary>A jump in the zero-order coefficient leaves r² log r at worst.</summary>
    public override double Exponent(SingularEdge edge)
    {
        bool leavesDirichlet = edge.JoinsConditions && (edge.Conditions & 1) != 0;
        double ofBoundary =
            !edge.OnBoundary || (edge.Turn < 1e-3 && !edge.JoinsConditions)
                ? 3
                : Math.PI / edge.Angle / (leavesDirichlet ? 2 : 1);
        return Math.Min(ofBoundary, edge.Materials > 1 || edge.JoinsConditions ? 2 : 3);
    }

    public override double BoundaryFrequency(Selection selection, MeshMeasures measures) =>
        Math.Max(0, selection.Target?.Real ?? 0)
        + (
            Dimension == 2
                ? Math.PI * selection.Needed / measures.Boundary
                : Math.Sqrt(4 * Math.PI * selection.Needed / measures.Boundary)
        );

    public override Indicators Indicate(Eigenpairs pairs, bool facetsOnly) =>
        ResidualIndicator.Compute(this, pairs, facetsOnly);

    private static bool[] Mark(CaseDefinition definition, string key, IReadOnlyList<string>? names, InputMesh input)
    {
        int[] tags =
        [
            .. (names ?? []).SelectMany(name =>
                TagLookup.Find(definition, key, "boundary", name, input.Boundaries, input.BoundaryTags)
            ),
        ];
        return Arrays.Of(input.Boundaries.LabelCount, label =>
            Array.Exists(input.Boundaries.TagsOf(label), tags.Contains)
        );
    }
}
