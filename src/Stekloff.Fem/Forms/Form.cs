namespace Stekloff.Fem.Forms;

/// <summary>A complex function of position on one region.</summary>
/// <param name="Function">Null for a constant, which is then <paramref name="Factor"/> itself.</param>
internal sealed record Coefficient(Complex Factor, Func<double, double, double, Complex>? Function = null, bool FunctionIsComplex = false)
{
    public bool IsComplex => Factor.Imaginary != 0 || FunctionIsComplex;

    public Complex At(ReadOnlySpan<double> point) =>
        Function is null ? Factor : Factor * Function(point[0], point[1], point.Length > 2 ? point[2] : 0);
}

/// <summary>
/// The symmetric bilinear form  Gradient ∫∇u·∇v + ∫(Potential + Mass) u v + Boundary ∮ u v,  where the last integral
/// runs over the facets whose label <see cref="BoundaryLabels"/> marks.
/// </summary>
internal sealed record Form
{
    public double Gradient { get; init; }

    public double Mass { get; init; }

    /// <summary>By cell label.</summary>
    public Coefficient[]? Potential { get; init; }

    public Complex Boundary { get; init; }

    public bool[] BoundaryLabels { get; init; } = [];

    /// <summary>On a mixed space, what <see cref="Gradient"/> multiplies. <see cref="Mass"/> then acts on the vector field alone.</summary>
    public SaddleTerms? Saddle { get; init; }

    public bool HasVolumeTerms => Gradient != 0 || Mass != 0 || Potential is not null;

    public bool IsComplex => Boundary.Imaginary != 0 || (Potential?.Any(coefficient => coefficient.IsComplex) ?? false);

    /// <summary>The form times a number. The gradient and mass terms, which stay real, keep only their real part.</summary>
    public Form Times(Complex factor) =>
        this with
        {
            Gradient = Gradient * factor.Real,
            Mass = Mass * factor.Real,
            Potential = Potential is null
                ? null
                : Array.ConvertAll(Potential, coefficient => coefficient with { Factor = factor * coefficient.Factor }),
            Boundary = Boundary * factor,
        };

    public bool Covers(int boundaryLabel) => boundaryLabel >= 0 && BoundaryLabels[boundaryLabel];
}

/// <summary>Receives the local matrices of a form, many cells or facets at a time.</summary>
internal interface ILocalMatrixSink
{
    /// <param name="size">Nodes per matrix.</param>
    /// <param name="imaginary">Empty for a real form.</param>
    void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary);
}
