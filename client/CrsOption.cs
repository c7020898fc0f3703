using System.CommandLine;

namespace InfraTwin.Cli;

internal static class CrsOption
{
    /// <summary>Its value is the content of a small file of that name, such as a .prj, or else the text itself.</summary>
    public static Option<string> Create() => new("--crs")
    {
        Description = "The coordinate system, over what the files say: EPSG:25832, EPSG:2903+6360, or a file of WKT.",
        HelpName = "SYSTEM",
        CustomParser = result =>
            result.Tokens[0].Value is var given && File.Exists(given) && new FileInfo(given).Length < 1 << 16
                ? File.ReadAllText(given)
                : given,
    };
}
