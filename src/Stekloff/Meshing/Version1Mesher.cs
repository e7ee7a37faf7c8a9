using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Meshing;

/// <summary>
/// Meshes a geometry as the checkpoints of format version 1 need it: with Gmsh's own curved cells, of an order that
/// suited the method. Nothing here may change.
/// </summary>
internal static class Version1Mesher
{
    private const int AdaptiveOrderInPlane = 8;
    private const int AdaptiveOrderInSolid = 4;
    private const int TightOrderInSolid = 6;
    private const double TightTolerance = 1e-5;

    /// <summary>Collective.</summary>
    public static InputMesh Mesh(Comm comm, string path, MeshRequest request)
    {
        int order = request.Adapts ? 1 : Math.Max(request.ShapeOrder, request.IsRefined ? 2 : 1);
        int adaptiveInSolid = request.Tolerance < TightTolerance ? TightOrderInSolid : AdaptiveOrderInSolid;
        int leastInSolid = request.Adapts ? adaptiveInSolid : 1;
        int leastInPlane = request.Adapts ? AdaptiveOrderInPlane : 1;
        string steps = $"""
            stekloffGiven = Mesh.ElementOrder;
            Mesh.ElementOrder = 1;
            Mesh 3;
            stekloffLeast = Mesh.NbTetrahedra > 0 ? {leastInSolid} : {leastInPlane};
            SetOrder stekloffGiven > stekloffLeast ? stekloffGiven : stekloffLeast;
            """;
        try
        {
            byte[] bytes = GmshProgram.RunOnRoot(comm, path, scratch =>
                GmshTask.Meshing(scratch, steps, new GmshScript(path, scratch), "-order", $"{order}")
            );
            return comm.Together(() => MeshReader.Read(bytes, path, request.Scale));
        }
        catch (GmshException error)
        {
            throw new InputException(error.Message);
        }
    }
}
