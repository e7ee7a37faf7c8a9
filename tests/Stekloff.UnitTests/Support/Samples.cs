using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Fem;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Runtime;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Support;

/// <summary>Small meshes, spaces, functions and cases on the one rank.</summary>
internal static class Samples
{
    public static InputMesh Domain(string name, int cells) => BuiltInDomain.Named(name).Build(cells);

    /// <param name="isClamped">Whether its functions vanish on the boundary.</param>
    public static Space SpaceOn(string domain, int cells, int order, bool isClamped = false)
    {
        InputMesh input = Domain(domain, cells);
        return new Space(
            DistributedMesh.FromParts(OneRank.World, input.Mesh),
            order,
            Arrays.Of(input.Boundaries.LabelCount, _ => isClamped)
        );
    }

    /// <summary>∮u v over the whole boundary of a space.</summary>
    public static Form BoundaryMass(Space space) =>
        new(new BoundaryMassTerm(Arrays.Of(space.Dirichlet.Length, _ => true)));

    /// <summary>The same coefficient for every label of a space's cells.</summary>
    public static Coefficient[] Everywhere(Space space, Coefficient coefficient) =>
        Arrays.Of(space.Mesh.Local.Labels.Max() + 1, _ => coefficient);

    /// <summary>One column for each function of the position.</summary>
    public static Block Interpolate(Space space, params Func<double[], double>[] functions)
    {
        var block = new Block(space, functions.Length, isComplex: false);
        double[] position = new double[space.Element.Dimension];
        for (int slot = 0; slot < space.CellNodes.Length; slot++)
        {
            space.Mesh.Local.Locate(slot / space.CellSize, space.Element.Nodes[slot % space.CellSize], position);
            for (int column = 0; column < functions.Length; column++)
                block[space.CellNodes[slot], column] = functions[column](position);
        }
        return block;
    }

    /// <summary>Random values on the free nodes.</summary>
    public static Block Noise(Space space, int columns, bool isComplex = false, int seed = 1)
    {
        var random = new Random(seed);
        var block = new Block(space, columns, isComplex);
        for (int node = 0; node < space.Nodes.Free; node++)
        {
            for (int lane = 0; lane < block.Lanes; lane++)
                block.Lane(node, lane) = random.NextDouble() - 0.5;
        }
        return block;
    }

    /// <summary>From settings of the form key.path=value, with spaces between them.</summary>
    public static CaseDefinition Case(string settings) =>
        CaseReader.Read([.. "{}"u8], "case.json", settings.Split(' '));

    public static PreparedCase Prepare(string settings) => PreparedCase.From(OneRank.World, Case(settings));

    public static MethodRun Run(string settings)
    {
        PreparedCase prepared = Prepare(settings);
        Job job = OneRank.NewJob(prepared.Problem.IsComplex);
        return prepared.NewRun(job, prepared.Distribute(job));
    }

    /// <summary>The eigenvalues λ that a method gives for a case.</summary>
    public static Complex[] Solve(Method method, string settings)
    {
        using MethodRun run = Run($"method.name={method.Traits.Name} {settings}");
        return run.Problem.AsLambdas(method.Solve(run).Values);
    }
}
