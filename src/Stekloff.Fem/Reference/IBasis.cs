namespace Stekloff.Fem.Reference;

/// <summary>Functions on a simplex, each of them one at its own node and zero at the others.</summary>
internal interface IBasis
{
    int Size { get; }

    /// <summary>Barycentric coordinates of the nodes.</summary>
    double[][] Nodes { get; }

    double[] Values(ReadOnlySpan<double> point);

    /// <summary>Derivatives along the edge from vertex 0 to vertex <paramref name="axis"/> + 1.</summary>
    double[] Derivatives(ReadOnlySpan<double> point, int axis);
}
