namespace Stekloff;

/// <summary>
/// A case, mesh or folder that cannot be used. Every rank throws it, with a message that names the way out.
/// </summary>
public sealed class InputException(string message) : Exception(message);

/// <summary>A solver failed, so there are no eigenvalues to report. Every rank of the failed solve throws it.</summary>
public sealed class UntrustedException(string message) : Exception(message);
