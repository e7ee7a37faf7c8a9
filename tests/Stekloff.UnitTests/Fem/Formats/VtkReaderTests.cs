using System.Text;
using Stekloff.Fem;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Formats;

public class VtkReaderTests
{
    private const string Head =
        "# vtk DataFile Version 4.2\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 2 0 0 2 1 0 0 1 0\n";
    private const string Counted = "CELLS 3 11\n3 0 1 2\n3 0 2 3\n2 0 1\n";
    private const string Offsets =
        "CELLS 4 8\nOFFSETS vtktypeint64\n0 3 6 8\nCONNECTIVITY vtktypeint64\n0 1 2 0 2 3 0 1\n";
    private const string Types =
        "CELL_TYPES 3\n5 5 3\nPOINT_DATA 4\nSCALARS u float\nLOOKUP_TABLE default\nnan 1 2 3\n";
    private const string Scalars = "CELL_DATA 3\nSCALARS material int 1\nLOOKUP_TABLE default\n5 6 9\n";
    private const string Fields =
        "CELL_DATA 3\nFIELD data 2\ngmsh:geometrical 1 3 int\n1 1 1\ngmsh:physical 1 3 int\n5 6 9\n";

    [Theory]
    [InlineData(Counted, Scalars)]
    [InlineData(Offsets, Fields)]
    public void BothVersionsGiveTheRectangle(string cells, string tags) =>
        CheckRectangle(Encoding.UTF8.GetBytes(Head + cells + Types + tags));

    [Fact]
    public void AChoiceAmongArraysIsTold() =>
        Assert.Contains(
            "\"material\" is taken",
            Read(Head + Counted + Types + Scalars + "SCALARS layer int\nLOOKUP_TABLE default\n1 1 1\n")
                .Warnings.Single()
        );

    [Fact]
    public void ASurfaceInSpaceIsToBeFilled() =>
        SampleSurfaces.CheckCube(
            "# vtk DataFile Version 3.0\ncube\nASCII\nDATASET POLYDATA\nPOINTS 8 double\n"
                + SampleSurfaces.Lines(SampleSurfaces.Corners, SampleSurfaces.Words)
                + "POLYGONS 6 30\n"
                + SampleSurfaces.Lines(SampleSurfaces.Squares, face => $"4 {string.Join(' ', face)}")
        );

    [Theory]
    [InlineData("POINTS 4", "POINTS 2000000000", "announces 2000000000")]
    [InlineData("3 0 2 3", "3 0 2 4", "names point 4")]
    [InlineData("5 5 3", "5 42 3", "VTK type 42")]
    [InlineData("UNSTRUCTURED_GRID", "STRUCTURED_POINTS", "unstructured grid")]
    public void FaultsAreNamed(string good, string bad, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<MeshException>(() => Read((Head + Counted + Types).Replace(good, bad))).Message
        );
}
