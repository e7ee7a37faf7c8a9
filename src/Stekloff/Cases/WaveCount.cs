using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;
using Stekloff.Problems;

namespace Stekloff.Cases;

/// <summary>
/// A body's size in wavelengths, which sets the cost of resolving it. A wrong unit of length shows here.
/// </summary>
/// <param name="wavelength">The shortest.</param>
/// <param name="across">The body's width in those.</param>
/// <param name="held">
/// The squares or cubes of one local wavelength that must be resolved, if the waves are many.
/// </param>
internal sealed class WaveCount(int dimension, double wavelength, double across, double held)
{
    /// <summary>
    /// From this many wavelengths across, the waves set the cost of a solve, and not the body's shape.
    /// </summary>
    private const double Many = 4;

    /// <summary>A damped medium needs resolving to this depth, in wavelengths.</summary>
    private const double Skin = 4;

    /// <summary>Nodes along a wavelength at the usual tolerances, and an order that has that many.</summary>
    private const double NodesInPlane = 12;
    private const int OrderInPlane = 8;
    private const double NodesInSolid = 8;
    private const int OrderInSolid = 6;

    public bool AreMany => across >= Many;

    /// <summary>Collective.</summary>
    public static WaveCount Of(Problem problem, DistributedInput input)
    {
        double wavelength = Math.Tau / Math.Sqrt(problem.PotentialBound);
        double across = input.Box.LongestSide / wavelength;
        return new WaveCount(problem.Dimension, wavelength, across, across >= Many ? Held(problem, input) : 0);
    }

    /// <summary>Says what many wavelengths will cost, and refuses more than auto could resolve.</summary>
    public void Judge(CaseDefinition definition, SizeForecast forecast, Notes notes)
    {
        if (!AreMany)
            return;

        double unknowns = held * Math.Pow(dimension == 2 ? NodesInPlane : NodesInSolid, dimension);
        double bytes = forecast.FactorisedBytes(unknowns, dimension == 2 ? OrderInPlane : OrderInSolid);
        string width =
            $"body is {Rounded(across)} wavelengths wide (the shortest wavelength, or 2π decay lengths, is "
            + $"{wavelength:G3})";
        string cost = $"about {Rounded(unknowns)} unknowns and {bytes / Limits.Gigabyte:0.0} GB";
        string coefficient = definition.Problem.Wavenumber is null ? "problem.reaction" : "problem.wavenumber";
        string units = $"that {coefficient} and the mesh use the same unit of length; mesh.scale converts the mesh";
        bool mustResolve = Catalogue.MethodOf(definition).Traits.ChoosesOrder && definition.Method.MaxUnknowns is null;
        if (mustResolve && (held > Limits.Wavelengths || bytes > forecast.Available))
        {
            string limit =
                held > Limits.Wavelengths
                    ? $"auto resolves at most {Limits.Wavelengths:N0} {(dimension == 2 ? "square" : "cubic")} "
                        + "wavelengths"
                    : $"the job has {forecast.Available / Limits.Gigabyte:0.0} GB";
            throw definition.Error($"the {width}, which would take {cost}, but {limit}. Check {units}.");
        }
        notes.Remarks.Add($"The {width}. Resolving that takes {cost}. If you did not expect so many, check {units}.");
    }

    private static double Held(Problem problem, DistributedInput input)
    {
        Mesh mesh = input.Local;
        double[] measures = new double[problem.Media.Length];
        var map = new CellMap(mesh, LagrangeElement.Of(mesh.Dimension, 1));
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            map.MoveTo(cell);
            measures[mesh.Labels[cell]] += map.Measure;
        }

        double total = 0;
        foreach ((Medium medium, double measure) in problem.Media.Zip(input.Comm.Sum(measures)))
        {
            // The skin is taken to be that of a square or a cube.
            double cubes = measure * Math.Pow(medium.Wavenumber / Math.Tau, mesh.Dimension);
            double inSkin = Skin * 2 * mesh.Dimension * Math.Pow(cubes, 1 - 1.0 / mesh.Dimension);
            total += medium.IsDamped ? Math.Min(cubes, inSkin) : cubes;
        }
        return total;
    }

    /// <summary>To two digits.</summary>
    private static string Rounded(double value) => double.Parse($"{value:G2}").ToString("#,0.#");
}
