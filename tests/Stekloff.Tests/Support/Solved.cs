using System.Text.Json.Nodes;

namespace Stekloff.Tests.Support;

/// <summary>A result folder, read as a user's script would.</summary>
public sealed class Solved(string folder)
{
    public string Folder => folder;

    public JsonNode Json { get; } = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "result.json")))!;

    public Complex[] Values => ValuesOf(Json);

    public string[] Warnings => [.. Json["warnings"]!.AsArray().Select(warning => (string)warning!)];

    public double[] Estimates => [.. Json["eigenvalues"]!.AsArray().Select(value => (double)value!["errorEstimate"]!)];

    public long Unknowns => (long)Json["unknowns"]!;

    public JsonNode[] Stages => [.. Json["stages"]!.AsArray()!];

    public JsonNode[] Regions => [.. Json["regions"]!.AsArray()!];

    public static Complex ComplexOf(JsonNode? value) => new((double)value!["re"]!, (double)value["im"]!);

    public static Complex[] ValuesOf(JsonNode stage) => [.. stage["eigenvalues"]!.AsArray().Select(ComplexOf)];

    public static void AssertClose(IEnumerable<Complex> expected, IEnumerable<Complex> actual, double relative) =>
        Assert.Equal(expected, actual, (Complex a, Complex b) => (a - b).Magnitude <= relative * Math.Max(1, a.Magnitude));

    /// <param name="region">Null for the wavenumber.</param>
    public Complex[] Derivatives(string? region) =>
        [
            .. Json["eigenvalues"]!
                .AsArray()
                .Select(value =>
                    ComplexOf(region is null ? value!["derivatives"]!["wavenumber"] : value!["derivatives"]!["index"]![region])
                ),
        ];

    /// <summary>The largest distance from the first of the expected values.</summary>
    public double ErrorFrom(Complex[] expected) => Values.Zip(expected, (value, exact) => (value - exact).Magnitude).Max();

    public void AssertNear(Complex[] expected, double tolerance)
    {
        Assert.True(expected.Length >= Values.Length, $"{this}: too few expected values");
        Assert.True(
            ErrorFrom(expected) <= tolerance,
            $"{this}: {string.Join(", ", Values)} is {ErrorFrom(expected):G3} from {string.Join(", ", expected)}"
        );
    }

    /// <summary>Each true error is below the tolerance and the estimate, and no estimate is over 100 times too large.</summary>
    /// <param name="blur">The accuracy of the expected values.</param>
    public void AssertHonest(Complex[] expected, double tolerance, double blur)
    {
        foreach ((Complex value, Complex exact, double estimate) in Values.Zip(expected, Estimates))
        {
            double error = (value - exact).Magnitude;
            bool honest = error - blur <= estimate && estimate <= Math.Min(100 * (error + blur), tolerance * Math.Max(1, value.Magnitude));
            Assert.True(honest, $"{this}: {value} is {error:G2} from {exact}, with the estimate {estimate:G2}");
        }
    }

    public override string ToString() => Json["case"]!.ToJsonString();
}
