using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Forms;

namespace Stekloff.Solvers;

/// <summary>
/// Solves by factorising. A and B are assembled once, and each new shift reuses the analysis of the last, so only one
/// factorisation is ever in memory.
/// </summary>
internal sealed class FactorisedShifts : IShiftedSolver
{
    private readonly Job _job;
    private readonly string _optionPrefix;
    private readonly Condensation? _condensation;
    private readonly PetscMatrix _a;
    private readonly PetscMatrix _b;
    private readonly PetscMatrix _shifted;
    private Factorisation? _factor;
    private KrylovSchur? _krylovSchur;

    /// <summary>Collective.</summary>
    /// <param name="optionPrefix">Of the PETSc options that the factorisations obey.</param>
    public FactorisedShifts(Job job, Space space, Form a, Form b, string optionPrefix)
    {
        using Phase phase = job.Begin("assemble", space.Unknowns);
        (_job, Space, _optionPrefix) = (job, space, optionPrefix);
        _condensation = b.HasVolumeTerms ? null : Condensation.Of(job.Petsc, space, a);
        _a = _condensation?.Matrix ?? PetscAssembly.Assemble(job.Petsc, space, a);
        _b = PetscAssembly.Assemble(job.Petsc, Reduced, b);
        _shifted = _a.Copy();
    }

    public Space Space { get; }

    public Space Reduced => _condensation?.Skeleton ?? Space;

    public bool TryMoveTo(Complex shift)
    {
        using Phase phase = _job.Begin("factorise", Space.Unknowns);
        _shifted.SetToShifted(_a, _b, shift);
        if (_factor?.TryUpdate(_shifted) == true)
            return true;
        DropFactor();
        _factor = Factorisation.Create(_shifted, _optionPrefix);
        return _factor is not null;
    }

    public void Solve(Block loads) => _factor!.Solve(loads);

    public long? NegativeEigenvalues() => _factor!.NegativeEigenvalues();

    public Block? NearestEigenfunctions(int count, double tolerance, Block start)
    {
        _krylovSchur ??= new KrylovSchur(_factor!, _b);
        return _krylovSchur.Iterate(count, tolerance, start);
    }

    public Block Restrict(Block functions) => _condensation?.Skeleton.Restrict(functions) ?? functions.Copy();

    public Block Extend(Block solutions) => _condensation?.Extend(solutions) ?? solutions.Copy();

    public void Dispose()
    {
        DropFactor();
        _shifted.Dispose();
        _b.Dispose();
        _a.Dispose();
        _condensation?.Dispose();
    }

    private void DropFactor()
    {
        _krylovSchur?.Dispose();
        _factor?.Dispose();
        (_krylovSchur, _factor) = (null, null);
    }
}
