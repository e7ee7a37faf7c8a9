namespace Stekloff.Fem;

/// <summary>A mesh that cannot be used. The message is for the user, and names the file and the way out.</summary>
internal sealed class MeshException(string message) : Exception(message);
