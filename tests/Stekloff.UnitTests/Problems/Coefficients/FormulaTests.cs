using CsCheck;
using Stekloff.Problems.Coefficients;
using Stekloff.Runtime;

namespace Stekloff.UnitTests.Problems.Coefficients;

public class FormulaTests
{
    [Theory]
    [InlineData("4+4i", 4, 4)]
    [InlineData("4+4j", 4, 4)]
    [InlineData(" 4 + 4*I ", 4, 4)]
    [InlineData("(4,4)", 4, 4)]
    [InlineData("(4.5, -1e-3)", 4.5, -0.001)]
    [InlineData("(4+4j)", 4, 4)]
    [InlineData("\u22122.5E+1 + i", -25, 1)]
    [InlineData("-2^2", -4, 0)]
    [InlineData("2^3^2", 512, 0)]
    [InlineData("2**-1", 0.5, 0)]
    [InlineData("sqrt(-4)", 0, 2)]
    [InlineData("sign(-3) + sign(0) + sign(2i)", -1, 1)]
    [InlineData("1 - 2 - 3", -4, 0)]
    [InlineData("x + 10*y + 100*z", 1230, 0)]
    [InlineData("r < 13 && x >= 30 || y > 3 ? 4+1i : 2", 2, 0)]
    [InlineData("if(hypot(x, 40) == 50, exp(i*pi/2), 0)", 0, 1)]
    public void ExpressionsMeanWhatMathematiciansMean(string text, double real, double imaginary) =>
        Assert.True((Formula.Parse(text).Compile()(30, 0, 12) - new Complex(real, imaginary)).Magnitude < 1e-13);

    [Theory]
    [InlineData("4,5", "comma there is ambiguous")]
    [InlineData("(4,5)+2i", "comma there is ambiguous")]
    [InlineData("sin(0,5)", "takes 1 argument")]
    [InlineData("1.000.000", "not a number")]
    [InlineData("1 000", "no spaces inside a number")]
    [InlineData("2x", "Write * between factors")]
    [InlineData("sqr(2)", "Did you mean \"sqrt\"?")]
    [InlineData("0 < x < 1", "cannot be chained")]
    [InlineData("(1 + 2", "\")\" is missing")]
    [InlineData("1/0", "not finite")]
    [InlineData("", "value should follow")]
    public void DoubtfulTextIsExplained(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Formula.Parse(text)).Message);

    [Fact]
    public void SizeIsLimited()
    {
        Assert.Contains("nested", Assert.Throws<FormatException>(() => Formula.Parse(new string('(', 5000))).Message);
        Assert.Contains(
            "nested",
            Assert.Throws<FormatException>(() => Formula.Parse(new string('-', 5000) + "x")).Message
        );
        Assert.Contains("limit", Assert.Throws<FormatException>(() => Formula.Parse(new string('1', 20_000))).Message);
    }

    [Fact]
    public void WrittenNumbersReadBackExactly() =>
        Gen.Select(Gen.Double[-1e30, 1e30], Gen.Double[-1e-5, 1e-5])
            .Sample(
                (real, imaginary) =>
                    Formula.Parse(Text.Number(new Complex(real, imaginary))).Constant == new Complex(real, imaginary),
                seed: "0000000000b1",
                iter: 500,
                threads: 1
            );

    [Fact]
    public void AnyTextParsesOrIsExplained() =>
        Gen.String[Gen.Char["0123.,+-*/^()<>=?:& eixyr"], 0, 12]
            .Sample(
                text => Record.Exception(() => Formula.Parse(text)) is null or FormatException,
                seed: "0000000000b2",
                iter: 5000,
                threads: 1
            );
}
