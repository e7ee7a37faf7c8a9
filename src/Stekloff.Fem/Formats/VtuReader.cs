using System.Xml.Linq;

namespace Stekloff.Fem.Formats;

/// <summary>VTK's XML formats: an unstructured grid or polygonal data, whole or as an index of pieces.</summary>
/// <param name="open">Gives a file that another names.</param>
internal sealed class VtuReader(string source, Func<string, byte[]> open)
{
    /// <summary>A collection of times names an index, which names the pieces.</summary>
    private const int MostIndexes = 2;

    private readonly VtkGrid _grid = new(source);
    private int _pieces;
    private bool _hasGhosts;

    public VtkGrid Read(byte[] bytes)
    {
        ReadFile(bytes, source, indexes: 0);
        if (_pieces > 1)
            _grid.JoinPieces();
        else if (_hasGhosts)
            throw new MeshException(
                $"{source} is one rank's piece of a mesh. Name the .pvtu file that lists them all."
            );
        return _grid;
    }

    private void ReadFile(byte[] bytes, string path, int indexes)
    {
        var file = new VtuArrays(bytes, path);
        string kind = file.Root.Text("type");
        IEnumerable<XElement> pieces = file.Root.Descendants("Piece");
        void Follow(string name)
        {
            string other = Path.Combine(Path.GetDirectoryName(path) ?? "", name);
            ReadFile(open(other), other, indexes + 1);
        }
        if (kind is "UnstructuredGrid" or "PolyData")
            pieces.ToList().ForEach(piece => ReadPiece(file, piece));
        else if (kind is "PUnstructuredGrid" or "PPolyData" && indexes < MostIndexes)
            pieces.Select(piece => piece.Text("Source")).Distinct().ToList().ForEach(Follow);
        else if (kind == "Collection" && indexes == 0)
            Follow(file.Root.Descendants("DataSet").FirstOrDefault().Text("file"));
        else
        {
            throw new MeshException(
                $"{path} holds VTK data of the type {Scanning.Quoted(kind)}. Save it as an unstructured grid (.vtu); "
                    + "in ParaView, apply Tetrahedralize first."
            );
        }
    }

    private void ReadPiece(VtuArrays file, XElement piece)
    {
        IEnumerable<XElement> ArraysIn(string section) => piece.Elements(section).Elements("DataArray");
        double[] Named(string section, string name) =>
            file.Read(ArraysIn(section).FirstOrDefault(array => array.Text("Name") == name));
        int firstPoint = _grid.PointCount;
        int firstCell = _grid.Cells.Count;
        void AddCells(string section, Func<int, double> typeOf) =>
            _grid.AddCells(Named(section, "connectivity"), Named(section, "offsets"), typeOf, firstPoint);

        XElement? points = ArraysIn("Points").FirstOrDefault();
        _grid.AddPoints(file.Read(points), points.Text("NumberOfComponents") == "2" ? 2 : 3);
        double[] types = Named("Cells", "types");
        AddCells("Cells", cell => cell < types.Length ? types[cell] : throw _grid.Damaged("a cell has no type"));
        AddCells("Verts", _ => VtkCellType.Vertex);
        AddCells("Lines", _ => VtkCellType.Polyline);
        AddCells("Polys", _ => VtkCellType.Polygon);
        AddCells("Strips", _ => VtkCellType.Strip);
        List<VtkCell> cells = _grid.Cells[firstCell..];
        bool Has(string attribute, int count) => piece.Text(attribute) is "" || piece.Text(attribute) == $"{count}";
        if (!Has("NumberOfPoints", _grid.PointCount - firstPoint) || !Has("NumberOfCells", cells.Count))
            throw _grid.Damaged("it has not as many points or cells as it announces");

        IEnumerable<XElement> candidates = ArraysIn("CellData")
            .Where(array => VtkGrid.MayBeTags(array.Text("Name")) && array.Text("type") != "String");
        _grid.Tag(cells, [.. candidates.Select(array => (array.Text("Name"), file.Read(array)))]);

        // A ghost cell repeats another rank's own.
        double[] ghosts = Named("CellData", "vtkGhostType");
        _grid.Cells.RemoveRange(firstCell, cells.Count);
        _grid.Cells.AddRange(cells.Where((_, cell) => ghosts.ElementAtOrDefault(cell) == 0));
        _hasGhosts |= ghosts.Concat(Named("PointData", "vtkGhostType")).Any(mark => mark != 0);
        _pieces++;
    }
}
