namespace Stekloff.Fem;

/// <summary>A mesh that cannot be used. The message names the file and the way out.</summary>
internal sealed class MeshException(string message, MeshRemedy remedy = MeshRemedy.None) : Exception(message)
{
    /// <summary>What could be done about it where the mesh is ours to make.</summary>
    public MeshRemedy Remedy => remedy;
}

internal enum MeshRemedy
{
    None,
    SmallerCells,
    NoRecombination,
}
