using Stekloff.Cases;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Problems.Coefficients;

/// <summary>A case's index or reaction, matched to the mesh's regions and sampled to learn its range.</summary>
internal sealed class MaterialField
{
    private const int Samples = 60_000;

    private readonly CaseDefinition _case;
    private readonly string _key;

    public MaterialField(CaseDefinition definition, string key, Material material, InputMesh input)
    {
        _case = definition;
        _key = key;
        string[] texts = TextByLabel(material, input);
        string[] distinct = [.. texts.Distinct()];
        Formula[] formulas = Array.ConvertAll(distinct, Formula.Parse);
        Coefficient[] coefficients = Array.ConvertAll(formulas, formula =>
            formula.Constant is Complex value ? new Coefficient(value) : new Coefficient(1, formula.Compile())
        );
        int[] choices = Array.ConvertAll(texts, text => Array.IndexOf(distinct, text));

        Ranges = Array.ConvertAll(texts, _ => ValueRange.Empty);
        bool[] complex = new bool[distinct.Length];
        foreach (int label in input.RegionLabels)
        {
            Coefficient coefficient = coefficients[choices[label]];
            complex[choices[label]] |= coefficient.Function is null
                ? Note(label, coefficient.Factor)
                : Sample(input.Mesh, label, coefficient);
        }
        int hidden = Indices.First(distinct.Length, k =>
            formulas[k].Constant is null && formulas[k].HasImaginaryPart && !complex[k]
        );
        Warning =
            hidden < 0
                ? null
                : $"{key} {Text.Quote(distinct[hidden])} is real at every point sampled, and is taken as real. "
                    + "If it has a small complex inclusion, give that its own mesh region.";

        ByLabel = Array.ConvertAll(choices, k => coefficients[k] with { FunctionIsComplex = complex[k] });
        Materials = Array.ConvertAll(choices, k => Array.IndexOf(coefficients, coefficients[k]));
    }

    public Coefficient[] ByLabel { get; }

    /// <summary>By label; equal numbers mean equal coefficients.</summary>
    public int[] Materials { get; }

    public string? Warning { get; }

    public double Largest { get; private set; }

    public double LeastReal { get; private set; } = double.PositiveInfinity;

    public double LeastImaginary { get; private set; }

    /// <summary>By label.</summary>
    public ValueRange[] Ranges { get; }

    public bool Varies => Array.Exists(ByLabel, coefficient => coefficient.Function is not null);

    private string[] TextByLabel(Material material, InputMesh input)
    {
        int[] tags = input.RegionTags;
        var textByTag = new Dictionary<int, string>();
        foreach ((string name, string text) in material.ByRegion ?? new Dictionary<string, string>())
        {
            foreach (int tag in TagLookup.Find(_case, _key, "region", name, input.Regions, tags))
            {
                if (!textByTag.TryAdd(tag, text))
                    throw _case.Error(
                        $"{_key} gives region {input.Regions.Describe(tag)} twice, by name and by tag. Keep one."
                    );
            }
        }

        string[] texts = new string[input.Regions.LabelCount];
        foreach (int label in input.RegionLabels)
        {
            int[] all = input.Regions.TagsOf(label);
            int[] given = Array.FindAll(all, textByTag.ContainsKey);
            string Names(int[] list) => string.Join(" and ", list.Select(input.Regions.Describe));
            if (given.Select(tag => textByTag[tag]).Distinct().Count() > 1)
                throw _case.Error(
                    $"{_key} has different values for {Names(given)}, which share cells. "
                        + "Name only the inner region, and use \"default\" for the rest."
                );
            texts[label] =
                given.Length > 0
                    ? textByTag[given[0]]
                    : material.Default
                        ?? throw _case.Error(
                            $"{_key} has no value for "
                                + $"{(all.Length > 0 ? $"region {Names(all)}" : "the cells that are in no region")}. "
                                + "Add one, or a \"default\"."
                        );
        }
        string unused = texts[input.RegionLabels[0]];
        return Array.ConvertAll(texts, text => text ?? unused);
    }

    /// <summary>
    /// Looks inside the cells only, since a coefficient may be singular on a vertex. True if any value is complex.
    /// </summary>
    private bool Sample(Mesh mesh, int label, Coefficient coefficient)
    {
        int perSide = (int)Math.Clamp(Math.Pow((double)Samples / mesh.CellCount, 1.0 / mesh.Dimension), 1, 20);
        double[][] points = Quadrature.Simplex(mesh.Dimension, 2 * perSide - 1).Points;
        double[] position = new double[mesh.Dimension];
        bool complex = false;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (double[] point in mesh.Labels[cell] == label ? points : [])
            {
                mesh.Locate(cell, point, position);
                Complex value = coefficient.At(position);
                if (!Complex.IsFinite(value))
                    throw _case.Error(
                        $"{_key} is not finite at ("
                            + $"{string.Join(", ", position.Select(x => Text.Number(x, 4)))}). Correct the expression."
                    );
                complex |= Note(label, value);
            }
        }
        return complex;
    }

    private bool Note(int label, Complex value)
    {
        Largest = Math.Max(Largest, value.Magnitude);
        LeastReal = Math.Min(LeastReal, value.Real);
        LeastImaginary = Math.Min(LeastImaginary, value.Imaginary);
        Ranges[label] = Ranges[label].With(value);
        return value.Imaginary != 0;
    }
}

/// <summary>The range of some complex values' magnitudes, and of their angles from the positive real axis.</summary>
internal sealed record ValueRange(double Least, double Largest, double LeastAngle, double MostAngle)
{
    public static ValueRange Empty { get; } = new(double.PositiveInfinity, 0, Math.PI, 0);

    public ValueRange With(Complex value) =>
        new(
            Math.Min(Least, value.Magnitude),
            Math.Max(Largest, value.Magnitude),
            Math.Min(LeastAngle, Math.Abs(value.Phase)),
            Math.Max(MostAngle, Math.Abs(value.Phase))
        );
}

internal static class TagLookup
{
    /// <summary>The tags that a name in a case stands for; it is an error if there are none.</summary>
    public static int[] Find(
        CaseDefinition definition,
        string key,
        string kind,
        string name,
        TagTable table,
        int[] tags
    )
    {
        int[] found = table.Match(name, tags);
        if (found.Length > 0)
            return found;
        string inside =
            table.Match(name, [.. table.Names.Keys]).Length > 0 && kind == "boundary"
                ? " That group lies inside the mesh."
                : "";
        string known =
            tags.Length == 0
                ? table.WhyNone ?? $"It has no tagged {kind}; add physical groups to it."
                : $"It has {string.Join(", ", tags.Take(40).Select(table.Describe))}{(tags.Length > 40 ? ", …" : ".")}";
        string hint = Text.Suggest(name, tags.Where(table.Names.ContainsKey).Select(tag => table.Names[tag]));
        throw definition.Error(
            $"{key} names the {kind} {Text.Quote(name)}, which "
                + $"{definition.Mesh.File ?? definition.Mesh.Domain} does not have.{inside}{hint} {known}"
        );
    }
}
