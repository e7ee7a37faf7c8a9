using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>Solves for corrections, to a tolerance, on any level above a bottom one.</summary>
internal interface ILevelSolver : IDisposable
{
    /// <summary>The most Krylov iterations that any solve has taken since this was last set.</summary>
    int Iterations { get; set; }

    /// <summary>Collective.</summary>
    /// <param name="makeRightSides">May be called again, since a solve uses up its right-hand sides.</param>
    /// <param name="tolerance">Wanted reduction of the error.</param>
    Block Solve(Level level, Form form, Func<Block> makeRightSides, double tolerance, Deflation? deflation = null);
}

/// <summary>The term Z W Zᵀ, added to a nearly singular form to lift its smallest eigenvalues.</summary>
/// <param name="Nearby">A regular form close to the sum, for the solves that need a factorisation.</param>
internal sealed record Deflation(Block RightSides, Dense Weights, Form Nearby)
{
    public void AddAction(Block functions, Block rightSides) =>
        rightSides.Add(RightSides, Weights * RightSides.Dot(functions));
}
