using Stekloff.Cases;

namespace Stekloff.Cli;

/// <summary>What the commands that work on a case have in common.</summary>
/// <param name="Output">Null for the default.</param>
internal sealed record CaseArguments(string File, string[] Settings, string? Output, string[] PetscOptions)
{
    public string Folder(string suffix = "") =>
        Output ?? Path.Combine("results", Path.GetFileNameWithoutExtension(File) + suffix);

    /// <summary>Collective.</summary>
    public CaseDefinition Load(StekloffSession session)
    {
        Func<IEnumerable<string>, CaseDefinition> define = Read(session);
        return session.Runtime.World.Together(() => define([]));
    }

    /// <summary>Reads the file once, for cases with further settings. Collective.</summary>
    public Func<IEnumerable<string>, CaseDefinition> Read(StekloffSession session)
    {
        byte[] bytes = session.Runtime.World.FromRoot(() => InputFiles.Read(File, "case file", Limits.CaseBytes));
        return more => CaseReader.Read(bytes, File, Settings.Concat(more));
    }
}
