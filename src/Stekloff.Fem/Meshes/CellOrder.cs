namespace Stekloff.Fem.Meshes;

internal static class CellOrder
{
    /// <summary>The cells along a Morton curve, so that neighbours in space are near in memory.</summary>
    public static int[] AlongCurve(Mesh mesh)
    {
        if (mesh.CellCount == 0)
            return [];
        var box = Box.Around(mesh.Coordinates, mesh.Dimension);
        int bits = 30 / mesh.Dimension;
        double scale = ((1 << bits) - 1) / box.LongestSide;

        // Spreads five bits apart, to interleave them with the other axes'.
        long[] spread = new long[32];
        for (int value = 0; value < spread.Length; value++)
        {
            for (int bit = 0; bit < 5; bit++)
                spread[value] |= (long)(value >> bit & 1) << (bit * mesh.Dimension);
        }

        long[] codes = new long[mesh.CellCount];
        for (int cell = 0; cell < codes.Length; cell++)
        {
            long code = 0;
            for (int axis = 0; axis < mesh.Dimension; axis++)
            {
                int position = (int)((mesh.Centroid(cell, axis) - box.Low[axis]) * scale);
                for (int bit = 0; bit < bits; bit += 5)
                    code |= spread[position >> bit & 31] << (bit * mesh.Dimension + axis);
            }
            codes[cell] = code << 32 | (uint)cell;
        }
        Array.Sort(codes);
        int[] order = new int[codes.Length];
        for (int i = 0; i < order.Length; i++)
            order[i] = (int)codes[i];
        return order;
    }
}
