using Stekloff.Eigen;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Problems;
using Stekloff.Problems.Coefficients;
using Stekloff.Problems.Mixed;
using Stekloff.Problems.Scalar;

namespace Stekloff.Cases;

/// <summary>A case that has passed every check that needs no solver.</summary>
internal sealed record PreparedCase(
    CaseDefinition Definition,
    InputMesh Input,
    Problem Problem,
    SizeForecast Forecast,
    Notes Notes
)
{
    public WaveCount Waves { get; private init; } = null!;

    public Selection Selection =>
        new(
            Problem,
            Definition.Eigenvalues.First!.Value - 1,
            Definition.Eigenvalues.Count!.Value,
            Problem.Sign * Definition.Eigenvalues.Target
        );

    /// <summary>Collective.</summary>
    /// <param name="input">The case's mesh, if it has been read already.</param>
    public static PreparedCase From(Comm comm, CaseDefinition given, InputMesh? input = null)
    {
        var notes = new Notes();
        CaseDefinition definition = CaseDefaults.Complete(given, notes.Warn);

        SizeForecast Forecast(int dimension, double cells, bool isComplex)
        {
            if (dimension == 3 && definition.Element.Order > 4)
                throw definition.Error($"element.order must be from 1 to 4 in 3D, not {definition.Element.Order}.");
            var forecast = new SizeForecast(comm, definition, dimension, cells, isComplex);
            forecast.Enforce();
            return forecast;
        }

        if (input is null && definition.Mesh.Domain is string name)
        {
            // Building a domain that is far too large would itself exhaust the memory.
            var domain = BuiltInDomain.Named(name);
            string? coefficient = (definition.Problem.Index ?? definition.Problem.Reaction)?.Default;
            Forecast(
                domain.Dimension,
                domain.CellCount(definition.Mesh.Cells!.Value),
                coefficient is not null && Formula.Parse(coefficient).HasImaginaryPart
            );
        }

        input ??= MeshSource.Read(comm, definition);
        input.Warnings.ToList().ForEach(notes.Warn);
        int dimension = input.Mesh.Dimension;
        if (definition.Method.Regions?.Any(region => region.Center.Count != dimension) == true)
            throw definition.Error(
                $"method.regions needs {dimension} coordinates in each center, since the mesh is {dimension}D."
            );

        Problem problem = definition.Problem.IsMixed
            ? MixedProblem.Build(definition, input, notes)
            : ScalarProblem.Build(definition, input, notes.Warn);
        if (definition.Method.Name == "auto")
            definition.Method.Tolerance ??= dimension == 2 ? 1e-8 : 1e-4;
        double nodesPerWave =
            problem.PotentialBound > 0 && definition.Method.Name is not ("auto" or "adaptive")
                ? 2 * Math.PI / Math.Sqrt(problem.PotentialBound) / FinestSpacing(definition, input.Mesh)
                : double.PositiveInfinity;
        if (nodesPerWave < 3)
            notes.Warn(
                $"The finest mesh has as few as {nodesPerWave:G2} nodes to a wavelength or decay length, so "
                    + "its eigenvalues may be far from the true ones. Refine it, or raise element.order."
            );
        SizeForecast forecast = Forecast(dimension, input.Mesh.CellCount, problem.IsComplex);
        var waves = new WaveCount(problem, input);
        waves.Judge(definition, forecast, notes);
        return new PreparedCase(definition, input, problem, forecast, notes) { Waves = waves };
    }

    /// <summary>
    /// The case with the mesh that a checkpoint was saved on. Geometries were meshed in another way when format version
    /// 1 was current, and that way is tried if the present one gives another mesh. Collective.
    /// </summary>
    /// <param name="isStored">Whether a mesh is the checkpoint's.</param>
    public PreparedCase Resuming(Comm comm, CaseDefinition given, Predicate<InputMesh> isStored)
    {
        if (Definition.Mesh.File is null || isStored(Input))
            return this;
        try
        {
            InputMesh old = MeshSource.Read(comm, CaseDefaults.Complete(given, _ => { }), asInVersion1: true);
            return isStored(old) ? From(comm, given, old) : this;
        }
        catch (InputException)
        {
            return this;
        }
    }

    /// <summary>
    /// The same case in complex arithmetic, so that its functions can continue into a complex neighbour's.
    /// </summary>
    public PreparedCase AsComplex()
    {
        if (Problem.IsComplex || Problem.Operator.Potential is not Coefficient[] potential)
            return this;
        Form form = Problem.Operator with
        {
            Potential = Array.ConvertAll(potential, coefficient => coefficient with { FunctionIsComplex = true }),
        };
        return this with { Problem = Problem with { Operator = form } };
    }

    /// <summary>Roughly the distance between nodes in the largest cells of the finest global mesh.</summary>
    private static double FinestSpacing(CaseDefinition definition, Mesh mesh)
    {
        double longest = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
            longest = Math.Max(longest, Spans.Distance(mesh.Point(mesh.Cell(cell)[0]), mesh.Point(mesh.Cell(cell)[1])));
        return longest
            / Math.Pow(2, definition.Mesh.Refinements!.Value)
            / definition.Method.Ratio
            / definition.Element.Order!.Value;
    }
}
