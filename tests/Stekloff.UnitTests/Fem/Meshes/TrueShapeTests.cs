using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class TrueShapeTests
{
    private const int Order = 10;

    [Fact]
    public void AHexagonIsBentIntoItsCircle()
    {
        InputMesh input = InputMesh.Inspect(Fan(6, hub: 0), 1, out TrueShape? shape);
        Assert.Equal(Math.PI, MeshMeasures.Of(input.Mesh).Volume, 1e-8);
        Assert.InRange(input.ShapeError.Relative, 0, 1e-8);
        Assert.Empty(shape!.Wishes(accuracy: 1e-6));
    }

    [Fact]
    public void AnOutlineThatIsNotAccurateEnoughAsksForSmallerCells()
    {
        InputMesh.Inspect(Fan(3, hub: 0), 1, out TrueShape? shape);
        List<SizeWish> wishes = shape!.Wishes(accuracy: 1e-15);
        Assert.NotEmpty(wishes);
        Assert.All(wishes, wish => Assert.InRange(wish.Width, 0.01, Math.Sqrt(3) / 1.5));
    }

    [Fact]
    public void ACellThatAHollowSideFoldsIsMendedWithoutMovingTheOutline()
    {
        // The first side is mirrored in its chord, and then passes the hub.
        InputMesh input = InputMesh.Inspect(Fan(4, hub: 0.35, isHollow: true), 1, out TrueShape? shape);
        Assert.False(shape!.IsStraightened);
        MeshChecks.RefuseTangledCells(input.Mesh, "fan");
        double segment = Math.PI / 4 - 0.5;
        Assert.Equal(Math.PI - 2 * segment, MeshMeasures.Of(input.Mesh).Volume, 1e-6);
    }

    /// <summary>Triangles from the point (hub, hub) to chords of the unit circle, with samples of their arcs.</summary>
    private static RawMesh Fan(int sides, double hub, bool isHollow = false)
    {
        var raw = new RawMesh("fan");
        for (int k = 0; k < sides * Order; k++)
        {
            (double y, double x) = Math.SinCos(Math.Tau * k / (sides * Order));
            if (isHollow && k < Order)
                raw.AddPoint(1 - y, 1 - x, 0);
            else
                raw.AddPoint(x, y, 0);
        }
        raw.AddPoint(hub, hub, 0);
        for (int side = 0; side < sides; side++)
        {
            int from = side * Order;
            int to = (side + 1) % sides * Order;
            raw.Simplices(2).Add([from, to, raw.PointCount - 1], label: 0, id: side);
            raw.Outline.Add(new OutlinePiece(1, 1, Order, [from, to, .. Enumerable.Range(from + 1, Order - 1)]));
        }
        return raw;
    }
}
