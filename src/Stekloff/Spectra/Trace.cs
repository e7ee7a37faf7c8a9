using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Forms;

namespace Stekloff.Spectra;

/// <summary>The free nodes that B acts on. They determine an eigenfunction, and there is one finite eigenvalue for each.</summary>
internal sealed class Trace
{
    private readonly Form _boundary;
    private readonly int[] _nodes;

    /// <summary>Collective.</summary>
    public Trace(Space space, Form boundary)
    {
        (Space, _boundary) = (space, boundary);
        bool[] onBoundary = new bool[space.Nodes.Count];
        foreach (int node in space.Couplings(boundary).Nodes)
            onBoundary[node] = true;
        space.Nodes.Sharing.Spread(onBoundary);
        _nodes = Sorting.Where(space.Nodes.Owned, node => onBoundary[node]);
        Count = space.Comm.Sum((long)_nodes.Length) - space.Constraints;
    }

    public Space Space { get; }

    /// <summary>Over all ranks.</summary>
    public long Count { get; }

    /// <summary>A block with only this rank's owned boundary rows.</summary>
    public Block Of(Block functions)
    {
        var traces = new Block(Space, _nodes.Length, _nodes.Length, functions.Columns, functions.IsComplex);
        for (int row = 0; row < _nodes.Length; row++)
        {
            for (int lane = 0; lane < traces.Lanes; lane++)
                traces.Lane(row, lane) = functions.Lane(_nodes[row], lane);
        }
        return traces;
    }

    /// <summary>A block on the whole space that is zero off the boundary. Collective.</summary>
    public Block Extend(Block traces)
    {
        var functions = new Block(Space, traces.Columns, traces.IsComplex);
        for (int row = 0; row < _nodes.Length; row++)
        {
            for (int lane = 0; lane < traces.Lanes; lane++)
                functions.Lane(_nodes[row], lane) = traces.Lane(row, lane);
        }
        functions.CopyToGhosts();
        return functions;
    }

    /// <summary>B times traces, as traces. Collective.</summary>
    public Block Loads(Block traces)
    {
        using Block functions = Extend(traces),
            loads = _boundary.Apply(functions);
        return Of(loads);
    }
}
