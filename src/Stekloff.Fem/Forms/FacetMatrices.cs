using System.Runtime.InteropServices;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

/// <summary>Keeps the mass matrices of some boundary facets, to hand them to other sinks later.</summary>
internal sealed class FacetMatrices : ILocalMatrixSink
{
    private readonly List<int> _nodes = [];
    private readonly List<double> _entries = [];
    private int _size;

    public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        _size = size;
        _nodes.AddRange(nodes);
        _entries.AddRange(real);
    }

    public void Replay(ILocalMatrixSink sink)
    {
        if (_nodes.Count > 0)
            sink.Add(_size, CollectionsMarshal.AsSpan(_nodes), CollectionsMarshal.AsSpan(_entries), []);
    }

    /// <summary>Hands over ∮ h² ∇u·∇v along the same facets instead, where h is each facet's width.</summary>
    public void ReplayAsStiffness(LagrangeElement facet, ILocalMatrixSink sink)
    {
        double[][] stiffness = ReferenceIntegrals.Of(facet).Stiffness;
        double[] matrix = new double[_size * _size];
        for (int first = 0; first < _nodes.Count; first += _size)
        {
            double measure = Spans.Sum(CollectionsMarshal.AsSpan(_entries).Slice(first * _size, matrix.Length));
            Array.Clear(matrix);
            for (int axis = 0; axis < facet.Dimension; axis++)
                Spans.AddScaled(matrix, measure, stiffness[axis * (facet.Dimension + 1)]);
            sink.Add(_size, CollectionsMarshal.AsSpan(_nodes).Slice(first, _size), matrix, []);
        }
    }
}
