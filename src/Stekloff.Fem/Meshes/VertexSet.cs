namespace Stekloff.Fem.Meshes;

/// <summary>Up to four vertices in ascending order, which name an edge, a face or a tetrahedron.</summary>
internal readonly record struct VertexSet(int First, int Second, int Third, int Fourth)
{
    public static VertexSet Of(params ReadOnlySpan<int> vertices)
    {
        Span<int> sorted = [int.MaxValue, int.MaxValue, int.MaxValue, int.MaxValue];
        vertices.CopyTo(sorted);
        sorted.Sort();
        return new VertexSet(sorted[0], sorted[1], sorted[2], sorted[3]);
    }

    public override int GetHashCode() => HashCode.Combine(First, Second, Third, Fourth);
}
