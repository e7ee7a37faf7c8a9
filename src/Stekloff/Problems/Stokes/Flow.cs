using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Problems.Stokes;

/// <summary>
/// Four Stokes functions on scalar spaces, which is how multigrid can work on them. Each axis of the velocity takes
/// four lanes, one for each function.
/// </summary>
internal sealed record Flow(Block Velocity, Block Pressure) : IDisposable
{
    public const int Width = Panel.Narrow;

    private int Dimension => Velocity.Columns / Width;

    /// <summary>Some Taylor–Hood functions from the given one on, and zeros past the last.</summary>
    public static Flow Of(Block mixed, int first, Space velocity, Space pressure)
    {
        var flow = new Flow(
            new Block(velocity, Width * velocity.Element.Dimension, false),
            new Block(pressure, Width, false)
        );
        flow.Exchange(mixed, first, toMixed: false);
        return flow;
    }

    /// <summary>Applies a matrix over the functions to each axis of a velocity.</summary>
    public static Dense OnEachAxis(Block velocity, Dense matrix) =>
        Dense.Of(velocity.Columns, velocity.Columns, (i, j) =>
            i / Width == j / Width ? matrix[i % Width, j % Width] : 0
        );

    /// <summary>The products between two sets of velocities, summed over the axes. Collective.</summary>
    public static Dense Dot(Block left, Block right)
    {
        Dense lanes = left.Dot(right);
        Dense sums = new(Width, Width);
        for (int first = 0; first < left.Columns; first += Width)
            sums += Dense.Of(Width, Width, (i, j) => lanes[first + i, first + j]);
        return sums;
    }

    /// <summary>The inverse of <see cref="Of"/>.</summary>
    public void CopyTo(Block mixed, int first) => Exchange(mixed, first, toMixed: true);

    /// <summary>Adds each of another flow's functions times a factor of its own.</summary>
    public void Add(Flow other, Func<int, Complex> factor)
    {
        var factors = Dense.Diagonal(Width, factor);
        Velocity.Add(other.Velocity, OnEachAxis(Velocity, factors));
        Pressure.Add(other.Pressure, factors);
    }

    public void ForEachPart(Action<Block> action)
    {
        action(Velocity);
        action(Pressure);
    }

    public void Dispose() => ForEachPart(part => part.Dispose());

    private void Exchange(Block mixed, int first, bool toMixed)
    {
        Space whole = mixed.Space;
        for (int part = 0; part <= Dimension; part++)
        {
            Block block = part < Dimension ? Velocity : Pressure;
            int size = block.Space.CellSize;
            int start = part * Velocity.Space.CellSize;
            int lane = part % Dimension * Width;
            for (int slot = 0; slot < block.Space.CellNodes.Length; slot++)
            {
                int own = block.Space.CellNodes[slot];
                int node = whole.CellNodes[slot / size * whole.CellSize + start + slot % size];
                for (int j = 0; j < Math.Min(Width, mixed.Columns - first); j++)
                {
                    if (toMixed)
                        mixed.Lane(node, first + j) = block.Lane(own, lane + j);
                    else
                        block.Lane(own, lane + j) = mixed.Lane(node, first + j);
                }
            }
        }
    }
}
