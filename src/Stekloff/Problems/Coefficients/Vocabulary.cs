namespace Stekloff.Problems.Coefficients;

/// <summary>The names that stand for values in an expression.</summary>
/// <param name="Parameters">The case's own, if it has any.</param>
/// <param name="IsCurve">Whether the one variable is t, in the place of x, rather than the position.</param>
internal sealed record Vocabulary(IReadOnlyDictionary<string, double>? Parameters = null, bool IsCurve = false)
{
    /// <summary>Shorter words are a slip away from too many others.</summary>
    private const int ShortestMisspelt = 3;

    /// <param name="name">In lower case.</param>
    public Formula? BuiltIn(string name)
    {
        static Formula Axis(int axis) => new(null, axis);
        return name switch
        {
            "i" or "j" => new Formula(Complex.ImaginaryOne),
            "pi" or "π" => new Formula(Math.PI),
            _ when IsCurve => name == "t" ? Axis(0) : null,
            "x" or "y" or "z" => Axis(name[0] - 'x'),
            "r" => Formula.Apply(Operations.Hypot, Formula.Apply(Operations.Hypot, Axis(0), Axis(1)), Axis(2)),
            _ => null,
        };
    }

    /// <summary>
    /// The parameter that a word stands for, or null. Letter case matters only to tell a parameter such as R from the
    /// built-in r.
    /// </summary>
    public string? Parameter(string word)
    {
        string? found = Parameters?.Keys.FirstOrDefault(name => name.Equals(word, StringComparison.OrdinalIgnoreCase));
        string lower = word.ToLowerInvariant();
        if (found is null || BuiltIn(lower) is null)
            return found;
        if (found == lower)
            throw new FormatException($"{word} is both a parameter and a built-in name. Rename the parameter.");
        return found == word ? found : null;
    }

    public FormatException Unknown(string word)
    {
        string[] own = [.. Parameters?.Keys ?? []];
        string hint = word.Length >= ShortestMisspelt ? Text.Suggest(word, [.. own, .. Operations.Names]) : "";
        return new FormatException(
            $"{Text.Quote(word)} is not known.{hint} Use {(IsCurve ? "t" : "x, y, z, r")}, i, pi"
                + $"{(own.Length > 0 ? ", the case's parameters" : "")} and {string.Join(", ", Operations.Names)}."
        );
    }
}
