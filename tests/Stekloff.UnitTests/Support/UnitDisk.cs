using MathNet.Numerics;

namespace Stekloff.UnitTests.Support;

/// <summary>The scattering problem on the unit disk, by separation of variables.</summary>
internal static class UnitDisk
{
    /// <summary>A case whose first three eigenvalues are <see cref="Absorbing"/>.</summary>
    public const string Case = "problem.type=scattering problem.index=4+4i mesh.domain=disk eigenvalues.count=3";

    public static Complex[] Absorbing { get; } =
    [Lambda(0, 1, new(4, 4)), Lambda(1, 1, new(4, 4)), Lambda(1, 1, new(4, 4))];

    /// <summary>−κ J′(κ) / J(κ), with κ² = k²n.</summary>
    public static Complex Lambda(int order, double wavenumber, Complex index)
    {
        Complex kappa = wavenumber * Complex.Sqrt(index);
        return kappa * SpecialFunctions.BesselJ(order + 1, kappa) / SpecialFunctions.BesselJ(order, kappa) - order;
    }
}
