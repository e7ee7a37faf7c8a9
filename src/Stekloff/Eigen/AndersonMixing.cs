using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Iterates for a pencil that is negative on a whole family of functions, such as the gradients. Ritz pairs of a search
/// space would then jump about from step to step. So each function becomes the mixture of its last few steps whose
/// correction is least in a definite norm, which is Anderson's acceleration. Only the mixtures are projected on.
/// </summary>
internal sealed class AndersonMixing(Pencil pencil, Block guesses) : IIterates
{
    /// <summary>Each step is two blocks. More of them save few steps.</summary>
    private const int MostSteps = 5;

    /// <summary>Of a correction. The preconditioner overstates an error by up to about three times.</summary>
    private const double Damping = 0.5;

    /// <summary>
    /// Of a function's norm in B. A preconditioner that resonates near its shift asks for longer steps, which would
    /// lose the function before a mixture could cancel them.
    /// </summary>
    private const double LongestStep = 0.1;

    /// <summary>
    /// On the diagonal of the corrections' products, which keeps a mixture from magnifying their rounding.
    /// </summary>
    private const double Regularisation = 1e-10;

    /// <summary>
    /// Of the newest correction's square. A mixture's own is a linear prediction, which is not trusted to be less.
    /// </summary>
    private const double BestGain = 0.03;

    private readonly int _count = guesses.Columns;
    private readonly List<Step> _steps = [];
    private Block _functions = guesses.Copy();
    private Block? _residuals;

    /// <summary>The same for all steps, or their products would not be those of any vectors.</summary>
    private Form? _norm;

    /// <summary>
    /// The first Ritz functions' shares in the present ones. Corrections leave those shares as they are.
    /// </summary>
    private Dense? _shares;

    public Complex[] Values { get; private set; } = [];

    public bool TryExtract()
    {
        using Block actions = pencil.Operator.Apply(_functions);
        using Block rightSides = pencil.Mass.Apply(_functions);
        Dense a = _functions.Dot(actions);
        if (!Array.TrueForAll(a.Entries, Complex.IsFinite))
            return false;

        (Complex[] values, Dense turn) = RayleighRitz.Solve(a, _functions.Dot(rightSides));
        int[] order =
            Values.Length == 0
                ? Indices.UpTo(_count)
                : Assignment.Cheapest(_count, _count, (last, next) => (values[next] - Values[last]).Magnitude);
        Values = values.At(order);
        turn = turn.PickColumns(order);
        turn *= Normaliser(turn.Adjoint() * _functions.Dot(rightSides, conjugate: true) * turn);

        using Block old = _functions;
        _functions = old.Times(turn);
        _residuals?.Dispose();
        _residuals = actions.Times(turn);
        _residuals.Add(rightSides, turn.ScaleColumns(j => -Values[j]));
        _steps.ForEach(step => step.Follow(turn));
        _shares = _shares is null ? Dense.Identity(_count) : _shares * turn;
        return Indices.All(_count, j => _shares.ColumnNorm(j) > Tracker.LeastLikeness);
    }

    public Block Functions() => _functions.Copy();

    public Block Residuals() => _residuals!.Copy();

    public double[] Add(Block corrections, Block residuals)
    {
        if (_steps.Count == MostSteps)
            DropOldest();

        _norm ??= pencil.Operators.Definite.Plus(pencil.Mass.Times(Values.Min(value => value.Magnitude)));
        using Block weighted = _norm.Apply(corrections);
        var newest = new Step(_functions, corrections, Dense.Identity(_count));
        _steps.Add(newest);
        newest.Products.AddRange(
            _steps.Select(step => step.Turn.Adjoint() * step.Corrections.Dot(weighted, conjugate: true))
        );

        (Dense Weights, double Square)[] mixtures = Arrays.Of(_count, LeastMixture);
        _functions = corrections.Blank();
        using Block mixed = corrections.Blank();
        foreach ((int k, Step step) in _steps.Index())
        {
            Dense weights = step.Turn.ScaleColumns(j => mixtures[j].Weights[k, 0]);
            _functions.Add(step.Functions, weights);
            mixed.Add(step.Corrections, weights);
        }

        double[] squares = pencil.Mass.SquaredNorms(mixed);
        _functions.Add(mixed, Dense.Diagonal(_count, j => -Math.Min(Damping, LongestStep / Math.Sqrt(squares[j]))));
        return Arrays.Of(_count, j => Math.Max(mixtures[j].Square, BestGain * newest.Products[^1][j, j].Magnitude));
    }

    public void ForgetPreconditioner()
    {
        while (_steps.Count > 0)
            DropOldest();
    }

    public void Dispose()
    {
        ForgetPreconditioner();
        _functions.Dispose();
        _residuals?.Dispose();
    }

    /// <summary>
    /// Unit norms, and copies of an eigenvalue orthogonal, since their Ritz vectors can come out nearly parallel.
    /// </summary>
    private Dense Normaliser(Dense gram) => RayleighRitz.Normaliser(pencil, Values, gram);

    /// <summary>
    /// For one function, the weights of the steps, which add up to one, and the square of their correction.
    /// </summary>
    private (Dense Weights, double Square) LeastMixture(int column)
    {
        Complex Product(int i, int j) =>
            i <= j ? _steps[j].Products[i][column, column] : Complex.Conjugate(Product(j, i));
        double[] scales = Arrays.Of(_steps.Count, k => 1 / Math.Sqrt(Product(k, k).Magnitude + double.Epsilon));
        Dense scaled = Dense.Of(scales.Length, scales.Length, (i, j) =>
            i == j ? 1 + Regularisation : scales[i] * Product(i, j) * scales[j]
        );
        Dense solution = scaled.Solve(Dense.Of(scales.Length, 1, (k, _) => scales[k] / scales.Max()));
        double sum = Indices.UpTo(scales.Length).Sum(k => scales[k] * solution[k, 0].Real);
        return (Dense.Of(scales.Length, 1, (k, _) => scales[k] * solution[k, 0] / sum), 1 / (sum * scales.Max()));
    }

    private void DropOldest()
    {
        _steps[0].Functions.Dispose();
        _steps[0].Corrections.Dispose();
        _steps.RemoveAt(0);
        _steps.ForEach(step => step.Products.RemoveAt(0));
    }

    /// <param name="Turn">Combines its columns into those that go with the present Ritz functions.</param>
    private sealed record Step(Block Functions, Block Corrections, Dense Turn)
    {
        public Dense Turn { get; private set; } = Turn;

        /// <summary>Of each step's turned corrections with its own, up to itself.</summary>
        public List<Dense> Products { get; } = [];

        public void Follow(Dense turn)
        {
            Turn *= turn;
            for (int k = 0; k < Products.Count; k++)
                Products[k] = turn.Adjoint() * Products[k] * turn;
        }
    }
}
