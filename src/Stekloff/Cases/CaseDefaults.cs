using Stekloff.Fem.Domains;
using Stekloff.Fem.Elements;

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
        EigenvalueSettings eigenvalues = given.Eigenvalues with
        {
            Count = given.Eigenvalues.Count ?? 4,
            First = given.Eigenvalues.First ?? 1,
        };
        if (eigenvalues.First + eigenvalues.Count - 1 > Limits.Eigenvalues)
            throw given.Error(
                $"eigenvalues.first and eigenvalues.count reach past position {Limits.Eigenvalues}. "
                    + "Use eigenvalues.target to look further out."
            );
        CaseDefinition complete = given with
        {
            Problem = Complete(given, given.Problem),
            Mesh = Complete(given, given.Mesh),
            Element = Complete(given, given.Element),
            Eigenvalues = eigenvalues,
            Method = Complete(given, given.Method),
            Output = new OutputSettings
            {
                Fields = given.Output.Fields ?? false,
                Derivatives =
                    given.Problem.Type == "scattering" ? given.Output.Derivatives ?? false
                    : given.Output.Derivatives == false ? false
                    : null,
                Checkpoints = given.Output.Checkpoints ?? true,
                Report = given.Output.Report ?? true,
            },
        };

        // Switching methods with --set is routine, so only the problem's and the mesh's idle keys earn a warning.
        foreach (CaseKey key in CaseKeys.All)
        {
            if (key.IsSet(given) && !key.IsSet(complete) && !key.Path.StartsWith("method.", StringComparison.Ordinal))
                warn(
                    $"{key.Path} is ignored: it does not apply to "
                        + $"{(key.Path[0] == 'm' ? "a mesh file" : $"a {complete.Problem.Type} problem")}."
                );
        }
        return complete;
    }

    public static InputException Error(this CaseDefinition definition, string problem) =>
        new(definition.Source is null ? problem : $"{definition.Source}: {problem}");

    private static bool IsAuto(CaseDefinition given) => given.Method.Name is null or "auto";

    private static ProblemSettings Complete(CaseDefinition given, ProblemSettings problem) =>
        problem.Type switch
        {
            null => throw given.Error("problem.type is missing. Set it to scattering, steklov, stokes or maxwell."),
            "stokes" or "maxwell" when (problem.Index ?? problem.Reaction) is not null => throw given.Error(
                $"problem.{(problem.Index is null ? "reaction" : "index")} cannot be given, since "
                    + $"{problem.Type} has no coefficient, real or complex. "
                    + "Remove it, or set problem.type to scattering or steklov."
            ),
            "stokes" or "maxwell" when problem.Neumann?.Count > 0 => throw given.Error(
                $"problem.boundary.neumann cannot be given, since {problem.Type} has a wall on the whole "
                    + "boundary. Remove it, or set problem.type to scattering or steklov."
            ),
            "stokes" or "maxwell" => new ProblemSettings
            {
                Type = problem.Type,
                WeightExponent = problem.Type == "maxwell" ? problem.WeightExponent : null,
            },
            "steklov" => problem with
            {
                WeightExponent = null,
                Wavenumber = null,
                Index = null,
                Reaction = problem.Reaction ?? new Material("0"),
            },
            _ => problem with
            {
                Wavenumber = problem.Wavenumber ?? 1,
                WeightExponent = null,
                Index = problem.Index
                    ?? throw given.Error("problem.index is missing. Give the refractive index, such as 4 or \"4+4i\"."),
                Reaction = null,
            },
        };

    private static ElementSettings Complete(CaseDefinition given, ElementSettings element)
    {
        var complete = new ElementSettings
        {
            Order = element.Order ?? (IsAuto(given) ? null : 1),
            Family = given.Problem.Type == "stokes" ? element.Family ?? MixedElement.TaylorHood : null,
            Quadrature = given.Problem.Type == "maxwell" ? element.Quadrature ?? "accurate" : null,
        };
        if (complete.Family is MixedElement.Mini or MixedElement.Split && (IsAuto(given) || complete.Order != 1))
            throw given.Error(
                $"element.family {complete.Family} needs element.order 1 and the method direct or two-scale. "
                    + "Set those, or use taylor-hood."
            );
        if (complete.Quadrature == "edge-midpoints" && IsAuto(given))
            throw given.Error(
                "element.quadrature edge-midpoints needs the method direct or two-scale. "
                    + "Set one of those, or use accurate."
            );
        return complete;
    }

    private static MeshSettings Complete(CaseDefinition given, MeshSettings mesh)
    {
        if (mesh.File is null == mesh.Domain is null)
            throw given.Error(
                $"mesh.file and mesh.domain are both {(mesh.File is null ? "missing" : "given")}. "
                    + "Give exactly one of them."
            );
        mesh = mesh with { Scale = mesh.Scale ?? 1, Refinements = mesh.Refinements ?? 0 };
        if (mesh.Domain is null)
            return mesh with { Cells = null, Diagonal = null };

        var domain = BuiltInDomain.Named(mesh.Domain);
        int cells = mesh.Cells ?? (IsAuto(given) ? domain.FewCells : domain.DefaultCells);
        int step = domain.CellStep;
        return cells % step == 0
            ? mesh with
            {
                Cells = cells,
                Diagonal = mesh.Diagonal ?? "rising",
            }
            : throw given.Error(
                $"mesh.cells must be a multiple of {step} for {domain.Name}, so that its corners lie on the "
                    + $"grid. Try {(cells / step + 1) * step}."
            );
    }

    private static MethodSettings Complete(CaseDefinition given, MethodSettings method)
    {
        string name = method.Name ?? "auto";
        bool adapts = name is "auto" or "adaptive";
        if (given.Problem.IsMixed && name is not ("auto" or "direct" or "two-scale"))
            throw given.Error(
                $"method.name {name} does not apply to {given.Problem.Type}. Use auto, two-scale or direct."
            );
        if (!adapts && method is { Refinements: not null, Subdivision: not null })
            throw given.Error("method.refinements and method.subdivision are both given. Keep one of them.");
        if (!adapts && name != "direct" && (method.Refinements == 0 || method.Subdivision == 1))
        {
            string least =
                method.Refinements == 0
                    ? "method.refinements must be at least 1"
                    : "method.subdivision must be at least 2";
            throw given.Error($"{least} for {name}. Use the direct method to stay on one mesh.");
        }
        bool local = name == "local";
        return new MethodSettings
        {
            Name = name,
            Refinements =
                adapts || method.Subdivision is not null ? null : method.Refinements ?? (name == "direct" ? 0 : 2),
            Subdivision = adapts ? null : method.Subdivision,
            Tolerance = adapts ? method.Tolerance : null,
            MaxUnknowns =
                !adapts ? null
                : name == "adaptive" && method.Tolerance is null ? method.MaxUnknowns ?? 50_000
                : method.MaxUnknowns,
            Theta = name == "adaptive" ? method.Theta ?? 0.25 : null,
            Indicator = name == "adaptive" ? method.Indicator ?? "residual" : null,
            Base = local ? method.Base ?? "two-grid" : null,
            LocalRefinements = local ? method.LocalRefinements ?? 2 : null,
            Regions = local ? method.Regions : null,
            Shift = name == "multilevel-correction" ? method.Shift ?? "updated" : null,
        };
    }
}
