using Stekloff.Fem.Forms;
using Stekloff.Fem.Reference;

namespace Stekloff.Problems.Stokes;

/// <summary>The saddle term with a(u, v) = ∫∇u:∇v.</summary>
internal sealed record StokesTerm : SaddleTerm
{
    public override void AddFieldBlocks(MixedCell cell)
    {
        foreach (PointTable slopes in cell.Slopes)
            cell.Add(0, 0, slopes, slopes, cell.Measures);
        for (int component = 1; component < cell.Dimension; component++)
            cell.CopyDiagonalBlock(0, component);
    }

    /// <summary>The gradient serves as it is.</summary>
    public override void ToStrains(Span<double> gradient, int dimension, double squaredWeight) { }
}
