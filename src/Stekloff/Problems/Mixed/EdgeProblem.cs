using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Solvers;

namespace Stekloff.Problems.Mixed;

/// <summary>A pencil for an electric field, with edge elements.</summary>
internal abstract record EdgeProblem : Problem
{
    /// <summary>Weaker singularities than this are graded towards as if they had it.</summary>
    private const double WeakestExponent = 3;

    /// <summary>A right-angled corner of one material in another has no less, at any contrast.</summary>
    private const double MaterialExponent = 2.0 / 3;

    /// <summary>In radians. Curved cells meet at kinks this slight, which are no corners.</summary>
    private const double SlightestTurn = 1e-3;

    /// <summary>
    /// Of the body. In a narrower cell, the mass of a gradient is lost in the rounding of the curl's terms.
    /// </summary>
    private const double NarrowestShare = 1e-7;

    /// <summary>The gradients that the curl does not see cost a digit more than a scalar problem loses.</summary>
    public override double Precision => 4e-13;

    public override double NarrowestCell => NarrowestShare * Size;

    public override bool IsStronglyIndefinite => true;

    public override bool AllowsLayers => Dimension == 3;

    /// <summary>
    /// The field itself is unbounded there, which leaves about 30 times the error. Its layers are dear too, and pay
    /// only where that error must fall several times.
    /// </summary>
    public override double EdgeStrength => 4;

    /// <summary>Its indicators estimate the error itself, and not a bound on it.</summary>
    public override double UsualFactor => 0.5;

    /// <summary>
    /// Its definite form has the size of the operator's mass in each medium, which is all that a gradient sees.
    /// </summary>
    public override Operators Operators
    {
        get
        {
            Coefficient[] squares = Array.ConvertAll(Media, medium => new Coefficient(Math.Pow(medium.Wavenumber, 2)));
            Form mass = Mass.HasVolumeTerms ? Mass.Times(Unit) : new Form(new PotentialTerm(squares));
            return base.Operators with { Definite = Operator.LeadingPart.Plus(mass) };
        }
    }

    public static SystemShape Shape(int dimension) =>
        new(dimension)
        {
            FieldComponents = dimension,
            Components = dimension,
            UnknownsPerNode = 1.5 * dimension,
            HasEdges = true,
        };

    /// <summary>The field is the gradient of a function like r^(π/ω).</summary>
    public override double Exponent(SingularEdge edge)
    {
        double exponent = edge.Materials > 1 && edge.IsStrong ? MaterialExponent : WeakestExponent;
        return edge.OnBoundary && edge.Turn > SlightestTurn ? Math.Min(exponent, Math.PI / edge.Angle) : exponent;
    }

    /// <summary>A square has 3 edges and 2 triangles to itself, and a cube 7, 12 and 6 tetrahedra.</summary>
    public override double UnknownsPerCell(int order) =>
        Dimension == 2 ? order * (order + 0.5) : order * (3.0 * order * (order + 1) + 1) / 6;
}
