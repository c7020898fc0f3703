using System.CommandLine;

namespace InfraTwin.Cli;

internal static class DateOption
{
    /// <summary>Takes ISO dates alone, because 01/02/2026 is two different days.</summary>
    public static Option<DateOnly?> Create(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "YYYY-MM-DD",
        CustomParser = result =>
        {
            if (DateOnly.TryParseExact(result.Tokens[0].Value, "yyyy-M-d", out var date))
            {
                return date;
            }

            result.AddError($"{name} takes a date such as 2026-06-01, not '{result.Tokens[0].Value}'.");
            return null;
        },
    };
}
