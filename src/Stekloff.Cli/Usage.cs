using System.CommandLine;

namespace Stekloff.Cli;

internal static class Usage
{
    /// <summary>One line about a command line that did not parse.</summary>
    public static string Complaint(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = $"See \"stekloff {(command.Parents.Any() ? command.Name + " " : "")}--help\".";
        string? stray = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(word => word.StartsWith('-') && !command.Options.Any(option => option.Name == word))
            ?? (parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null);
        if (stray is null)
            return $"{parsed.Errors[0].Message} {help}";
        string hint = Text.Suggest(
            stray,
            command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name))
        );
        return $"{Text.Quote(stray)} is not expected here."
            + $"{(hint.Length == 0 && stray is ['-', not '-', ..] ? " PETSc options go after --." : hint)} {help}";
    }
}
