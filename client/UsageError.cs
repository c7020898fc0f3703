using System.CommandLine;
using System.CommandLine.Parsing;

namespace InfraTwin.Cli;

/// <summary>Says in one line what is wrong with a command line.</summary>
internal static class UsageError
{
    public static string Of(ParseResult parsed) =>
        $"{UnknownWord(parsed) ?? parsed.Errors[^1].Message} See `infratwin {Path(parsed.CommandResult)}--help`.";

    /// <summary>The first, since the words after it are unknown only because of it.</summary>
    private static string? UnknownWord(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens is not [var word, ..])
        {
            return null;
        }

        var command = parsed.CommandResult.Command;
        var (what, known) = word.StartsWith('-') ? ("option", command.Options.Select(option => option.Name))
            : command.Subcommands.Count > 0 ? ("command", command.Subcommands.Select(each => each.Name))
            : ("argument", []);
        var meant = known.Where(name => Edits(word, name) <= Math.Min(2, name.Length / 2)).MinBy(name => Edits(word, name));
        return $"There is no {what} '{word}' here.{(meant is null ? "" : $" Did you mean '{meant}'?")}";
    }

    private static string Path(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{Path(parent)}{result.Command.Name} " : "";

    /// <summary>Levenshtein's distance.</summary>
    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var i = 1; i < row.Length; i++)
            {
                (diagonal, row[i]) = (row[i], Math.Min(diagonal + (letter == to[i - 1] ? 0 : 1), Math.Min(row[i], row[i - 1]) + 1));
            }
        }

        return row[^1];
    }
}
