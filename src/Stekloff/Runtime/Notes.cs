namespace Stekloff.Runtime;

/// <summary>What the user should know about a case or a run.</summary>
internal sealed class Notes
{
    public List<string> Warnings { get; init; } = [];

    /// <summary>Facts that are no fault, but may show one, such as a wrong unit.</summary>
    public List<string> Remarks { get; } = [];

    public bool IsDoubtful { get; set; }

    public void Warn(string message)
    {
        if (!Warnings.Contains(message))
            Warnings.Add(message);
    }

    /// <summary>Warns, and marks the whole result as not to be trusted.</summary>
    public void Doubt(string message)
    {
        IsDoubtful = true;
        Warn(message);
    }

    public void Add(Notes others)
    {
        IsDoubtful |= others.IsDoubtful;
        others.Warnings.ForEach(Warn);
    }
}
