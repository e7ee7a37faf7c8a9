using Stekloff.Algebra;

namespace Stekloff.Spaces;

/// <summary>Products and combinations of blocks, panel by panel. Wide ones go to <see cref="WideBlocks"/>.</summary>
internal static unsafe class PanelBlocks
{
    /// <summary>The product of lane i of a block and lane j of the other, at i × the other's lanes + j.</summary>
    public static double[] LaneProducts(Block block, Block other, int rows)
    {
        int stride = other.Lanes;
        double[] lanes = new double[block.Lanes * stride];
        double* products = stackalloc double[Panel.Wide * Panel.Wide];
        for (int p = 0; p < block.Panels.Length; p++)
        {
            for (int q = 0; q < other.Panels.Length; q++)
            {
                block.Panels[p].Gram(other.Panels[q], rows, products);
                for (int i = p * Panel.Wide; i < Math.Min(block.Lanes, (p + 1) * Panel.Wide); i++)
                {
                    for (int j = q * Panel.Wide; j < Math.Min(stride, (q + 1) * Panel.Wide); j++)
                        lanes[i * stride + j] = products[i % Panel.Wide * Panel.Wide + j % Panel.Wide];
                }
            }
        }
        return lanes;
    }

    /// <summary>Each column becomes <paramref name="keep"/> times itself, plus a multiple of the source's.</summary>
    public static void CombineColumnwise(Block block, Block source, Func<int, Complex> factor, double keep)
    {
        if (source.IsComplex != block.IsComplex)
        {
            Combine(block, source, Dense.Diagonal(block.Columns, factor), fresh: keep == 0);
            return;
        }
        int parts = block.IsComplex ? 2 : 1;
        double* weights = stackalloc double[Panel.Wide * Panel.Wide];
        for (int p = 0; p < block.Panels.Length; p++)
        {
            new Span<double>(weights, Panel.Wide * Panel.Wide).Clear();
            for (int lane = 0; lane < Math.Min(Panel.Wide, block.Lanes - p * Panel.Wide); lane += parts)
            {
                Complex weight = factor((p * Panel.Wide + lane) / parts);
                double* diagonal = weights + lane * (Panel.Wide + 1);
                diagonal[0] = weight.Real;
                if (block.IsComplex)
                {
                    diagonal[1] = weight.Imaginary;
                    diagonal[Panel.Wide] = -weight.Imaginary;
                    diagonal[Panel.Wide + 1] = weight.Real;
                }
            }
            block.Panels[p].Combine(keep, source.Panels[p], weights);
        }
    }

    /// <summary>Adds the source times a matrix to a block, or overwrites it with that if it is fresh.</summary>
    public static void Combine(Block block, Block source, Dense matrix, bool fresh)
    {
        if (WideBlocks.Suit(source, block))
        {
            double[] all = new double[source.Lanes * block.Lanes];
            for (int to = 0; to < block.Lanes; to++)
            {
                for (int from = 0; from < source.Lanes; from++)
                    all[to * source.Lanes + from] = LaneWeight(block, source, matrix, from, to);
            }
            WideBlocks.Combine(source, all, block, fresh);
            return;
        }
        double* weights = stackalloc double[Panel.Wide * Panel.Wide];
        for (int q = 0; q < block.Panels.Length; q++)
        {
            bool overwrite = fresh;
            for (int p = 0; p < source.Panels.Length; p++)
            {
                bool any = overwrite && p == q;
                for (int k = 0; k < Panel.Wide * Panel.Wide; k++)
                {
                    weights[k] = LaneWeight(
                        block,
                        source,
                        matrix,
                        p * Panel.Wide + k / Panel.Wide,
                        q * Panel.Wide + k % Panel.Wide
                    );
                    any |= weights[k] != 0;
                }
                if (any)
                    block.Panels[q].Combine(overwrite ? 0 : 1, source.Panels[p], weights);
                overwrite &= !any;
            }
        }
    }

    private static double LaneWeight(Block block, Block source, Dense matrix, int from, int to)
    {
        if (from >= source.Lanes || to >= block.Lanes)
            return 0;
        Complex weight = matrix[source.IsComplex ? from / 2 : from, block.IsComplex ? to / 2 : to];
        weight *= source.IsComplex && from % 2 == 1 ? Complex.ImaginaryOne : 1;
        return block.IsComplex && to % 2 == 1 ? weight.Imaginary : weight.Real;
    }
}
