namespace Stekloff.Eigen;

/// <summary>How it is known that no eigenvalue is missing from a list, or why it is not.</summary>
/// <param name="Method">The argument's name in result files.</param>
/// <param name="Reason">The same in words.</param>
/// <param name="Unknowns">Of the space where the argument was made.</param>
internal sealed record Completeness(bool IsEstablished, string Method, string Reason, long Unknowns)
{
    /// <summary>The branches of a sweep keep their places, whatever other eigenvalues do.</summary>
    public static Completeness OfBranches { get; } =
        new(
            false,
            "continuation",
            "these eigenvalues continue those of an earlier point, and others may have passed them",
            0
        );

    public static Completeness LostInRounding { get; } =
        Unknown(
            "the imaginary parts of the last ones are lost in rounding, and set no order. Ask for fewer, or set "
                + "eigenvalues.target"
        );

    public bool IsByWholePencil => this == ByWholePencil(Unknowns);

    public static Completeness Unknown(string reason) => new(false, "none", reason, 0);

    public static Completeness ByInertia(long unknowns) =>
        new(true, "inertia", "the negative pivots of a factorisation count the eigenvalues up to the last", unknowns);

    public static Completeness ByAbsorption(long unknowns) =>
        new(
            true,
            "absorption-bound",
            "a bound on the absorption of all other modes puts them after the last",
            unknowns
        );

    public static Completeness ByNoise(long unknowns) =>
        new(
            true,
            "krylov-bound",
            "a Krylov space from random starts rules out any other eigenvalue up to the last",
            unknowns
        );

    public static Completeness ByWholePencil(long unknowns) =>
        new(true, "boundary-pencil", "every eigenvalue of the boundary pencil was computed", unknowns);

    /// <summary>A sentence for the user, about a result on a space with this many unknowns.</summary>
    public string Describe(long finalUnknowns)
    {
        if (!IsEstablished)
            return $"The list is not known to be complete: {Reason}.";
        return finalUnknowns == Unknowns
            ? $"The list is complete: {Reason}."
            : $"The list is complete: with {Unknowns:N0} unknowns, {Reason}. "
                + "Refinement moved them too little for another to pass them.";
    }
}
