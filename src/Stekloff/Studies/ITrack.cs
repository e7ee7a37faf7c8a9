using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Problems;
using Stekloff.Session;

namespace Stekloff.Studies;

/// <summary>Follows the first point's eigenvalues through the others of a sweep, in turn. Collective.</summary>
internal interface ITrack : IDisposable
{
    Solution Solve(SweepPoint point);

    /// <summary>Passes through a point whose result is not needed.</summary>
    /// <param name="accepts">Sees the problem and the branches' values there, and may refuse the step.</param>
    void Walk(SweepPoint point, Func<Problem, Complex[], bool>? accepts = null);
}

/// <summary>Through points that share a mesh.</summary>
/// <param name="prepare">Gives a point's case, on the mesh if that has been read.</param>
internal sealed class CoefficientTrack(
    Job job,
    DistributedInput? input,
    Func<SweepPoint, DistributedInput?, PreparedCase> prepare
) : ITrack
{
    private readonly BranchWalker _walker = new(job);

    public Solution Solve(SweepPoint point) => _walker.Solve(Prepare(point));

    public void Walk(SweepPoint point, Func<Problem, Complex[], bool>? accepts = null)
    {
        PreparedCase prepared = Prepare(point);
        _walker.Walk(prepared, values => accepts?.Invoke(prepared.Problem, values) ?? true);
    }

    public void Dispose() => _walker.Dispose();

    private PreparedCase Prepare(SweepPoint point)
    {
        PreparedCase prepared = prepare(point, input);
        input = prepared.Input;
        return prepared;
    }
}
