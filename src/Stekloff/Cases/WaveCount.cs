using Stekloff.Adaptivity;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;
using Stekloff.Problems;

namespace Stekloff.Cases;

/// <summary>
/// A body's size in wavelengths, which sets the cost of resolving it. A wrong unit of length shows here.
/// </summary>
internal sealed class WaveCount
{
    /// <summary>
    /// From this many wavelengths across, the waves set the cost of a solve, and not the body's shape.
    /// </summary>
    private const double Many = 4;

    /// <summary>A damped medium needs resolving to this depth, in wavelengths.</summary>
    private const double Skin = 4;

    private readonly int _dimension;
    private readonly double _wavelength;
    private readonly double _across;

    /// <summary>The squares or cubes of one local wavelength that must be resolved.</summary>
    private readonly double _held;

    public WaveCount(Problem problem, InputMesh input)
    {
        Mesh mesh = input.Mesh;
        _dimension = mesh.Dimension;
        _wavelength = Math.Tau / Math.Sqrt(problem.PotentialBound);
        _across = input.Box.LongestSide / _wavelength;
        if (!AreMany)
            return;

        double[] measures = new double[problem.Media.Length];
        var map = new CellMap(mesh, LagrangeElement.Of(_dimension, 1));
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            map.MoveTo(cell);
            measures[mesh.Labels[cell]] += map.Measure;
        }
        foreach ((Medium medium, double measure) in problem.Media.Zip(measures))
        {
            // The skin is taken to be that of a square or a cube.
            double cubes = measure * Math.Pow(medium.Wavenumber / Math.Tau, _dimension);
            _held += medium.IsDamped
                ? Math.Min(cubes, Skin * 2 * _dimension * Math.Pow(cubes, 1 - 1.0 / _dimension))
                : cubes;
        }
    }

    public bool AreMany => _across >= Many;

    /// <summary>Says what many wavelengths will cost, and refuses more than auto could resolve.</summary>
    public void Judge(CaseDefinition definition, SizeForecast forecast, Notes notes)
    {
        if (!AreMany)
            return;

        // Nodes along a wavelength at the usual tolerances, and an order that has that many.
        (double nodes, int order) = _dimension == 2 ? (12, 8) : (8, 6);
        double unknowns = _held * Math.Pow(nodes, _dimension);
        double bytes = forecast.FactorisedBytes(unknowns, order);
        string width =
            $"body is {Rounded(_across)} wavelengths wide (the shortest wavelength, or 2π decay lengths, is "
            + $"{_wavelength:G3})";
        string cost = $"about {Rounded(unknowns)} unknowns and {bytes / 1e9:0.0} GB";
        string coefficient = definition.Problem.Wavenumber is null ? "problem.reaction" : "problem.wavenumber";
        string units = $"that {coefficient} and the mesh use the same unit of length; mesh.scale converts the mesh";
        if (
            definition.Method is { Name: "auto", MaxUnknowns: null }
            && (_held > Limits.Wavelengths || bytes > forecast.Available)
        )
        {
            string limit =
                _held > Limits.Wavelengths
                    ? $"auto resolves at most {Limits.Wavelengths:N0} {(_dimension == 2 ? "square" : "cubic")} "
                        + "wavelengths"
                    : $"the job has {forecast.Available / 1e9:0.0} GB";
            throw definition.Error($"the {width}, which would take {cost}, but {limit}. Check {units}.");
        }
        notes.Remarks.Add($"The {width}. Resolving that takes {cost}. If you did not expect so many, check {units}.");
    }

    /// <summary>To two digits.</summary>
    private static string Rounded(double value) => double.Parse($"{value:G2}").ToString("#,0.#");
}
