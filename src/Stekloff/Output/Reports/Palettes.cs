namespace Stekloff.Output.Reports;

/// <summary>Colours for <see cref="Png"/>: red, green and blue for each entry, after a transparent one.</summary>
internal static class Palettes
{
    public const int Shades = 128;

    private const int Channels = 3;

    /// <summary>How much of a colour is left in its pale form. The rest is white.</summary>
    private const double PaleShare = 0.4;

    /// <summary>That rest, of 255.</summary>
    private const byte PaleWhite = 153;

    /// <summary>Keeps the last shade just short of the last colour, so that it too lies between two.</summary>
    private const double ShortOfLast = 1.0001;

    /// <summary>From blue through white to red.</summary>
    private const string SignedStops = "2166ac92c5def7f7f7f4a582b2182b";

    /// <summary>From pale yellow to dark blue.</summary>
    private const string MagnitudeStops = "ffffd9a1dab441b6c4225ea8081d58";

    public static byte[] Signed() => Ramp(SignedStops);

    public static byte[] Magnitudes() => Ramp(MagnitudeStops);

    /// <summary>One of those two as a list for a style sheet.</summary>
    public static string AsGradient(bool isSigned)
    {
        string stops = isSigned ? SignedStops : MagnitudeStops;
        const int Letters = 2 * Channels;
        return string.Join(',', Arrays.Of(stops.Length / Letters, k => $"#{stops.Substring(Letters * k, Letters)}"));
    }

    /// <summary>The charts' colours, pale and then in full.</summary>
    public static byte[] Categories()
    {
        byte[] full = Convert.FromHexString(string.Concat(Chart.Colours).Replace("#", ""));
        byte[] palette = [0, 0, 0, .. full, .. full];
        for (int k = 0; k < full.Length; k++)
            palette[Channels + k] = (byte)(PaleWhite + PaleShare * full[k]);
        return palette;
    }

    /// <summary>The entry of a ramp that is nearest to a share of it, from 0 to 1.</summary>
    public static byte ShadeAt(double share) => (byte)(1.5 + (Shades - 1) * share);

    /// <summary>Shades between evenly spaced colours, which are from Cynthia Brewer's ColorBrewer schemes.</summary>
    private static byte[] Ramp(string hexadecimal)
    {
        byte[] stops = Convert.FromHexString(hexadecimal);
        byte[] palette = new byte[Channels * (1 + Shades)];
        for (int shade = 0; shade < Shades; shade++)
        {
            double place = shade * (stops.Length / Channels - ShortOfLast) / (Shades - 1);
            int stop = (int)place;
            double share = place - stop;
            for (int channel = 0; channel < Channels; channel++)
            {
                byte from = stops[Channels * stop + channel];
                byte to = stops[Channels * (stop + 1) + channel];
                palette[Channels * (1 + shade) + channel] = (byte)((1 - share) * from + share * to);
            }
        }
        return palette;
    }
}
