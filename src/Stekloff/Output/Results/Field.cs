using Stekloff.Spaces;

namespace Stekloff.Output.Results;

/// <summary>One real function to plot.</summary>
/// <param name="Lane">Null for the imaginary part of a real function.</param>
internal sealed record Field(string Name, Block Functions, int? Lane)
{
    /// <summary>
    /// Each column's real and imaginary parts, named by its eigenvalue's position. A vector field is real.
    /// </summary>
    public static IEnumerable<Field> Of(string prefix, Block functions, int firstIndex)
    {
        for (int j = 0; j < functions.Columns; j++)
        {
            bool isVector = functions.Space.FieldComponents > 1;
            yield return new Field(
                $"{prefix}{firstIndex + j}{(isVector ? "" : "_re")}",
                functions,
                functions.IsComplex ? 2 * j : j
            );
            if (!isVector)
                yield return new Field(
                    $"{prefix}{firstIndex + j}_im",
                    functions,
                    functions.IsComplex ? 2 * j + 1 : null
                );
        }
    }
}
