using Stekloff.Distribution;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Problems.Coefficients;

/// <summary>
/// A coefficient of a case, matched to the mesh's regions and sampled to learn its range. Its arrays are by cell label.
/// </summary>
/// <param name="Materials">Equal numbers mean equal coefficients.</param>
internal sealed record MaterialField(Coefficient[] ByLabel, int[] Materials, ValueRange[] Ranges)
{
    /// <summary>Over the whole mesh. They take some milliseconds, and find all but tiny inclusions.</summary>
    private const int Samples = 60_000;

    /// <summary>A finer rule for a mesh of a few cells would take longer to build than to use.</summary>
    private const int MostSamplesPerSide = 20;

    public double Largest => Ranges.Max(range => range.Largest);

    public double LeastReal => Ranges.Min(range => range.LeastReal);

    public double LeastImaginary => Ranges.Min(range => range.LeastImaginary);

    public bool Varies => Array.Exists(ByLabel, coefficient => coefficient.Varies);

    /// <summary>Where it jumps inside a cell, as a clause that names its key. Null if none was found.</summary>
    public string? Jump { get; private init; }

    /// <summary>Collective.</summary>
    /// <param name="key">Where the case gives the material.</param>
    public static MaterialField Sample(string key, Material material, NamedMesh mesh, Notes notes)
    {
        string[] texts = TextByLabel(key, material, mesh);
        string[] distinct = [.. texts.Distinct()];
        Formula[] formulas = Array.ConvertAll(distinct, text => Formula.Parse(text, mesh.Vocabulary));
        Coefficient[] coefficients = Array.ConvertAll(formulas, formula =>
            formula.Constant is Complex value ? new Coefficient(value) : new Coefficient(1, formula.Compile())
        );
        int[] choices = Array.ConvertAll(texts, text => Array.IndexOf(distinct, text));

        ValueRange[] ranges = Array.ConvertAll(texts, _ => ValueRange.Empty);
        bool[] isComplex = new bool[distinct.Length];
        foreach (int label in mesh.Input.RegionLabels)
        {
            ranges[label] = RangeOn(key, coefficients[choices[label]], mesh.Input, label);
            isComplex[choices[label]] |= ranges[label].IsComplex;
        }

        int hidden = Indices.First(distinct.Length, k =>
            coefficients[k].Varies && formulas[k].HasImaginaryPart && !isComplex[k]
        );
        if (hidden >= 0)
        {
            notes.Warn(
                $"{key} {Text.Quote(distinct[hidden])} is real at every point sampled, and is taken as real. "
                    + "If it has a small complex inclusion, give that its own mesh region."
            );
        }
        var field = new MaterialField(
            Array.ConvertAll(choices, k => coefficients[k] with { FunctionIsComplex = isComplex[k] }),
            Array.ConvertAll(choices, k => Array.IndexOf(coefficients, coefficients[k])),
            ranges
        );
        if (field.FindJump(mesh) is not Point3 place)
            return field;
        string jump = $"{key} jumps inside a cell, at {place.Describe(mesh.Input.Dimension)}";
        notes.Warn($"{jump}, so the eigenvalues converge slowly and erratically. {JumpSearch.WayOut}.");
        return field with { Jump = jump };
    }

    private Point3? FindJump(NamedMesh named)
    {
        Mesh mesh = named.Input.Local;
        foreach (int label in Varies ? named.Input.RegionLabels : [])
        {
            if (!ByLabel[label].Varies)
                continue;
            int[] cells = Indices.Where(mesh.CellCount, cell => mesh.Labels[cell] == label);
            if (new JumpSearch(ByLabel[label], Largest, mesh, named.Parts).In(named.Input.Comm, cells) is Point3 place)
                return place;
        }
        return null;
    }

    private static string[] TextByLabel(string key, Material material, NamedMesh mesh)
    {
        TagTable regions = mesh.Input.Regions;
        var textByTag = new Dictionary<int, string>();
        foreach ((string name, string text) in material.ByRegion ?? new Dictionary<string, string>())
        {
            foreach (int tag in mesh.Regions(key, name))
            {
                if (!textByTag.TryAdd(tag, text))
                    throw new InputException(
                        $"{key} gives region {regions.Describe(tag)} twice, by name and by tag. Keep one."
                    );
            }
        }

        string Names(int[] tags) => string.Join(" and ", tags.Select(regions.Describe));
        string TextOf(int label)
        {
            int[] all = regions.TagsOf(label);
            int[] given = Array.FindAll(all, textByTag.ContainsKey);
            if (given.Select(tag => textByTag[tag]).Distinct().Count() > 1)
            {
                throw new InputException(
                    $"{key} has different values for {Names(given)}, which share cells. "
                        + "Name only the inner region, and use \"default\" for the rest."
                );
            }
            if (given.Length > 0)
                return textByTag[given[0]];
            string cells = all.Length > 0 ? $"region {Names(all)}" : "the cells that are in no region";
            return material.Default
                ?? throw new InputException($"{key} has no value for {cells}. Add one, or a \"default\".");
        }

        // Labels that no cell has may take any value.
        int[] used = mesh.Input.RegionLabels;
        string first = TextOf(used[0]);
        string[] texts = Arrays.Of(regions.LabelCount, _ => first);
        foreach (int label in used)
            texts[label] = TextOf(label);
        return texts;
    }

    /// <summary>Looks inside the cells only, since a coefficient may be singular on a vertex.</summary>
    private static ValueRange RangeOn(string key, Coefficient coefficient, DistributedInput input, int label) =>
        coefficient.Varies
            ? input.Comm.Together(() => LocalRange(key, coefficient, input, label)).Over(input.Comm)
            : ValueRange.Empty.With(coefficient.Factor);

    private static ValueRange LocalRange(string key, Coefficient coefficient, DistributedInput input, int label)
    {
        Mesh mesh = input.Local;
        int perSide = (int)
            Math.Clamp(Math.Pow((double)Samples / input.CellCount, 1.0 / mesh.Dimension), 1, MostSamplesPerSide);
        double[][] points = Quadrature.Simplex(mesh.Dimension, 2 * perSide - 1).Points;
        double[] position = new double[mesh.Dimension];
        ValueRange range = ValueRange.Empty;
        foreach (int cell in Indices.Where(mesh.CellCount, cell => mesh.Labels[cell] == label))
        {
            foreach (double[] point in points)
            {
                mesh.Locate(cell, point, position);
                Complex value = coefficient.At(position);
                if (!Complex.IsFinite(value))
                {
                    string place = string.Join(", ", position.Select(x => Text.Number(x, Text.FewDigits)));
                    throw new InputException($"{key} is not finite at ({place}). Correct the expression.");
                }
                range = range.With(value);
            }
        }
        return range;
    }
}
