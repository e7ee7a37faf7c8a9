using System.Text;
using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Formats;

/// <summary>The end-to-end tests compile this file too, for the files that Gmsh itself writes.</summary>
internal static class MeshFuzzer
{
    /// <summary>A damaged file gives a usable mesh or a message, and never another exception.</summary>
    public static void Check(byte[] original, Func<string, byte[], byte[]?>? companion = null, int trials = 2000)
    {
        int refused = 0;
        foreach (byte[] mutant in Mutants(original, trials))
        {
            try
            {
                Assert.True(
                    MeshMeasures
                        .Of(
                            MeshReader.Read(mutant, "mutant", 1, extension => companion?.Invoke(extension, mutant)).Mesh
                        )
                        .Volume > 0
                );
            }
            catch (MeshException error)
            {
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }
        }
        Assert.InRange(refused, trials / 4, trials - 1);
    }

    public static IEnumerable<byte[]> Mutants(byte[] original, int trials)
    {
        var random = new Random(original.Length);
        string[] splices = ["-1", "0", "99999999999", "2147483647", "1e308", " ", "\n", "$", "#", "\"", "\0", "3", "4"];
        for (int trial = 0; trial < trials; trial++)
        {
            int at = random.Next(random.Next(2) == 0 ? original.Length : Math.Min(400, original.Length));
            int end = Math.Min(original.Length, at + random.Next(4));
            yield return random.Next(4) switch
            {
                0 => original[..at],
                1 => [.. original[..at], (byte)random.Next(256), .. original[(at + 1)..]],
                2 => [.. original[..at], .. original[random.Next(original.Length)..]],
                _ =>
                [
                    .. original[..at],
                    .. Encoding.UTF8.GetBytes(splices[random.Next(splices.Length)]),
                    .. original[end..],
                ],
            };
        }
    }
}
