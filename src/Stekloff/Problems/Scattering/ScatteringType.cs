using Stekloff.Problems.Coefficients;
using Stekloff.Problems.Scalar;

namespace Stekloff.Problems.Scattering;

/// <summary>The problem of inverse scattering: Δu + k²n u = 0, with ∂u/∂ν + λu = 0. So q = −k²n and λ = −μ.</summary>
internal sealed class ScatteringType : ProblemType
{
    /// <summary>An imaginary part below this share of the index is an expression's rounding.</summary>
    private const double Rounding = 1e-12;

    public override string Name => "scattering";

    public override bool HasIndex => true;

    public override ProblemSettings Complete(ProblemSettings given) =>
        new()
        {
            Type = Name,
            Wavenumber = given.Wavenumber ?? 1,
            Index = given.Index
                ?? throw new InputException(
                    "problem.index is missing. Give the refractive index, such as 4 or \"4+4i\"."
                ),
            Dirichlet = given.Dirichlet,
            Neumann = given.Neumann,
        };

    public override Problem Build(ProblemRequest request)
    {
        Material index = request.Settings.Index!;
        double wavenumber = request.Settings.Wavenumber!.Value;
        var field = MaterialField.Sample("problem.index", index, request.Mesh, request.Notes);
        if (field.LeastImaginary < -Rounding * field.Largest && !request.HasTarget)
        {
            throw new InputException(
                "problem.index has a negative imaginary part, so the eigenvalues have no first one by imaginary part. "
                    + "Absorption is positive here: use the conjugate index, or set eigenvalues.target."
            );
        }

        var problem = ScalarProblem.Build(request, field, factor: -wavenumber * wavenumber);
        return problem with
        {
            Sign = -1,
            OrdersByAbsorption = problem.IsComplex,
            Index = new RefractiveIndex(wavenumber, problem.Potential, () => IndexRegion.AllOf(index, request.Input)),
        };
    }
}
