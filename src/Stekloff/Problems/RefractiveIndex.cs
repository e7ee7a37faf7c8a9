using Stekloff.Fem.Forms;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Problems;

/// <summary>The term −k²∫n u v of a problem's A, with the regions where n can change.</summary>
internal sealed record RefractiveIndex(double Wavenumber, PotentialTerm Term, Func<List<IndexRegion>> Regions)
{
    /// <summary>−dA/dk.</summary>
    public Form ByWavenumber => new Form(Term).Times(-2 / Wavenumber);

    /// <summary>−dA/dn, for a change of n throughout a region.</summary>
    public Form ByIndexOf(IndexRegion region) =>
        new(
            new PotentialTerm(
                Array.ConvertAll(region.Labels, inside => new Coefficient(inside ? Wavenumber * Wavenumber : 0))
            )
        );
}
