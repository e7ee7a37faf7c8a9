using System.Net;
using System.Text.RegularExpressions;

namespace Stekloff.Output.Reports;

/// <summary>A PNG image of the body.</summary>
/// <param name="Legend">One line for each colour of <see cref="Chart.Colours"/> that stands for something.</param>
internal sealed partial record Picture(string Caption, byte[] Image, string Legend = "")
{
    private const string Base64 = "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?";

    /// <summary>
    /// The pictures of a page that <see cref="Html"/> went into. Nothing else of that page is trusted.
    /// </summary>
    public static List<Picture> ReadFrom(string page) =>
        [
            .. Figure()
                .Matches(page)
                .Select(match => new Picture(
                    WebUtility.HtmlDecode(match.Groups[1].Value),
                    Convert.FromBase64String(match.Groups[3].Value),
                    WebUtility.HtmlDecode(match.Groups[2].Value)
                )),
        ];

    public Markup Html()
    {
        Markup figure =
            $"<figure><img alt=\"{Caption}\" data-legend=\"{Legend}\" "
            + $"src=\"data:image/png;base64,{Image}\"><figcaption>{Caption}";
        string[] entries = Legend.Length == 0 ? [] : Legend.Split('\n');
        for (int k = 0; k < Math.Min(entries.Length, Chart.Colours.Length); k++)
            figure.Add($" <span class=\"key\"><i style=\"background:{Chart.Colours[k]}\"></i>{entries[k]}</span>");
        figure.Add($"</figcaption></figure>\n");
        return figure;
    }

    [GeneratedRegex($"""<img alt="([^"]*)" data-legend="([^"]*)" src="data:image/png;base64,({Base64})">""")]
    private static partial Regex Figure();
}
