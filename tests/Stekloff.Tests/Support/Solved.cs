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

    /// <summary>The name of the argument that shows the list to be complete, or null if none does.</summary>
    public string? Argument =>
        (bool)Json["completeness"]!["established"]! ? (string)Json["completeness"]!["method"]! : null;

    public long Unknowns => (long)Json["unknowns"]!;

    public JsonNode[] Stages => [.. Json["stages"]!.AsArray()!];

    public JsonNode[] Regions => [.. Json["regions"]!.AsArray()!];

    public static Complex ComplexOf(JsonNode? value) => new((double)value!["re"]!, (double)value["im"]!);

    public static Complex[] ValuesOf(JsonNode stage) => [.. stage["eigenvalues"]!.AsArray().Select(ComplexOf)];

    public static void AssertClose(IEnumerable<Complex> expected, IEnumerable<Complex> actual, double relative)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected, actual, (Complex a, Complex b) =>
            (a - b).Magnitude <= relative * Math.Max(1, a.Magnitude)
        );
    }

    /// <param name="region">Null for the wavenumber.</param>
    public Complex[] Derivatives(string? region) =>
        [
            .. Json["eigenvalues"]!
                .AsArray()
                .Select(value =>
                    ComplexOf(
                        region is null ? value!["derivatives"]!["wavenumber"] : value!["derivatives"]!["index"]![region]
                    )
                ),
        ];

    /// <summary>The largest distance from the first of the expected values.</summary>
    public double ErrorFrom(Complex[] expected)
    {
        AssertCovered(expected);
        return Values.Zip(expected, (value, exact) => (value - exact).Magnitude).Max();
    }

    public void AssertNear(Complex[] expected, double tolerance)
    {
        Assert.True(
            ErrorFrom(expected) <= tolerance,
            $"{this}: {string.Join(", ", Values)} is {ErrorFrom(expected):G3} from {string.Join(", ", expected)}"
        );
    }

    /// <summary>
    /// Each true error is below the tolerance and the estimate, and no estimate is over 100 times too large.
    /// </summary>
    /// <param name="blur">The accuracy of the expected values.</param>
    public void AssertHonest(Complex[] expected, double tolerance, double blur)
    {
        AssertCovered(expected);
        foreach ((Complex value, Complex exact, double estimate) in Values.Zip(expected, Estimates))
        {
            double error = (value - exact).Magnitude;
            bool honest =
                error - blur <= estimate
                && estimate <= Math.Min(100 * (error + blur), tolerance * Math.Max(1, value.Magnitude));
            Assert.True(honest, $"{this}: {value} is {error:G2} from {exact}, with the estimate {estimate:G2}");
        }
    }

    /// <summary>Each true error is below its estimate, and each estimate below the tolerance.</summary>
    /// <param name="blur">The relative accuracy of the expected values.</param>
    public void AssertWithinEstimates(Complex[] expected, double tolerance, double blur = 1e-12)
    {
        AssertCovered(expected);
        foreach ((Complex value, Complex exact, double estimate) in Values.Zip(expected, Estimates))
        {
            double error = (value - exact).Magnitude;
            double scale = Math.Max(1, exact.Magnitude);
            bool isRight = error - blur * scale <= estimate && estimate <= tolerance * scale;
            Assert.True(isRight, $"{this}: {value} is {error:G2} from {exact}, with the estimate {estimate:G2}");
        }
    }

    public override string ToString() => Json["case"]!.ToJsonString();

    /// <summary>As many finite eigenvalues came back as were asked for, and each has an expected value.</summary>
    private void AssertCovered(Complex[] expected)
    {
        int asked = (int)Json["case"]!["eigenvalues"]!["count"]!;
        Assert.True(Values.Count(Complex.IsFinite) == asked, $"{this}: {Values.Length} eigenvalues came back");
        Assert.True(expected.Length >= asked, $"{this}: too few expected values");
    }
}
