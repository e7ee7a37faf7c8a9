using Stekloff.Fem.Domains;

namespace Stekloff.Cases;

/// <summary>Checks a case as a whole, and fills in its defaults.</summary>
internal static class CaseDefaults
{
    /// <summary>A copy with every key that applies set, and no other.</summary>
    public static CaseDefinition Complete(CaseDefinition given, Action<string> warn)
    {
        foreach (CaseKey key in CaseKeys.All)
        {
            if (key.IsSet(given) && key.Check(given) is string problem)
                throw given.Error($"{key.Path} {problem}");
        }
        EigenvalueSettings eigenvalues = given.Eigenvalues with { Count = given.Eigenvalues.Count ?? 4, First = given.Eigenvalues.First ?? 1 };
        if (eigenvalues.First + eigenvalues.Count - 1 > Limits.Eigenvalues)
            throw given.Error($"eigenvalues.first and eigenvalues.count reach past position {Limits.Eigenvalues}. Use eigenvalues.target to look further out.");
        CaseDefinition complete = given with
        {
            Problem = Complete(given, given.Problem),
            Mesh = Complete(given, given.Mesh),
            Element = new ElementSettings { Order = given.Element.Order ?? (IsAuto(given) ? null : 1) },
            Eigenvalues = eigenvalues,
            Method = Complete(given, given.Method),
            Output = new OutputSettings { Fields = given.Output.Fields ?? false },
        };

        // Switching methods with --set is routine, so only the problem's and the mesh's idle keys earn a warning.
        foreach (CaseKey key in CaseKeys.All)
        {
            if (key.IsSet(given) && !key.IsSet(complete) && !key.Path.StartsWith("method.", StringComparison.Ordinal))
                warn($"{key.Path} is ignored: it does not apply to {(key.Path[0] == 'm' ? "a mesh file" : $"a {complete.Problem.Type} problem")}.");
        }
        return complete;
    }

    public static InputException Error(this CaseDefinition definition, string problem) => new(definition.Source is null ? problem : $"{definition.Source}: {problem}");

    private static bool IsAuto(CaseDefinition given) => given.Method.Name is null or "auto";

    private static ProblemSettings Complete(CaseDefinition given, ProblemSettings problem) => problem.Type switch
    {
        null => throw given.Error("problem.type is missing. Set it to scattering or steklov."),
        "steklov" => problem with { Wavenumber = null, Index = null, Reaction = problem.Reaction ?? new Material("0") },
        _ => problem with
        {
            Wavenumber = problem.Wavenumber ?? 1,
            Index = problem.Index ?? throw given.Error("problem.index is missing. Give the refractive index, such as 4 or \"4+4i\"."),
            Reaction = null,
        },
    };

    private static MeshSettings Complete(CaseDefinition given, MeshSettings mesh)
    {
        if (mesh.File is null == mesh.Domain is null)
            throw given.Error($"mesh.file and mesh.domain are both {(mesh.File is null ? "missing" : "given")}. Give exactly one of them.");
        mesh = mesh with { Scale = mesh.Scale ?? 1, Refinements = mesh.Refinements ?? 0 };
        if (mesh.Domain is null)
            return mesh with { Cells = null, Diagonal = null };

        var domain = BuiltInDomain.Named(mesh.Domain);
        int cells = mesh.Cells ?? (IsAuto(given) ? domain.FewCells : domain.DefaultCells), step = domain.CellStep;
        return cells % step == 0
            ? mesh with { Cells = cells, Diagonal = mesh.Diagonal ?? "rising" }
            : throw given.Error($"mesh.cells must be a multiple of {step} for {domain.Name}, so that its corners lie on the grid. Try {(cells / step + 1) * step}.");
    }

    private static MethodSettings Complete(CaseDefinition given, MethodSettings method)
    {
        string name = method.Name ?? "auto";
        bool adapts = name is "auto" or "adaptive";
        if (!adapts && method is { Refinements: not null, Subdivision: not null })
            throw given.Error("method.refinements and method.subdivision are both given. Keep one of them.");
        if (!adapts && name != "direct" && (method.Refinements == 0 || method.Subdivision == 1))
        {
            string least = method.Refinements == 0 ? "method.refinements must be at least 1" : "method.subdivision must be at least 2";
            throw given.Error($"{least} for {name}. Use the direct method to stay on one mesh.");
        }
        bool local = name == "local";
        return new MethodSettings
        {
            Name = name,
            Refinements = adapts || method.Subdivision is not null ? null : method.Refinements ?? (name == "direct" ? 0 : 2),
            Subdivision = adapts ? null : method.Subdivision,
            Tolerance = adapts ? method.Tolerance : null,
            MaxUnknowns = !adapts ? null : name == "adaptive" && method.Tolerance is null ? method.MaxUnknowns ?? 50_000 : method.MaxUnknowns,
            Theta = name == "adaptive" ? method.Theta ?? 0.25 : null,
            Indicator = name == "adaptive" ? method.Indicator ?? "residual" : null,
            Base = local ? method.Base ?? "two-grid" : null,
            LocalRefinements = local ? method.LocalRefinements ?? 2 : null,
            Regions = local ? method.Regions : null,
            Shift = name == "multilevel-correction" ? method.Shift ?? "updated" : null,
        };
    }
}
