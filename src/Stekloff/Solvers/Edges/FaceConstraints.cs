using Stekloff.Algebra;
using Stekloff.Fem.Elements;
using Stekloff.Fem.Reference;

namespace Stekloff.Solvers.Edges;

/// <summary>
/// Chooses the combinations of a face's unknowns on which its two cells must agree. Besides some moments, they are
/// those whose jump costs the cells far less energy than mending it does, so thin cells and high orders get as many as
/// they need.
/// </summary>
internal sealed unsafe class FaceConstraints(int order, Scratch memory)
{
    /// <summary>
    /// The most that averaging may multiply the energy of a jump by. It bounds the condition number, up to a small
    /// factor.
    /// </summary>
    private const double MostGrowth = 3;

    /// <summary>The same for a jump in the curl. It is lower, so that what is left lies mostly in gradients.</summary>
    private const double MostCurlGrowth = 2.5;

    /// <summary>By order.</summary>
    private readonly Slab[] _moments = Arrays.Of(order + 1, lower => Moments(order, lower, memory));

    /// <summary>The unknowns inside a face that are not gradients.</summary>
    private readonly int[] _curled = Curled(order);

    /// <summary>A column for each combination.</summary>
    /// <param name="free">The compliance of a jump, with the cells' other sides free.</param>
    /// <param name="clamped">The same with those clamped.</param>
    public Slab Choose(int momentOrder, Slab free, Slab clamped, Scratch scratch)
    {
        int[] all = Indices.UpTo(free.Rows);
        Slab WithWorst(Slab constraints, int[] unknowns, double mostGrowth) =>
            Extended(constraints, Constrained(free, constraints, scratch), clamped, unknowns, mostGrowth, scratch);
        Slab moments = _moments[momentOrder];
        if (moments.Columns == moments.Rows || WithWorst(moments, all, MostGrowth).Columns == moments.Columns)
            return moments;

        // A constraint on the curl must not hold a trace of a gradient. That gradient could then jump at the price of
        // a slight curl, and would be a spurious mode at any frequency.
        return WithWorst(WithWorst(moments, _curled, MostCurlGrowth), all, MostGrowth);
    }

    /// <summary>What is left of a compliance once some combinations cannot move.</summary>
    private static Slab Constrained(Slab compliance, Slab constraints, Scratch scratch)
    {
        (int size, int count) = (constraints.Rows, constraints.Columns);
        Slab bordered = scratch.Take(count + size, count + size);
        Slab responses = bordered.Part(count, 0, size, count);
        responses.AddProduct(compliance, constraints);
        Slab transposed = scratch.Take(count, size);
        transposed.Add(constraints, transposes: true);
        bordered.Part(0, 0, count, count).AddProduct(transposed, responses);
        bordered.From(count).Add(compliance);
        return bordered.Eliminate(count, scratch);
    }

    /// <summary>Adds the combinations of some unknowns whose growth is too large.</summary>
    private static Slab Extended(Slab known, Slab free, Slab clamped, int[] unknowns, double most, Scratch scratch)
    {
        Slab modes = scratch.Take(unknowns.Length, unknowns.Length);
        Slab weights = scratch.Take(unknowns.Length, unknowns.Length);
        modes.SetMinor(free, unknowns);
        weights.SetMinor(clamped, unknowns);
        double[]? growths = Lapack.DefinitePencil(unknowns.Length, modes.Mirrored().Data, weights.Mirrored().Data);
        int added = growths?.Count(growth => !(growth < most)) ?? known.Rows;
        Slab result = scratch.Take(known.Rows, Math.Min(known.Rows, known.Columns + added));
        if (result.Columns == result.Rows)
        {
            for (int k = 0; k < result.Rows; k++)
                result[k, k] = 1;
            return result;
        }

        result.ColumnRange(0, known.Columns).Add(known);
        for (int mode = 1; mode <= added; mode++)
        {
            foreach ((int row, int unknown) in unknowns.Index())
                result[unknown, result.Columns - mode] = modes[row, modes.Columns - mode];
        }

        return result;
    }

    private static int[] Curled(int order)
    {
        var element = EdgeElement.Of(2, order);
        int size = element.UnknownsOn(vertices: 3);
        EdgeFunction[][] samples = Array.ConvertAll(ReferenceIntegrals.Of(element.Scalar).Rule.Points, point =>
            element.At(point)[^size..]
        );
        return Indices.Where(size, unknown => Array.Exists(samples, sample => sample[unknown].Curl.Z != 0));
    }

    /// <summary>
    /// What Nédélec's element of a lower order has as its unknowns on a face: moments of the curl, which no gradient
    /// has, and then of the field's radial part. Jumps without those do no work against a smooth field.
    /// </summary>
    /// <returns>A row for each unknown inside a face, and a column for each moment.</returns>
    private static Slab Moments(int order, int lowerOrder, Scratch memory)
    {
        var element = EdgeElement.Of(2, order);
        Quadrature rule = ReferenceIntegrals.Of(element.Scalar).Rule;
        (int X, int Y, bool IsRadial)[] tests =
        [
            .. from degree in Enumerable.Range(1, Math.Max(0, lowerOrder - 1))
            from x in Enumerable.Range(0, degree + 1)
            select (x, degree - x, false),
            .. from degree in Enumerable.Range(0, Math.Max(0, lowerOrder - 2))
            from x in Enumerable.Range(0, degree + 1)
            select (x, degree - x, true),
        ];
        Slab moments = memory.Take(element.UnknownsOn(vertices: 3), tests.Length);
        foreach ((double[] point, double weight) in rule.Points.Zip(rule.Weights))
        {
            var radius = new Point3(point[1] - 1.0 / 3, point[2] - 1.0 / 3, 0);
            foreach ((int row, EdgeFunction function) in element.At(point)[^moments.Rows..].Index())
            {
                foreach ((int column, (int x, int y, bool isRadial)) in tests.Index())
                    moments[row, column] +=
                        weight
                        * Math.Pow(radius.X, x)
                        * Math.Pow(radius.Y, y)
                        * (isRadial ? function.Value.Dot(radius) : function.Curl.Z);
            }
        }

        return moments;
    }
}
