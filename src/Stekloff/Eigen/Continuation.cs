using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Converges a group of eigenpairs from good guesses, such as those of the last mesh or of a neighbouring case, with
/// one shift and one block Arnoldi process that starts from them. Collective throughout.
/// </summary>
internal sealed class Continuation : IDisposable
{
    /// <summary>Guesses that need more steps than this were not good.</summary>
    private const int MostSteps = 25;

    /// <summary>The shift keeps about this far from every guess, relatively, so that none drowns the others.</summary>
    private const double Clearance = 0.0137;

    /// <summary>
    /// A crowd's gaps are judged against this many times its spread, where that is less than its size.
    /// </summary>
    private const double CrowdSpreads = 10;

    /// <summary>But against at least this share of its size, since the guesses are no better than that.</summary>
    private const double LeastCrowdWidth = 0.01;

    /// <summary>A shift steps aside until no guess is nearer than this share of a step.</summary>
    private const double LeastShareOfStep = 0.6;

    private readonly Resolvent _resolvent;
    private readonly Arnoldi _arnoldi;
    private readonly Block _traces;
    private readonly Block _rightSides;
    private RitzPairs? _ritz;

    /// <summary>The Ritz pairs most like the guesses, one for each.</summary>
    private int[] _continuing = [];

    private Continuation(Resolvent resolvent, Eigenpairs guesses, Block traces, Block rightSides, Arnoldi arnoldi)
    {
        _resolvent = resolvent;
        Guesses = guesses;
        _traces = traces;
        _rightSides = rightSides;
        _arnoldi = arnoldi;
    }

    public Eigenpairs Guesses { get; }

    /// <summary>The values of the Ritz pairs that continue the guesses, in no particular order.</summary>
    public Complex[] Values => Array.ConvertAll(_continuing, j => _resolvent.EigenvalueFor(_ritz!.Values[j]));

    /// <summary>A shift that suits some guesses, and lies too near none of them.</summary>
    public static Complex ShiftAmid(Pencil pencil, Complex[] values)
    {
        Complex middle = 0;
        foreach (Complex value in values)
            middle += value / values.Length;

        // In a crowd, a shift as far away as the usual clearance could not tell them from the next ones.
        double spread = values.Max(value => (value - middle).Magnitude);
        double step =
            Clearance
            * Math.Min(pencil.Scale(middle), CrowdSpreads * spread + pencil.Unit + LeastCrowdWidth * middle.Magnitude);
        while (Array.Exists(values, value => (value - middle).Magnitude < LeastShareOfStep * step))
            middle -= step;
        return middle;
    }

    /// <summary>Moves the resolvent among some guesses, and takes the first step from them.</summary>
    /// <param name="guesses">Functions on the whole space, or else traces.</param>
    public static Continuation Start(Resolvent resolvent, Eigenpairs guesses, bool areTraces = false)
    {
        resolvent.MoveTo(ShiftAmid(resolvent.Pencil, guesses.Values));
        Block traces = areTraces ? guesses.Functions.Copy() : resolvent.TracesOf(guesses.Functions);
        Block rightSides = resolvent.Trace.RightSides(traces);
        // A response meets any constraints, and has lost the guesses' rough errors.
        using Block responses = resolvent.Apply(rightSides);
        return new Continuation(resolvent, guesses, traces, rightSides, new Arnoldi(resolvent, responses, []));
    }

    /// <summary>
    /// Takes steps until their residuals are small. False if they never are, or the guesses have no successors.
    /// </summary>
    public bool Grow(double tolerance)
    {
        while (_arnoldi.Steps < MostSteps)
        {
            RitzPairs ritz = _ritz = _arnoldi.GrowTo(_arnoldi.Size + 1);
            if (ritz.Count < Guesses.Count)
                return false;
            double[] likeness = Tracker.SharesInSpan(_arnoldi.Coordinates(_traces), ritz.Vectors);
            _continuing = Indices.SortedBy(likeness.Length, j => -likeness[j])[..Guesses.Count];
            if (Array.TrueForAll(_continuing, j => ritz.Residual(j) < tolerance))
                return likeness[_continuing[^1]] > Tracker.LeastLikeness;
        }
        return false;
    }

    /// <summary>The successors of the guesses, with all the digits that their functions hold, or null.</summary>
    public Eigenpairs? Converged(double tolerance)
    {
        if (!Grow(tolerance))
            return null;
        Complex[] values = Values;
        using Block rightSides = _arnoldi.RightSides(
            _ritz!.Vectors.PickColumns(_continuing).ScaleColumns(j => values[j] - _resolvent.Shift)
        );
        using Block functions = Whole(rightSides);
        using Eigenpairs? pairs = RayleighRitz.Of(_resolvent.Pencil, functions);
        return pairs is null ? null : Tracker.Align(_resolvent.Pencil, pairs, Guesses.Functions);
    }

    /// <summary>
    /// The solutions u of (A − sB) u = B g for each guess g and its own value s, with no further factorisation. They
    /// satisfy u = R (g + (s − σ) u), and the Ritz pairs hold R on the span that matters.
    /// </summary>
    public Block ShiftedSolutions()
    {
        var weights = new Dense(_arnoldi.Size, Guesses.Count);
        for (int j = 0; j < Guesses.Count; j++)
        {
            Complex step = Guesses.Values[j] - _resolvent.Shift;
            Dense system = Dense.Identity(_arnoldi.Size) - step * _ritz!.Matrix;
            weights.Paste(step * system.Solve(_ritz.Start.PickColumns([j])), 0, j);
        }
        using Block rightSides = _arnoldi.RightSides(weights);
        rightSides.Add(_rightSides);
        return Whole(rightSides);
    }

    public void Dispose()
    {
        _arnoldi.Dispose();
        _traces.Dispose();
        _rightSides.Dispose();
    }

    private Block Whole(Block rightSides)
    {
        using Block solutions = _resolvent.Solve(rightSides);
        return _resolvent.Solver.Extend(solutions);
    }
}
