using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Output.Reports;

/// <summary>
/// Pictures of the eigenfunctions and the mesh. Each rank draws its own cells, and only pixels travel.
/// </summary>
internal static class Gallery
{
    public const int MostFunctions = 6;
    private const int Shades = 128;

    /// <summary>
    /// After the layers come planes for the rank, the region, and a number that tells neighbouring cells apart.
    /// </summary>
    private const int MeshPlanes = 3;

    /// <summary>The pictures, on the first rank. Collective.</summary>
    public static List<Picture> Draw(InputMesh input, Block functions, Block? sensitivities, int firstIndex)
    {
        Space space = functions.Space;
        int lanes = functions.IsComplex ? 2 : 1;
        var layers = new List<Layer>();
        for (int j = 0; j < functions.Columns; j++)
            layers.Add(new Layer(functions, lanes * j, 1));
        for (int j = 0; j < sensitivities?.Columns; j++)
            layers.Add(new Layer(sensitivities, lanes * j, lanes));
        var raster = new Raster(space, input.Box, layers);
        double[] largest = new double[layers.Count];
        for (int pixel = 0, next = 0; pixel < raster.Cells.Length; pixel++)
        {
            for (int l = 0; l < largest.Length; l++, next++)
                largest[l] = Math.Abs(raster.Values[next]) > largest[l] ? Math.Abs(raster.Values[next]) : largest[l];
        }

        largest = space.Comm.Max(largest);
        long cells = space.Mesh.CellCount;
        int[] labels = input.RegionLabels;
        Message[] parts = space.Comm.Deliver([
            new Message(0, Shade(raster, space, layers, largest, functions.Columns, labels)),
        ]);
        if (!space.Comm.IsRoot)
            return [];

        byte[][] planes = Join(parts, raster.Cells.Length, layers.Count + MeshPlanes);
        byte[] Encode(byte[] pixels, byte[] palette) => Png.Encode(raster.Width, raster.Height, pixels, palette);
        string where = double.IsNaN(raster.Cut) ? "" : $" at z = {Text.Number(raster.Cut, 3)}";
        var pictures = new List<Picture>();
        for (int l = 0; l < layers.Count; l++)
        {
            int index = firstIndex + l % functions.Columns;
            string top = Text.Number(largest[l], 3);
            pictures.Add(
                l < functions.Columns && layers[l].IsSigned
                    ? new Picture(
                        $"Eigenfunction {index}, real part{where}: blue −{top} to red {top}",
                        Encode(planes[l], Ramp("2166ac92c5def7f7f7f4a582b2182b"))
                    )
                    : new Picture(
                        $"{(l < functions.Columns ? "Eigenfunction" : "Sensitivity of eigenvalue")} {index}, "
                            + $"magnitude{where}: pale 0 to dark {top}",
                        Encode(planes[l], Ramp("ffffd9a1dab441b6c4225ea8081d58"))
                    )
            );
        }

        byte[] Outlined(byte[] plane) => Encode(Outline(plane, planes[^1], raster.Width), Categories());
        string Name(int label) =>
            string.Join(
                    ", ",
                    Array.ConvertAll(input.Regions.TagsOf(label), tag =>
                        input.Regions.Names.GetValueOrDefault(tag) ?? $"{tag}"
                    )
                )
                .ReplaceLineEndings(" ");
        string[] names = new string[Math.Min(labels.Length, Chart.Colours.Length)];
        for (int k = 0; k < names.Length; k++)
            names[k] = Name(labels[k]) is { Length: > 0 } name ? name[..Math.Min(name.Length, 55)] : "no region";
        pictures.Add(
            new Picture($"Mesh of {cells:N0} cells{where}, by region:", Outlined(planes[^2]), string.Join('\n', names))
        );
        pictures.Add(new Picture($"Its partition over {Text.Count(space.Comm.Size, "rank")}", Outlined(planes[^3])));
        return pictures;
    }

    /// <summary>For each pixel that this rank drew, its number and its entry in each plane's palette.</summary>
    private static byte[] Shade(
        Raster raster,
        Space space,
        List<Layer> layers,
        double[] largest,
        int eigenfunctions,
        int[] labels
    )
    {
        int count = layers.Count;
        int next = 0;
        int colours = Chart.Colours.Length;
        bool[] signed = new bool[count];
        for (int l = 0; l < count; l++)
            signed[l] = l < eigenfunctions && layers[l].IsSigned;
        byte[] records = new byte[raster.Cells.Length * (sizeof(int) + count + MeshPlanes)];
        for (int pixel = 0; pixel < raster.Cells.Length; pixel++)
        {
            if (raster.Cells[pixel] is not (>= 0 and int cell))
                continue;
            BitConverter.TryWriteBytes(records.AsSpan(next), pixel);
            next += sizeof(int);
            for (int l = 0; l < count; l++)
            {
                double share = raster.Values[pixel * count + l] / (largest[l] + double.Epsilon);
                records[next++] = (byte)(1.5 + (Shades - 1) * (signed[l] ? 0.5 + 0.5 * share : Math.Abs(share)));
            }

            records[next++] = (byte)(1 + space.Comm.Rank % colours);
            records[next++] = (byte)(1 + Array.BinarySearch(labels, space.Mesh.Local.Labels[cell]) % colours);
            records[next++] = (byte)(raster.IsLarge[cell] ? 1 + (cell + 97 * space.Comm.Rank) % 251 : 0);
        }

        return records[..next];
    }

    private static byte[][] Join(Message[] parts, int pixels, int count)
    {
        byte[][] planes = new byte[count][];
        for (int p = 0; p < count; p++)
            planes[p] = new byte[pixels];
        foreach ((_, byte[] records) in parts)
        {
            for (int next = 0; next < records.Length;)
            {
                int pixel = BitConverter.ToInt32(records, next);
                next += sizeof(int);
                foreach (byte[] plane in planes)
                    plane[pixel] = records[next++];
            }
        }

        return planes;
    }

    /// <summary>Darkens the edges of cells, and all of those that are too small to show any.</summary>
    private static byte[] Outline(byte[] plane, byte[] cells, int width)
    {
        for (int pixel = 0; pixel + width < plane.Length; pixel++)
        {
            if (
                plane[pixel] > 0
                && (cells[pixel] == 0 || cells[pixel] != cells[pixel + 1] || cells[pixel] != cells[pixel + width])
            )
                plane[pixel] += (byte)Chart.Colours.Length;
        }

        return plane;
    }

    /// <summary>The charts' colours, pale and then in full.</summary>
    private static byte[] Categories()
    {
        byte[] full = Convert.FromHexString(string.Concat(Chart.Colours).Replace("#", ""));
        byte[] palette = [0, 0, 0, .. full, .. full];
        for (int k = 0; k < full.Length; k++)
            palette[3 + k] = (byte)(153 + 0.4 * full[k]);
        return palette;
    }

    /// <summary>Shades between evenly spaced colours, which are from Cynthia Brewer's ColorBrewer schemes.</summary>
    private static byte[] Ramp(string hexadecimal)
    {
        byte[] stops = Convert.FromHexString(hexadecimal);
        byte[] palette = new byte[3 * (1 + Shades)];
        for (int k = 0; k < 3 * Shades; k++)
        {
            double place = k / 3 * (stops.Length / 3 - 1.0001) / (Shades - 1);
            double share = place - (int)place;
            palette[3 + k] = (byte)(
                (1 - share) * stops[3 * (int)place + k % 3] + share * stops[3 * (int)place + 3 + k % 3]
            );
        }

        return palette;
    }
}
