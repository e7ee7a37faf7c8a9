using Stekloff.Problems.Coefficients;
using Stekloff.Problems.Scalar;

namespace Stekloff.Problems.Steklov;

/// <summary>The classical problem: −Δu + c u = 0, with ∂u/∂ν = λu. So q = c and λ = μ.</summary>
internal sealed class SteklovType : ProblemType
{
    public override string Name => "steklov";

    public override ProblemSettings Complete(ProblemSettings given) =>
        new()
        {
            Type = Name,
            Reaction = given.Reaction ?? new Material("0"),
            Dirichlet = given.Dirichlet,
            Neumann = given.Neumann,
        };

    public override Problem Build(ProblemRequest request)
    {
        var field = MaterialField.Sample("problem.reaction", request.Settings.Reaction!, request.Mesh, request.Notes);
        var problem = ScalarProblem.Build(request, field, factor: 1);
        bool isDefinite = !problem.IsComplex && field.LeastReal >= ScalarProblem.DefiniteMass(request.Input);
        return problem with
        {
            IsPositive = field.LeastReal >= 0,
            Definite = isDefinite ? problem.Operator : problem.Definite,
        };
    }
}
