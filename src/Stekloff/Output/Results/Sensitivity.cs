using Stekloff.Algebra;
using Stekloff.Cases;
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

    /// <summary>Collective.</summary>
    public Sensitivity(Job job, PreparedCase prepared, Outcome outcome)
    {
        using Phase phase = job.Begin("derivatives", outcome.Space.Unknowns);
        Problem problem = prepared.Problem;
        Complex[] values = outcome.All;
        int[] wanted = outcome.Wanted;
        _wavenumber = prepared.Definition.Problem.Wavenumber!.Value;
        double Blur(int j) =>
            Array.IndexOf(wanted, j) is >= 0 and int place && outcome.ErrorEstimates is double[] estimates
                ? estimates[place]
                : 0;
        List<List<int>> clusters = Tracker.CopiesWithin(Blur, problem, values);
        int[] order =
        [
            .. Indices.Where(values.Length, j =>
                !wanted.Contains(j)
                && prepared.Selection.Key(values[j]) < prepared.Selection.Key(values[wanted[0]])
                && prepared.Selection.Skip > 0
            ),
            .. wanted,
        ];
        _copies = Array.ConvertAll(wanted, w =>
            order.Union(Indices.UpTo(values.Length)).Intersect(clusters.Find(cluster => cluster.Contains(w))!).ToList()
        );

        using Block functions = outcome.Functions();
        Dense squares = problem.Mass.Project(functions);
        _inverses = Array.ConvertAll(_copies, copies => squares.Minor(copies).Solve(Dense.Identity(copies.Count)));
        Complex[] Rates(Form change)
        {
            Dense volume = change.Project(functions);
            return Arrays.Of(wanted.Length, j =>
            {
                // The copies take the rates in the order that a small increase would put them in.
                Complex[] rates = Lapack
                    .General(_copies[j].Count, (_inverses[j] * volume.Minor(_copies[j])).Entries)
                    .Values;
                Complex rate = rates[
                    Indices.SortedBy(rates.Length, k => prepared.Selection.Key(values[wanted[j]] - Nudge * rates[k]))[
                        _copies[j].IndexOf(wanted[j])
                    ]
                ];
                return problem.IsComplex ? rate : rate.Real;
            });
        }

        Complex[] byWavenumber = Rates(new Form { Potential = problem.Operator.Potential }.Times(-2 / _wavenumber));
        List<IndexRegion> regions = IndexRegion.AllOf(prepared.Definition.Problem.Index!, prepared.Input);
        List<Complex[]> byIndex = regions.ConvertAll(region =>
            Rates(
                new Form
                {
                    Potential = Array.ConvertAll(region.Labels, inside => new Coefficient(
                        inside ? _wavenumber * _wavenumber : 0
                    )),
                }
            )
        );
        Derivatives = Arrays.Of(wanted.Length, j => new Derivatives(
            byWavenumber[j],
            Indices.UpTo(regions.Count).ToDictionary(r => regions[r].Name, r => byIndex[r][j])
        ));
    }

    /// <summary>For each wanted eigenvalue.</summary>
    public Derivatives[] Derivatives { get; }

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
}
