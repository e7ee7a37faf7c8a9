namespace Stekloff.UnitTests.Output.Results;

public class SensitivityTests
{
    [Fact]
    public void DerivativesAgreeWithDifferencesOfTheClosedForm()
    {
        const double Step = 1e-5;
        var index = new Complex(4, 4);
        Result result = OneRank.Session.Solve(Samples.Case($"{UnitDisk.Case} output.derivatives=true"));
        Complex Slope(Func<double, Complex> lambda) => (lambda(Step) - lambda(-Step)) / (2 * Step);
        foreach ((Eigenvalue eigenvalue, int order) in result.Eigenvalues.Zip([0, 1, 1]))
        {
            Near.Equal(Slope(h => UnitDisk.Lambda(order, 1 + h, index)), eigenvalue.Derivatives!.Wavenumber, 1e-6);
            Near.Equal(Slope(h => UnitDisk.Lambda(order, 1, index + h)), eigenvalue.Derivatives.Index["default"], 1e-6);
        }
    }
}
