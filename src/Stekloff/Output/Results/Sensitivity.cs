using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Problems.Coefficients;
using Stekloff.Spaces;

namespace Stekloff.Output.Results;

/// <summary>
/// The derivatives of scattering eigenvalues, from δλ = ∫ δ(k²n) u² / ∮ u² with no conjugates. On a multiple
/// eigenvalue's functions the two integrals form a small pencil, whose eigenvalues are the derivatives.
/// </summary>
internal sealed class Sensitivity
{
    /// <summary>The small increase by which the copies of an eigenvalue are put in order.</summary>
    private const double Nudge = 1e-7;

    private readonly double _wavenumber;

    /// <summary>For each wanted eigenvalue, its copies in their order, and the inverse of ∮ u v among them.</summary>
    private readonly List<int>[] _copies;
    private readonly Dense[] _inverses;

    private Sensitivity(double wavenumber, List<int>[] copies, Dense[] inverses, Derivatives[] derivatives)
    {
        _wavenumber = wavenumber;
        _copies = copies;
        _inverses = inverses;
        Derivatives = derivatives;
    }

    /// <summary>For each wanted eigenvalue.</summary>
    public Derivatives[] Derivatives { get; }

    /// <summary>Collective.</summary>
    public static Sensitivity Of(Job job, Selection selection, RefractiveIndex index, Outcome outcome)
    {
        using Phase phase = job.Begin("derivatives", outcome.Space.Unknowns);
        List<int>[] copies = CopiesOf(selection, outcome);
        using Block functions = outcome.Functions();
        Dense squares = selection.Pencil.Mass.Project(functions);
        Dense[] inverses = Array.ConvertAll(copies, each => squares.Minor(each).Inverse());

        Complex[] Rates(Form change)
        {
            Dense volume = change.Project(functions);
            Complex Rate(int j)
            {
                // The copies take the rates in the order that a small increase would put them in.
                int column = outcome.Wanted[j];
                Complex[] rates = (inverses[j] * volume.Minor(copies[j])).Eigenpairs().Values;
                int[] order = Indices.SortedBy(rates.Length, k =>
                    selection.Key(outcome.All[column] - Nudge * rates[k])
                );
                Complex rate = rates[order[copies[j].IndexOf(column)]];
                return selection.Pencil.IsComplex ? rate : rate.Real;
            }
            return Arrays.Of(copies.Length, Rate);
        }
        Complex[] byWavenumber = Rates(index.ByWavenumber);
        List<IndexRegion> regions = index.Regions();
        List<Complex[]> byIndex = regions.ConvertAll(region => Rates(index.ByIndexOf(region)));
        Derivatives DerivativesOf(int j) =>
            new(byWavenumber[j], Indices.UpTo(regions.Count).ToDictionary(r => regions[r].Name, r => byIndex[r][j]));
        return new Sensitivity(index.Wavenumber, copies, inverses, Arrays.Of(copies.Length, DerivativesOf));
    }

    /// <summary>
    /// For the first eigenvalues, k²u² / ∮u² at the nodes: the shift for a unit change of the index in a unit volume.
    /// So small a flaw moves only one copy of a multiple eigenvalue, and the copies share that field.
    /// </summary>
    /// <param name="all">The outcome's functions, or its sketches.</param>
    public Block Fields(Block all, int count)
    {
        Block fields = all.Blank(count);
        for (int j = 0; j < count; j++)
        {
            using Block copies = all.Pick(_copies[j]);
            using Block duals = copies.Times(_wavenumber * _wavenumber * _inverses[j]);
            for (int row = 0; row < all.Rows; row++)
            {
                for (int k = 0; k < copies.Columns; k++)
                    fields[row, j] += copies[row, k] * duals[row, k];
            }
        }

        return fields;
    }

    /// <summary>
    /// For each wanted eigenvalue, the columns of its copies: skipped ones, then wanted ones, then the rest.
    /// </summary>
    private static List<int>[] CopiesOf(Selection selection, Outcome outcome)
    {
        Complex[] values = outcome.All;
        int[] wanted = outcome.Wanted;
        double Error(int j) => wanted.Contains(j) ? outcome.ErrorEstimates?[Array.IndexOf(wanted, j)] ?? 0 : 0;
        List<List<int>> clusters = Tracker.CopiesWithin(Error, selection.Pencil, values);

        bool IsSkipped(int j) =>
            selection.Skip > 0 && !wanted.Contains(j) && selection.Key(values[j]) < selection.Key(values[wanted[0]]);
        int[] order = [.. Indices.Where(values.Length, IsSkipped).Union(wanted).Union(Indices.UpTo(values.Length))];
        return Array.ConvertAll(wanted, w => order.Intersect(clusters.Find(cluster => cluster.Contains(w))!).ToList());
    }
}
