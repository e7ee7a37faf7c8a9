using System.Text;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Meshing;

/// <summary>
/// A STEP or BREP file, which Gmsh reads through OpenCASCADE. Each solid is a region, or each face if the file has no
/// solid. Parts that touch are joined, and where they overlap the smaller one takes the overlap.
/// </summary>
/// <param name="Extension">That tells Gmsh the format.</param>
/// <param name="Import">The commands that load it.</param>
internal sealed record CadGeometry(string Path, string Extension, string Import) : Geometry(Path)
{
    /// <summary>Each part is tested against every other.</summary>
    private const int MostParts = 1000;

    /// <summary>What OpenCASCADE calls a product that nobody has named.</summary>
    private const string Unnamed = "Open CASCADE";

    private List<Part> Parts { get; init; } = [];

    private bool IsSolid => Parts[0].IsSolid;

    /// <summary>Asks Gmsh for the file's parts. Collective.</summary>
    public static CadGeometry Open(Comm comm, string path, byte[] bytes, MeshFormat format, Notes notes)
    {
        StepText? step = format == MeshFormat.Step ? new StepText(bytes) : null;
        if (step?.Damage is string damage)
            throw new InputException($"{path} is truncated or damaged: {damage}. Save or copy it again.");
        (string unit, string words) = step?.Unit ?? ("MM", "millimetres");
        if (step is not null)
            notes.Remarks.Add($"The lengths of {path} are in {words}. mesh.scale converts them.");
        string extension = step is null ? "brep" : "step";
        string Import(bool sews) =>
            $"SetFactory(\"OpenCASCADE\");\nGeometry.OCCTargetUnit = \"{unit}\";\n"
            + (sews ? "Geometry.OCCSewFaces = 1;\nGeometry.OCCMakeSolids = 1;\n" : "")
            + $"Merge \"body.{extension}\";\n";

        // Loose faces that are not flat may still close around a solid.
        var geometry = new CadGeometry(path, extension, Import(sews: false)).Listed(comm);
        if (geometry.Parts is [{ IsSolid: false }, _, ..])
        {
            CadGeometry sewn = (geometry with { Import = Import(sews: true) }).Listed(comm);
            geometry = sewn.Parts is [{ IsSolid: true, Measure: > 0 }, ..] ? sewn : geometry;
        }
        if (geometry.Parts.Count == 0)
            throw new InputException(
                $"{path} has no solid and no face, or is damaged. Save the body again, as a solid."
            );
        if (geometry.Parts.Count > MostParts)
            throw new InputException($"{path} has more than the limit of {MostParts:N0} parts. Unite some of them.");
        return geometry with { Parts = Named(geometry.Parts, step?.Products() ?? []) };
    }

    public override GmshScript Script(string scratch, bool dropsRecombination)
    {
        string kind = IsSolid ? "Volume" : "Surface";
        var script = new StringBuilder(Import);
        List<Part> ascending = [.. Parts.OrderBy(part => part.Measure)];
        foreach ((int k, Part part) in ascending.Index())
        {
            string inside = string.Join(
                ", ",
                ascending[..k].Where(part.MayOverlap).Select(other => $"part{other.Tag}()")
            );
            script.AppendLine($"part{part.Tag}() = {{{part.Tag}}};");
            if (inside.Length > 0)
            {
                string operands = $"{{{kind}{{{part.Tag}}}; Delete;}}{{{kind}{{{inside}}};}}";
                script.AppendLine($"part{part.Tag}() = BooleanDifference{operands};");
            }
        }

        // Parts that no longer overlap keep their numbers when they are joined.
        if (Parts.Count > 1)
            script.AppendLine($"BooleanFragments{{{kind}{{:}}; Delete;}}{{}}");
        foreach (Part part in Parts)
            script.AppendLine($"Physical {kind}({part.Tag}) = {{part{part.Tag}()}};");
        string side = IsSolid ? "Surface" : "Curve";
        script.AppendLine($"sides() = {side}{{:}};");
        script.AppendLine($"For k In {{0:#sides() - 1}}\nPhysical {side}(sides(k)) = {{sides(k)}};\nEndFor");
        return new GmshScript(Write(scratch, script.ToString()), scratch);
    }

    public override void Describe(RawMesh raw)
    {
        raw.IsClearOfItself = true;
        foreach (Part part in Parts.FindAll(part => part.Name.Length > 0))
            raw.Simplices(IsSolid ? 3 : 2).Tags.Names[part.Tag] = part.Name;
    }

    /// <summary>
    /// A solid has its product's name, unless the product has none or has several solids. Gmsh then still lists those
    /// solids in the file's order.
    /// </summary>
    private static List<Part> Named(List<Part> parts, List<(string Product, string[] Solids)> products)
    {
        var names = new Dictionary<int, string>();
        HashSet<string> singles = [.. products.Where(each => each.Solids.Length == 1).Select(each => each.Product)];
        foreach (IGrouping<string, Part> alike in parts.GroupBy(part => singles.Contains(part.Name) ? part.Name : ""))
        {
            bool Holds((string Product, string[] Solids) each) =>
                alike.Key.Length > 0 ? each.Product == alike.Key : each.Solids.Length > 1;
            string[] solids = [.. products.Where(Holds).SelectMany(each => each.Solids)];
            foreach ((int k, Part part) in alike.Index())
            {
                string product = part.Name.StartsWith(Unnamed, StringComparison.Ordinal) ? "" : part.Name;
                string own = solids.Length == alike.Count() ? solids[k] : "";
                bool isOwnBetter = product.Length == 0 || (own.Length > 0 && solids.Length > 1);
                names[part.Tag] = isOwnBetter ? own : product;
            }
        }
        return parts.ConvertAll(part => part with { Name = names[part.Tag] });
    }

    private CadGeometry Listed(Comm comm)
    {
        const string Listing = """
            Printf("") > "parts.txt";
            solids() = Volume{:};
            faces() = Surface{:};
            For k In {0:#solids() - 1}
              box() = BoundingBox Volume{solids(k)};
              Printf("%g 3 %.17g %.17g %.17g %.17g %.17g %.17g %.17g", solids(k), Mass Volume{solids(k)},
                box(0), box(1), box(2), box(3), box(4), box(5)) >> "parts.txt";
              Printf(StrCat("#", Volume{solids(k)})) >> "parts.txt";
            EndFor
            For k In {0:(#solids() > 0 ? 0 : #faces()) - 1}
              box() = BoundingBox Surface{faces(k)};
              Printf("%g 2 %.17g %.17g %.17g %.17g %.17g %.17g %.17g", faces(k), Mass Surface{faces(k)},
                box(0), box(1), box(2), box(3), box(4), box(5)) >> "parts.txt";
            EndFor
            """;
        try
        {
            byte[] bytes = GmshProgram.RunOnRoot(comm, Path, scratch => new GmshTask(
                [Write(scratch, Import + Listing), "-parse_and_exit"],
                System.IO.Path.Combine(scratch, "parts.txt"),
                text => text
            ));
            return this with { Parts = Part.ListFrom(TextFiles.Decode(bytes)) };
        }
        catch (GmshException)
        {
            throw new InputException($"Gmsh could not read {Path}. It may be damaged; save it again.");
        }
    }

    /// <summary>
    /// A script beside a copy of the file, so that no name of the user's is pasted into it. OpenCASCADE does not read
    /// byte-order marks, Windows' line ends or blanks at the end of a line in every place.
    /// </summary>
    private string Write(string scratch, string script)
    {
        string text = TextFiles.Decode(TextFiles.AsUtf8(InputFiles.Read(Path, "CAD file", Limits.MeshBytes)));
        File.WriteAllLines(
            System.IO.Path.Combine(scratch, $"body.{Extension}"),
            text.ReplaceLineEndings("\n").Trim().Split('\n').Select(line => line.TrimEnd())
        );
        string location = System.IO.Path.Combine(scratch, "body.geo");
        File.WriteAllText(location, script + "\n");
        return location;
    }

    /// <param name="Name">The last part of the label that Gmsh gives it.</param>
    private sealed record Part(int Tag, bool IsSolid, double Measure, Box Box, string Name = "")
    {
        public static List<Part> ListFrom(string listing)
        {
            List<Part> parts = [];
            foreach (string line in listing.Split('\n'))
            {
                if (line.StartsWith('#'))
                    parts[^1] = parts[^1] with { Name = line[1..].Split('/')[^1].Split(" & ")[0].Trim() };
                else if (NumberText.All(line) is [double tag, double dimension, double measure, .. { Length: 6 } box])
                    parts.Add(new Part((int)tag, dimension == 3, Math.Abs(measure), new Box(box[..3], box[3..])));
            }
            return parts;
        }

        public bool MayOverlap(Part other) =>
            Indices.All(3, axis => Box.Low[axis] <= other.Box.High[axis] && other.Box.Low[axis] <= Box.High[axis]);
    }
}
