namespace Stekloff.Fem.Forms;

/// <summary>∫f v over the cells, or ∮f v over the boundary: one term of a <see cref="LinearForm"/>.</summary>
/// <param name="ByLabel">f on the cells or boundary facets of each label.</param>
internal sealed record SourceTerm(Coefficient[] ByLabel, bool IsOnBoundary = false);

/// <summary>The right-hand side of a source problem: a sum of source terms.</summary>
internal sealed record LinearForm(params SourceTerm[] Terms)
{
    /// <summary>
    /// The form whose row sums are this one's entries. A Lagrange basis adds up to one, so ∫f v is ∫f u v for u = 1.
    /// </summary>
    public Form Bilinear => new(Array.ConvertAll(Terms, Term (term) => new Weighted(term)));

    private sealed record Weighted(SourceTerm Source) : ScalarTerm
    {
        public override bool IsOnBoundary => Source.IsOnBoundary;

        protected override bool HasComplexCoefficient => Array.Exists(Source.ByLabel, source => source.IsComplex);

        public override void Integrate(LocalIntegral integral) =>
            integral.Add(integral.Values, integral.Values, Source.ByLabel[integral.Label]);
    }
}
