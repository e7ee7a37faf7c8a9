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

    public Complex At(ReadOnlySpan<double> point) =>
        Function is null ? Factor : Factor * Function(point[0], point[1], point.Length > 2 ? point[2] : 0);
}

/// <summary>The coefficient of ∮ u v, by boundary label. Equal coefficients make equal terms.</summary>
internal sealed record BoundaryTerm(Complex[] ByLabel)
{
    /// <summary>One on the marked labels, and zero on the others.</summary>
    public static BoundaryTerm On(bool[] labels) => new(Array.ConvertAll(labels, on => (Complex)(on ? 1 : 0)));

    public BoundaryTerm Times(Complex factor) => new(Array.ConvertAll(ByLabel, value => factor * value));

    public BoundaryTerm Plus(BoundaryTerm? other) =>
        new(Arrays.Of(ByLabel.Length, label => ByLabel[label] + (other?.ByLabel[label] ?? 0)));

    public bool Equals(BoundaryTerm? other) =>
        other?.ByLabel.Length == ByLabel.Length
        && Indices.All(ByLabel.Length, label => ByLabel[label] == other.ByLabel[label]);

    public override int GetHashCode() => ByLabel.Length;
}

/// <summary>The symmetric bilinear form  Gradient ∫∇u·∇v + ∫(Potential + Mass) u v + ∮ Boundary u v.</summary>
internal sealed record Form
{
    public double Gradient { get; init; }

    public double Mass { get; init; }

    /// <summary>By cell label.</summary>
    public Coefficient[]? Potential { get; init; }

    public BoundaryTerm? Boundary { get; init; }

    /// <summary>
    /// On a mixed space, what <see cref="Gradient"/> multiplies. <see cref="Mass"/> then acts on the vector field
    /// alone.
    /// </summary>
    public SaddleTerms? Saddle { get; init; }

    public bool HasVolumeTerms => Gradient != 0 || Mass != 0 || Potential is not null;

    public bool IsComplex =>
        Array.Exists(Boundary?.ByLabel ?? [], value => value.Imaginary != 0)
        || (Potential?.Any(coefficient => coefficient.IsComplex) ?? false);

    /// <summary>
    /// The form times a number. The gradient and mass terms, which stay real, keep only their real part.
    /// </summary>
    public Form Times(Complex factor) =>
        this with
        {
            Gradient = Gradient * factor.Real,
            Mass = Mass * factor.Real,
            Potential = Potential is null
                ? null
                : Array.ConvertAll(Potential, coefficient => coefficient with { Factor = factor * coefficient.Factor }),
            Boundary = Boundary?.Times(factor),
        };

    /// <summary>This form plus a multiple of one that has only mass and boundary terms.</summary>
    public Form Plus(Complex factor, Form masses) =>
        this with
        {
            Mass = Mass + factor.Real * masses.Mass,
            Boundary = masses.Boundary?.Times(factor).Plus(Boundary) ?? Boundary,
        };

    public bool Covers(int boundaryLabel) =>
        boundaryLabel >= 0 && Boundary is not null && Boundary.ByLabel[boundaryLabel] != 0;
}

/// <summary>Receives the local matrices of a form, many cells or facets at a time.</summary>
internal interface ILocalMatrixSink
{
    /// <param name="size">Nodes per matrix.</param>
    /// <param name="imaginary">Empty for a real form.</param>
    void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary);
}
