using System.Net;
using System.Text.RegularExpressions;

namespace Stekloff.Output.Reports;

/// <summary>A PNG image of the body, or a model of a solid's surface that the reader can turn.</summary>
/// <param name="Image">Of a solid, see <see cref="SolidSketch"/>.</param>
/// <param name="Legend">
/// One line for each colour of <see cref="Chart.Colours"/> that stands for something. Of a solid, one for each
/// function, with its number and the top of its colour bar.
/// </param>
internal sealed partial record Picture(string Caption, byte[] Image, string Legend = "")
{
    private const string Base64 = "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?";

    public ColourBar? Bar { get; init; }

    public bool IsSolid { get; init; }

    /// <summary>
    /// The pictures of a page that <see cref="Html"/> went into. Nothing else of that page is trusted.
    /// </summary>
    public static List<Picture> ReadFrom(string page)
    {
        static Picture From(Match match)
        {
            string Part(string name) => WebUtility.HtmlDecode(match.Groups[name].Value);
            return new Picture(Part("caption"), Convert.FromBase64String(Part("data")), Part("legend"))
            {
                Bar = double.TryParse(Part("top"), out double top) ? new ColourBar(Part("sign") != "", top) : null,
                IsSolid = Part("kind") == "canvas",
            };
        }
        return [.. Figure().Matches(page).Select(From)];
    }

    public Markup Html()
    {
        string[] entries = Legend.Length == 0 ? [] : Legend.Split('\n');
        Markup facts = $"\"{Caption}\" data-legend=\"{Legend}\" ";
        if (Bar is not null)
            facts.Add($"data-range=\"{(Bar.IsSigned ? "-" : "")}{Bar.Top:R}\" ");
        Markup bar = Bar?.Html() ?? new Markup();
        if (IsSolid)
        {
            Markup solid = $"<figure class=\"solid\"><canvas aria-label={facts}data-model=\"{Image}\" role=\"img\" ";
            solid.Add($"tabindex=\"0\"></canvas>{bar}<figcaption>{Caption}:<br>");
            foreach (string[] entry in entries.Select(line => line.Split(' ')))
                solid.Add($"<button type=\"button\" value=\"{entry[^1]}\">{entry[0]}</button> ");
            solid.Add($"<br>Drag the body, or press the arrow keys, to turn it.</figcaption></figure>\n");
            return solid;
        }

        Markup figure = $"<figure><img alt={facts}src=\"data:image/png;base64,{Image}\">{bar}<figcaption>{Caption}";
        for (int k = 0; k < Math.Min(entries.Length, Chart.Colours.Length); k++)
            figure.Add($" <span class=\"key\"><i style=\"background:{Chart.Colours[k]}\"></i>{entries[k]}</span>");
        figure.Add($"</figcaption></figure>\n");
        return figure;
    }

    [GeneratedRegex(
        "<(?<kind>img|canvas) (?:alt|aria-label)=\"(?<caption>[^\"]*)\" data-legend=\"(?<legend>[^\"]*)\" "
            + "(?:data-range=\"(?<sign>-?)(?<top>[^\"]*)\" )?"
            + $"(?:src=\"data:image/png;base64,|data-model=\")(?<data>{Base64})\""
    )]
    private static partial Regex Figure();
}
