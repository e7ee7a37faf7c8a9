namespace Stekloff.Output.Reports;

/// <summary>What a picture's colours stand for: values up to a top, from its negative or from zero.</summary>
internal sealed record ColourBar(bool IsSigned, double Top)
{
    /// <summary>Of its labels.</summary>
    private const int Digits = 3;

    public byte[] Palette => IsSigned ? Palettes.Signed() : Palettes.Magnitudes();

    public static string Label(double value) => Text.Number(value, Digits).Replace('E', 'e');

    public Markup Html()
    {
        string top = Label(Top);
        string colours = Palettes.AsGradient(IsSigned);
        Markup low = IsSigned ? (Markup)$"<span>−<output>{top}</output></span>" : new();
        return $"<div class=\"bar\" style=\"border-image:linear-gradient(90deg,{colours}) 1\">{low}"
            + $"<span>0</span><span><output>{top}</output></span></div>";
    }
}
