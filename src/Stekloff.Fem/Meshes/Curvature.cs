namespace Stekloff.Fem.Meshes;

/// <summary>A curved domain as the image of a straight mesh, smooth on each patch.</summary>
internal interface IShape
{
    /// <summary>
    /// The <see cref="Order"/> of a shape that is no polynomial. More would cost more quadrature points.
    /// </summary>
    const int SmoothOrder = 6;

    /// <summary>A polynomial order that represents the shape to many digits.</summary>
    int Order { get; }

    /// <summary>Moves a point of the straight mesh to its true place.</summary>
    void Bend(int patch, Span<double> point);
}

/// <summary>Refinement happens on the straight mesh, so new points land on the true shape at every level.</summary>
/// <param name="Patches">Each cell's patch of the shape, or −1 for a straight cell.</param>
internal sealed record Curvature(IShape Shape, double[] StraightCoordinates, int[] Patches)
{
    /// <summary>The true places of the vertices.</summary>
    public double[] Bend(int dimension, int[] cells)
    {
        double[] coordinates = [.. StraightCoordinates];
        bool[] bent = new bool[coordinates.Length / dimension];
        for (int slot = 0; slot < cells.Length; slot++)
        {
            int vertex = cells[slot];
            int patch = Patches[slot / (dimension + 1)];
            if (patch < 0 || bent[vertex])
                continue;
            Shape.Bend(patch, coordinates.AsSpan(vertex * dimension, dimension));
            bent[vertex] = true;
        }
        return coordinates;
    }
}
