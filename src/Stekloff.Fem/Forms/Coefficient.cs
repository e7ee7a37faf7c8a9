namespace Stekloff.Fem.Forms;

/// <summary>A complex function of position on one region.</summary>
/// <param name="Function">Null for a constant, which is then <paramref name="Factor"/> itself.</param>
internal sealed record Coefficient(
    Complex Factor,
    Func<double, double, double, Complex>? Function = null,
    bool FunctionIsComplex = false
)
{
    public bool IsComplex => Factor.Imaginary != 0 || FunctionIsComplex;

    public bool Varies => Function is not null;

    public Complex At(ReadOnlySpan<double> point) =>
        Function is null ? Factor : Factor * Function(point[0], point[1], point.Length > 2 ? point[2] : 0);
}
