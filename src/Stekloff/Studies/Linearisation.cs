using Stekloff.Algebra;

namespace Stekloff.Studies;

/// <summary>What a fit is to explain, and by what.</summary>
/// <param name="Weights">For each measured eigenvalue, one over its size, so that errors count as relative.</param>
/// <param name="Scales">The size of each unknown index. Parameters are changes in these units.</param>
/// <param name="IsComplex">Whether each index has a parameter for its imaginary part too.</param>
internal sealed record FitData(Complex[] Measured, double[] Weights, string[] Regions, double[] Scales, bool IsComplex)
{
    /// <summary>In units of the first eigenvalues. One near zero would otherwise outweigh all the others.</summary>
    private const double LeastSize = 0.1;

    public int Parts => IsComplex ? 2 : 1;

    public int Parameters => Parts * Regions.Length;

    /// <param name="unit">The size of the first eigenvalues.</param>
    /// <param name="start">The unknown indices' first values.</param>
    public static FitData Of(Complex[] measured, double unit, string[] regions, Complex[] start, bool isComplex) =>
        new(
            measured,
            Array.ConvertAll(measured, value => 1 / Math.Max(value.Magnitude, LeastSize * unit)),
            regions,
            Array.ConvertAll(start, index => Math.Max(1, index.Magnitude)),
            isComplex
        );

    /// <summary>What some parameters add to one index.</summary>
    public Complex Change(double[] parameters, int region) =>
        Scales[region] * new Complex(parameters[Parts * region], IsComplex ? parameters[2 * region + 1] : 0);
}

/// <summary>
/// The least-squares problem around one solve, with each measured eigenvalue matched to a different one of the model.
/// </summary>
internal sealed class Linearisation
{
    /// <summary>
    /// Directions in which the data respond by less than this, relatively, are lost in the derivatives' own errors.
    /// </summary>
    private const double LeastResponse = 1e-6;

    /// <summary>Of the bold step. Each costs a few small matchings, and no solve.</summary>
    private const int Starts = 40;

    /// <summary>The starts lie within this share of each index, which covers a poor first guess.</summary>
    private const double StartSpread = 0.4;

    /// <summary>A matching and its step settle on each other within this many rounds.</summary>
    private const int MatchingRounds = 4;

    /// <summary>Keeps the step finite for a matching that hardly determines it.</summary>
    private const double SlightDamping = 1e-9;

    /// <summary>Another matching must cost less than this share of the nearest.</summary>
    private const double ClearlyBetter = 0.3;

    /// <summary>Among matchings that fit about as well, it favours the shorter step.</summary>
    private const double LengthPenalty = 1e-4;

    /// <summary>The linear model cannot be believed for a larger relative change.</summary>
    private const double LongestStep = 0.7;

    /// <summary>A parameter with more than this in directions that the data cannot see is not determined.</summary>
    private const double UnseenShare = 1e-6;

    private readonly FitData _data;
    private readonly IReadOnlyList<Eigenvalue> _model;

    /// <summary>By eigenvalue of the model and parameter.</summary>
    private readonly Dense _slopes;

    public Linearisation(FitData data, IReadOnlyList<Eigenvalue> model)
    {
        _data = data;
        _model = model;
        _slopes = Dense.Of(model.Count, data.Parameters, (j, p) =>
            data.Scales[p / data.Parts]
            * model[j].Derivatives!.Index[data.Regions[p / data.Parts]]
            * (p % data.Parts == 0 ? 1 : Complex.ImaginaryOne)
        );
        (Matches, Cost) = Match(new double[data.Parameters]);
    }

    public int[] Matches { get; }

    /// <summary>The sum of the squared weighted distances.</summary>
    public double Cost { get; }

    public double Misfit => Math.Sqrt(Cost / Matches.Length);

    /// <summary>The real numbers measured, less those that the fit can absorb.</summary>
    public int DegreesOfFreedom =>
        Matches.Length * (_model.Any(value => value.Value.Imaginary != 0) || _data.IsComplex ? 2 : 1)
        - Normal(Matches).Squares.Count(IsResolved);

    /// <summary>The Levenberg–Marquardt step. Directions that the data cannot see are left as they are.</summary>
    public double[] Step(double damping, int[]? matches = null)
    {
        matches ??= Matches;
        (double[] squares, Dense directions, Dense jacobian) = Normal(matches);
        Dense residuals = Dense.Of(matches.Length, 1, (k, _) =>
            _data.Weights[k] * (_data.Measured[k] - _model[matches[k]].Value)
        );
        Dense inverses = Dense.Diagonal(squares.Length, i =>
            IsResolved(squares[i]) ? 1 / (squares[i] + damping * squares[^1]) : 0
        );
        return Array.ConvertAll(
            (directions * inverses * directions.Adjoint() * RealPart(jacobian.Adjoint() * residuals)).Entries,
            entry => entry.Real
        );
    }

    /// <summary>
    /// The step for the matching that the linear model likes best, from many starts. Far from the answer, the nearest
    /// eigenvalue is often the wrong one.
    /// </summary>
    public double[] BoldStep()
    {
        var random = new Random(1);
        double[] best = [];
        double least = double.PositiveInfinity;
        for (int start = 0; start < Starts; start++)
        {
            double[] step = Arrays.Of(_data.Parameters, _ =>
                start == 0 ? 0 : StartSpread * (2 * random.NextDouble() - 1)
            );
            for (int round = 0; round < MatchingRounds; round++)
                step = Step(SlightDamping, Match(step).Matches);

            double cost =
                Match(step).Cost * (start == 0 ? ClearlyBetter : 1) + LengthPenalty * Cost * Spans.Dot(step, step);
            if (start == 0 || (cost < least && step.Max(Math.Abs) < LongestStep))
            {
                best = step;
                least = cost;
            }
        }

        return best;
    }

    /// <summary>
    /// For each parameter: infinite if the data cannot see it, and NaN if no data are left over to show their scatter.
    /// </summary>
    public double[] StandardErrors()
    {
        (double[] squares, Dense directions, _) = Normal(Matches);
        double ownError = Indices
            .UpTo(Matches.Length)
            .Average(k => Math.Pow(_data.Weights[k] * (_model[Matches[k]].ErrorEstimate ?? 0), 2));
        double variance = DegreesOfFreedom > 0 ? Math.Max(Cost / DegreesOfFreedom, ownError) : double.NaN;
        int[] seen = Indices.Where(squares.Length, i => IsResolved(squares[i]));
        double Share(int p, int i) => Math.Pow(directions[p, i].Magnitude, 2);
        return Arrays.Of(squares.Length, p =>
            seen.Sum(i => Share(p, i)) < 1 - UnseenShare
                ? double.PositiveInfinity
                : Math.Sqrt(variance * seen.Sum(i => Share(p, i) / squares[i]))
        );
    }

    private static bool IsResolved(double square) => square > LeastResponse * LeastResponse;

    private static Dense RealPart(Dense matrix) => Dense.Of(matrix.Rows, matrix.Columns, (i, j) => matrix[i, j].Real);

    /// <summary>The best matching after a step, as far as the derivatives tell.</summary>
    private (int[] Matches, double Cost) Match(double[] step)
    {
        Dense shifts = _slopes * Dense.Of(step.Length, 1, (p, _) => step[p]);
        double Distance(int k, int j) =>
            Math.Pow(_data.Weights[k] * (_data.Measured[k] - _model[j].Value - shifts[j, 0]).Magnitude, 2);
        int[] matches = Assignment.Cheapest(_data.Measured.Length, _model.Count, Distance);
        return (matches, Indices.UpTo(matches.Length).Sum(k => Distance(k, matches[k])));
    }

    /// <summary>
    /// The weighted Jacobian, with its squared singular values in ascending order and their directions.
    /// </summary>
    private (double[] Squares, Dense Directions, Dense Jacobian) Normal(int[] matches)
    {
        Dense jacobian = Dense.Of(matches.Length, _data.Parameters, (k, p) =>
            _data.Weights[k] * _slopes[matches[k], p]
        );
        (double[] squares, Complex[] vectors) = Lapack.Hermitian(
            _data.Parameters,
            RealPart(jacobian.Adjoint() * jacobian).Entries
        );
        return (squares, new Dense(squares.Length, squares.Length, vectors), jacobian);
    }
}
