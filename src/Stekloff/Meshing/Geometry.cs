using Stekloff.Fem.Meshes;

namespace Stekloff.Meshing;

/// <summary>A file of the user's from which Gmsh can build a model.</summary>
internal abstract record Geometry(string Path)
{
    /// <summary>The script that builds it, with any files that this needs written to a folder.</summary>
    public abstract GmshScript Script(string scratch, bool dropsRecombination);

    /// <summary>Adds to its mesh what Gmsh was not told.</summary>
    public virtual void Describe(RawMesh raw) { }
}

/// <summary>A script in Gmsh's own language.</summary>
/// <param name="Constants">Values for its constants, by name.</param>
internal sealed record ScriptGeometry(string Path, IReadOnlyDictionary<string, double>? Constants) : Geometry(Path)
{
    public override GmshScript Script(string scratch, bool dropsRecombination) =>
        new(Path, scratch, dropsRecombination, new ScriptConstants(Constants));

    /// <summary>Those of the constants that it, or a script that it includes, mentions.</summary>
    public string[] UsedConstants() =>
        GmshProgram.InScratch<string[]>(scratch => [.. Script(scratch, dropsRecombination: false).Constants.Used]);
}
