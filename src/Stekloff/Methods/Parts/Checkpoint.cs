namespace Stekloff.Methods.Parts;

/// <summary>What a method saved after its last stage.</summary>
/// <param name="State">What all ranks held alike.</param>
/// <param name="Pieces">This rank's run of the pieces, which came from any number of ranks.</param>
internal sealed record Checkpoint(int Version, BinaryReader State, byte[][] Pieces)
{
    /// <summary>For one that cannot be used.</summary>
    public const string WayOut = "Run without --resume to start again, or choose another folder with --output.";
}

/// <summary>Replaces the last checkpoint. Collective.</summary>
/// <param name="writeState">Called on one rank.</param>
/// <param name="writePiece">Called on every rank.</param>
internal delegate void SaveCheckpoint(Action<BinaryWriter> writeState, Action<BinaryWriter> writePiece);
