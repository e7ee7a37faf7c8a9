using System.CommandLine;
using System.Text.Json;
using Stekloff.Cases;
using Stekloff.Fem.Formats;
using Stekloff.Inverse;
using Stekloff.Output.Reports;

namespace Stekloff.Cli;

internal static class DetectCommand
{
    private static readonly Option<string> Wavenumber = new("--wavenumber")
    {
        Description = "The wavenumber of the fields.",
        HelpName = "K",
        Required = true,
    };
    private static readonly Option<string> Radius = new("--radius")
    {
        Description = "The radius of a disk or a ball that holds the body.",
        HelpName = "R",
        Required = true,
    };
    private static readonly Option<string[]> Centre = new("--center")
    {
        Description = "Its centre, if that is not the origin.",
        HelpName = "X Y [Z]",
        Arity = new ArgumentArity(1, 3),
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<string> Noise = new("--noise")
    {
        Description = "The noise, as a share of the fields' root mean square. By default it is estimated.",
        HelpName = "SHARE",
    };
    private static readonly Option<string> Accuracy = new("--accuracy")
    {
        Description = "The fields' relative error that does not average out, such as a calibration's.",
        HelpName = "SHARE",
    };

    /// <summary>Least squares in double precision keep no more.</summary>
    private const double BestAccuracy = 1e-13;

    public static Argument<string> Data { get; } = new("DATA.csv") { Description = "The far or near fields." };

    public static Option[] Options => [Wavenumber, Radius, Centre, Noise, Accuracy];

    public static int Run(StekloffSession session, ParseResult line, string? output)
    {
        double? Number(Option<string> option, double least, double most) =>
            Numbers.Real(option.Name, line.GetValue(option), least, most);
        if (line.GetValue(Centre) is [_])
            throw new InputException("--center needs two or three numbers with spaces between them, as in 0.1 0.2.");
        double[]? centre = line.GetValue(Centre) is [_, ..] texts
            ? Array.ConvertAll(texts, text => Numbers.Real(Centre.Name, text, -CaseKeys.Huge, CaseKeys.Huge)!.Value)
            : null;
        var request = new DetectRequest(
            line.GetValue(Data)!,
            Number(Wavenumber, CaseKeys.Tiny, CaseKeys.Huge)!.Value,
            Number(Radius, CaseKeys.Tiny, CaseKeys.Huge)!.Value,
            centre,
            Number(Noise, 0, 1),
            Number(Accuracy, BestAccuracy, 1)
        );
        string folder = output ?? Path.Combine("results", $"{Path.GetFileNameWithoutExtension(request.File)}-detect");
        JsonElement result;
        using (new ProgressLine(session))
            result = Detect.Run(session, request, folder);
        Console.Write(Tables.Findings(result));
        SolveCommand.Warn(session, result.Items("warnings").Select(warning => warning.ToString()));
        JsonElement detection = result.GetProperty("detect");
        if (session.Rank == 0)
        {
            Console.Error.WriteLine(
                $"detect: {detection.Number("samples"):N0} fields with a noise of {detection.Number("noise"):0.0e0} "
                    + $"determine {Text.Count(result.Items("eigenvalues").Length, "eigenvalue")}. "
                    + $"Results are in {folder}"
            );
        }
        return result.Flag("trusted") ? ExitStatus.Done : ExitStatus.Untrusted;
    }
}
