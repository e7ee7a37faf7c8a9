using Stekloff.Solvers;

namespace Stekloff.Problems.Mixed;

/// <summary>A problem with no coefficient, for a vector field and a multiplier inside walls.</summary>
internal abstract class MixedType : ProblemType
{
    /// <summary>
    /// The multiplier's unknowns for each node of the field, between their counts at low and at high order.
    /// </summary>
    private const double MultipliersPerNode = 0.3;

    /// <summary>B acts on all of a field's unknowns, so the eigensolver's basis is made of whole vectors.</summary>
    private const int VectorsPerMode = 40;

    public override bool HasDefiniteForm => false;

    public override bool HasTraces => false;

    public override int ExtraShapeOrder => 1;

    public override ProblemSettings Complete(ProblemSettings given)
    {
        const string WayOut = "Remove it, or set problem.type to scattering or steklov.";
        if ((given.Index ?? given.Reaction) is not null)
        {
            string key = given.Index is null ? "problem.reaction" : "problem.index";
            throw new InputException(
                $"{key} cannot be given, since {Name} has no coefficient, real or complex. {WayOut}"
            );
        }
        if (given.Neumann?.Count > 0)
        {
            throw new InputException(
                $"problem.boundary.neumann cannot be given, since {Name} has a wall on the whole boundary. {WayOut}"
            );
        }
        return new ProblemSettings { Type = Name };
    }

    public override SystemShape Shape(ElementSettings element, int dimension) =>
        new(dimension)
        {
            FieldComponents = dimension,
            Components = dimension + 1,
            ExtraOrder = 1,
            UnknownsPerNode = dimension + MultipliersPerNode,
            VectorsPerMode = VectorsPerMode,
            HasTraces = HasTraces,
        };
}
