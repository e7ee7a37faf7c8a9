using Stekloff.Problems.Coefficients;

namespace Stekloff.UnitTests.Problems.Coefficients;

public class VocabularyTests
{
    private static readonly Vocabulary Names = new(
        new Dictionary<string, double>
        {
            ["R"] = 2,
            ["n_core"] = 3,
            ["max"] = 5,
            ["y"] = 7,
        }
    );

    [Theory]
    [InlineData("N_Core * R", 6)]
    [InlineData("r < R ? r : 0", 0.5)]
    [InlineData("max(max, 1)", 5)]
    public void ParametersStandBesideTheBuiltInNames(string text, double value) =>
        Assert.Equal(value, Formula.Parse(text, Names).Compile()(0.5, 0, 0));

    [Fact]
    public void ACurveHasOnlyT() =>
        Assert.Equal(7.5, Formula.Parse("y + t", Names with { IsCurve = true }).Compile()(0.5, 0, 0));

    [Theory]
    [InlineData("y", "both a parameter and a built-in name")]
    [InlineData("n_cor", "Did you mean \"n_core\"?")]
    [InlineData("t", "is not known")]
    public void OtherWordsAreRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Formula.Parse(text, Names)).Message);
}
