using System.Text;
using Stekloff.Fem.Meshes;

namespace Stekloff.Meshing;

/// <summary>
/// What Gmsh is to do after a user's script: make straight cells, and sample the true curves and surfaces.
/// </summary>
/// <param name="scale">The factor between the script's coordinates and the wishes'.</param>
/// <param name="surfaceOrder">Of the samples on surfaces, or null if no samples are needed at all.</param>
internal sealed class GmshSteps(List<SizeWish> wishes, double scale, bool dropsRecombination, int? surfaceOrder)
{
    /// <summary>Of the samples on curves, which are cheap. It is the highest that Gmsh can write.</summary>
    private const int CurveOrder = 10;

    /// <summary>In widths of a wish, how far its cells go on growing: past any body.</summary>
    private const double Far = 1e12;

    /// <summary>Of the sizes along a curve. Gmsh's own 1e-9 takes minutes with some hundreds of wishes.</summary>
    private const double SizePrecision = 1e-4;

    /// <summary>In Gmsh's language.</summary>
    public string After(GmshScript script)
    {
        var steps = new StringBuilder(
            """
            Mesh.ElementOrder = 1;
            Mesh.SecondOrderIncomplete = 0;
            Mesh.SecondOrderLinear = 0;
            Mesh.HighOrderOptimize = 0;
            Mesh.MeshOnlyVisible = 0;
            Mesh.SaveAll = 1;
            Mesh.SaveParametric = 0;
            Mesh.NbPartitions = 0;
            Mesh.MshFileVersion = 4.1;

            """
        );

        // OpenCASCADE can draw a curve wrongly in a surface's own coordinates, which folds that surface's triangles at
        // any size. Gmsh checks the curve's points only if it is asked to.
        steps.AppendLine("Geometry.ReparamOnFaceRobust = 1;");
        if (dropsRecombination)
            steps.AppendLine("Mesh.RecombineAll = 0;\nMesh.Recombine3DAll = 0;\nMesh.SubdivisionAlgorithm = 0;");
        if (wishes.Count > 0)
            steps.Append(SizeField(script.BackgroundField));
        steps.AppendLine("Mesh 3;");

        // Hidden cells stay straight. The dimension is known only once the script has run.
        string sampling = $$"""
            Mesh.MeshOnlyVisible = 1;
            Show "*";
            If (Mesh.NbTetrahedra + Mesh.NbHexahedra + Mesh.NbPrisms + Mesh.NbPyramids > 0)
              Hide {Volume{:};}
              SetOrder {{surfaceOrder}};
            Else
              Hide {Surface{:};}
              SetOrder {{CurveOrder}};
            EndIf
            """;
        return steps.AppendLine(surfaceOrder is not null ? sampling : "SetOrder 1;").ToString();
    }

    /// <summary>
    /// The wishes and the script's own sizes as one field. Any mesh that the script made is then made again.
    /// </summary>
    private string SizeField(string? own)
    {
        var field = new StringBuilder("stekloffField = newf;\n");
        foreach ((int k, SizeWish wish) in wishes.Index())
        {
            Point3 place = 1 / scale * wish.Place;
            double width = wish.Width / scale;
            string name = $"Field[stekloffField + {k + 1}]";
            field.AppendLine($"{name} = Ball;");
            field.AppendLine(
                $"{name}.XCenter = {place.X:R}; {name}.YCenter = {place.Y:R}; {name}.ZCenter = {place.Z:R};"
            );
            field.AppendLine($"{name}.Radius = {width / wish.Grading:R}; {name}.VIn = {width:R};");
            field.AppendLine(
                $"{name}.Thickness = {Far * width / wish.Grading:R}; {name}.VOut = {(1 + Far) * width:R};"
            );
        }
        string fields = $"stekloffField + 1 : stekloffField + {wishes.Count}{(own is null ? "" : $", {own}")}";
        return $$"""
            {{field}}
            Field[stekloffField] = Min;
            Field[stekloffField].FieldsList = { {{fields}} };
            Background Field = stekloffField;
            Mesh.LcIntegrationPrecision = {{SizePrecision}};
            Mesh 1;

            """;
    }
}
