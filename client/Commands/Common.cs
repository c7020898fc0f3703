using System.CommandLine;

namespace InfraTwin.Cli.Commands;

/// <summary>The arguments and options that several commands have.</summary>
internal static class Common
{
    public static Argument<string> Asset(string description = "Its name.") => new("ASSET") { Description = description };

    public static Option<bool> Json(string description = "Print JSON.") => new("--json") { Description = description };

    public static Option<int?> Revision() => new("--revision") { Description = "Default: the latest.", HelpName = "N" };

    public static Option<DateOnly?> Inspection() => DateOption.Create("--inspection", "As the asset stood at the inspection of this date.");
}
