namespace Stekloff.Fem.Meshes;

internal static class CellOrder
{
    /// <summary>
    /// Of a place on the curve. Two or three axes share them evenly, and the cell's number fits beside them in a long.
    /// </summary>
    private const int CodeBits = 30;

    private const int CellBits = 32;

    /// <summary>So many bits of a coordinate are spread by one look into a table.</summary>
    private const int ChunkBits = 5;

    private const int ChunkMask = (1 << ChunkBits) - 1;

    /// <summary>The cells along a Morton curve, so that neighbours in space are near in memory.</summary>
    public static int[] AlongCurve(Mesh mesh)
    {
        if (mesh.CellCount == 0)
            return [];
        long[] places = Places(mesh, Box.Around(mesh.Coordinates, mesh.Dimension));
        Array.Sort(places);
        int[] order = new int[places.Length];
        for (int i = 0; i < order.Length; i++)
            order[i] = (int)places[i];
        return order;
    }

    /// <summary>Each cell's place on the curve through a box, with the cell's number in the low 32 bits.</summary>
    /// <param name="firstCell">The number of the first, where the mesh is a piece of a longer list.</param>
    public static long[] Places(Mesh mesh, Box box, int firstCell = 0)
    {
        int bits = CodeBits / mesh.Dimension;
        double scale = ((1 << bits) - 1) / box.LongestSide;

        // Spreads a chunk's bits apart, to interleave them with the other axes'.
        long[] spread = new long[1 << ChunkBits];
        for (int value = 0; value < spread.Length; value++)
        {
            for (int bit = 0; bit < ChunkBits; bit++)
                spread[value] |= (long)(value >> bit & 1) << (bit * mesh.Dimension);
        }

        long[] codes = new long[mesh.CellCount];
        for (int cell = 0; cell < codes.Length; cell++)
        {
            long code = 0;
            for (int axis = 0; axis < mesh.Dimension; axis++)
            {
                int position = (int)((mesh.Centroid(cell, axis) - box.Low[axis]) * scale);
                for (int bit = 0; bit < bits; bit += ChunkBits)
                    code |= spread[position >> bit & ChunkMask] << (bit * mesh.Dimension + axis);
            }
            codes[cell] = code << CellBits | (uint)(firstCell + cell);
        }
        return codes;
    }
}
