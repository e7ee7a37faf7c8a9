using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Clears a region of the plane. Any eigenvector there would overlap a start block by some least amount, and a Krylov
/// space from that block bounds the overlap at every point. Where the bound is too high, the shift moves there, and
/// either an eigenpair converges and is locked or the bound falls. Collective throughout.
/// </summary>
internal sealed class Exclusion(Resolvent resolvent, FoundModes found, double tolerance)
{
    /// <summary>
    /// Shifts in a row that may pass with no new eigenvalue. A graded mesh needs one for every two decades.
    /// </summary>
    private const int MostFruitlessShifts = 24;

    /// <summary>
    /// After this many steps a new shift gains more than further steps do. Each fruitless shift adds some.
    /// </summary>
    private const int StepsAtAShift = 10;
    private const int ExtraSteps = 2;

    /// <summary>Past the furthest Ritz value by this factor, the bound is as at infinity.</summary>
    private const double Beyond = 30;

    /// <summary>Stands for infinity where a product must stay finite.</summary>
    private const double Huge = 1e100;

    /// <summary>One eigenvector's weight can be spread over about this many Ritz values before it converges.</summary>
    private const int SharingRitzValues = 4;

    private readonly List<View> _views = [];

    /// <summary>Points that some view has ruled out. Trying one costs as much as a step.</summary>
    private readonly HashSet<Complex> _cleared = [];

    /// <summary>False if it gave up.</summary>
    /// <param name="region">
    /// Asked again after each new eigenvalue, which can only shrink it. Null stops the work.
    /// </param>
    public bool Clear(Block start, Complex shift, Func<SearchRegion?> region)
    {
        for (int fruitless = 0; fruitless < MostFruitlessShifts;)
        {
            if (found.Remaining == 0 || region() is not SearchRegion current)
                return true;
            resolvent.MoveTo(shift);
            using var arnoldi = new Arnoldi(resolvent, start, found.Locked);
            View view;
            Complex? open;
            do
            {
                view = new View(
                    resolvent.Shift,
                    arnoldi.GrowTo(arnoldi.Size + Math.Max(2 * start.Columns, arnoldi.Size / 3))
                );
                open = FirstOpenPoint(current, view);
            } while (open is not null && arnoldi.Steps < StepsAtAShift + ExtraSteps * fruitless);

            int[] converged =
            [
                .. view
                    .Ritz.Dominant.Take((int)Math.Min(found.Remaining, int.MaxValue))
                    .Where(j => view.Ritz.Residual(j) < tolerance),
            ];
            bool isFruitful = Array.Exists(converged, j => current.Nearest(view.Eigenvalue(j)) == view.Eigenvalue(j));
            if (open is null && !isFruitful)
                return true;
            if (converged.Length > 0)
                found.Add(arnoldi, view.Ritz, converged);
            _views.Add(view);
            fruitless = isFruitful ? 0 : fruitless + 1;
            if (!isFruitful)
                shift = resolvent.Pencil.Beside(open!.Value);
        }
        return false;
    }

    /// <summary>A point of the region that no Krylov space so far rules out, trying the likeliest first.</summary>
    private Complex? FirstOpenPoint(SearchRegion region, View latest)
    {
        List<View> views = [latest, .. Enumerable.Reverse(_views)];
        double extent = Beyond * views.Max(view => view.Extent);
        List<Complex> points = [];
        views.ForEach(view => points.AddRange(view.Suspects(region.LeastOverlap).ConvertAll(region.Nearest)));
        points.AddRange(region.Outline(extent));
        foreach (Complex point in points.Where(point => !_cleared.Contains(point)))
        {
            if (views.TrueForAll(view => view.Ritz.MostOverlap(view.Theta(point)) >= region.LeastOverlap))
                return point;
            _cleared.Add(point);
        }
        return null;
    }

    /// <summary>The Ritz pairs at one shift.</summary>
    private sealed class View(Complex shift, RitzPairs ritz)
    {
        public RitzPairs Ritz => ritz;

        public double Extent => Math.Min(Huge, Eigenvalue(ritz.Dominant[^1]).Magnitude);

        public Complex Eigenvalue(int pair) => shift + 1 / (ritz.Values[pair] == 0 ? 1 / Huge : ritz.Values[pair]);

        public Complex Theta(Complex value) => value == shift ? Huge : 1 / (value - shift);

        /// <summary>
        /// Where the bound peaks: at the Ritz values that carry much of the start, heaviest first, and between those
        /// and their neighbours, which may share one eigenvector's weight.
        /// </summary>
        public List<Complex> Suspects(double leastOverlap)
        {
            double[] weights = ritz.Weights();
            int[] heavy = Array.FindAll(Indices.SortedBy(weights.Length, j => -weights[j]), j =>
                weights[j] > leastOverlap / SharingRitzValues
            );
            int[] row = Indices.SortedBy(ritz.Count, j => Eigenvalue(j).Real);
            List<Complex> points = [.. Array.ConvertAll(heavy, Eigenvalue)];
            for (int place = 1; place < row.Length; place++)
            {
                if (weights[row[place - 1]] + weights[row[place]] > leastOverlap / 2)
                    points.Add((Eigenvalue(row[place - 1]) + Eigenvalue(row[place])) / 2);
            }
            return points;
        }
    }
}
