namespace Stekloff.Cases;

/// <summary>That something depends on a parameter.</summary>
/// <param name="IsCoefficient">See <see cref="CaseKey.IsCoefficient"/>.</param>
internal sealed record ParameterUse(string Name, bool IsCoefficient)
{
    /// <summary>In a complete case and in its geometry script. Collective.</summary>
    public static List<ParameterUse> AllIn(Comm comm, CaseDefinition definition)
    {
        if (definition.Parameters is not { Count: > 0 })
            return [];
        List<ParameterUse> uses = [.. definition.SpentParameters ?? []];
        foreach (CaseKey key in Array.FindAll(CaseKeys.All, key => key.IsSet(definition)))
            uses.AddRange(key.ParametersIn(definition).Select(name => new ParameterUse(name, key.IsCoefficient)));
        uses.AddRange(MeshSource.ScriptConstants(comm, definition).Select(name => new ParameterUse(name, false)));
        return uses;
    }
}
