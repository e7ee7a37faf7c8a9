using Stekloff.Output.Reports;
using Stekloff.Studies;

namespace Stekloff.Cli;

internal static class SweepCommand
{
    public static int Run(
        StekloffSession session,
        CaseArguments arguments,
        string[] variations,
        bool resume,
        string? groups
    )
    {
        Ranks.StopOnSignals(session);
        int? count = groups is null ? null : ParseGroups(groups, session.Ranks);
        StoredRun? summary;
        using (new ProgressLine(session))
            summary = new Sweep(session, new SweepPlan(variations), arguments.Read(session)).Run(
                arguments.Folder("-sweep"),
                resume,
                count
            );
        if (summary?.Json is { } json)
        {
            Console.Write(Tables.Sweep(json));
            SolveCommand.Warn(session, json.Items("warnings").Select(warning => warning.ToString()));
            Console.Error.WriteLine(
                $"{Text.Count(json.Items("points").Length, "point")}"
                    + $"{(resume ? $", {json.Number("resumedPoints")} of them from the checkpoint," : "")} on "
                    + $"{Text.Count((long)json.Number("groups"), "group")} of ranks in "
                    + $"{Report.Seconds(json):F2} s. Results are in {summary.Folder}"
            );
        }

        return session.Runtime.World.Any(summary?.Json.Flag("trusted") == false)
            ? ExitStatus.Untrusted
            : ExitStatus.Done;
    }

    private static int ParseGroups(string text, int ranks) =>
        int.TryParse(text, out int number) && number > 0 && number <= ranks
            ? number
            : throw new InputException(
                $"--groups must be a whole number from 1 to the number of ranks, {ranks}, not {Text.Quote(text)}."
            );
}
