namespace InfraTwin.Scans;

/// <summary>Picks a survey's scans and its trajectory from among the files of a delivery.</summary>
internal static class DeliveryFolder
{
    /// <summary>LAZ counts, so that a compressed scan is refused by name rather than passed over.</summary>
    public static bool IsScan(string name) => !IsHidden(name) && Path.GetExtension(name).ToLowerInvariant() is ".las" or ".laz";

    public static bool MayBeTrajectory(string name) =>
        !IsHidden(name) && Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".txt" or ".tsv";

    /// <summary>The scans that a path stands for: itself, or those in it and in its subfolders.</summary>
    public static IEnumerable<string> ScansAt(string path) => !Directory.Exists(path) ? [path]
        : FilesIn(path, SearchOption.AllDirectories).FindAll(IsScan) is [_, ..] scans ? scans
        : throw new InputException(path, "the folder holds no LAS files", "Name the folder that holds the scans");

    public static List<string> FilesIn(string folder, SearchOption depth) =>
        [
            .. Directory
                .EnumerateFiles(
                    folder,
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = depth == SearchOption.AllDirectories, MaxRecursionDepth = 16 })
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The one text file that is a trajectory: by its name, or else by being the only CSV file.</summary>
    /// <param name="names">The files to choose from.</param>
    /// <param name="delivery">What to call them in a message.</param>
    /// <param name="remedy">What to do if there is none, or more than one.</param>
    public static string TrajectoryAmong(IEnumerable<string> names, string delivery, string remedy)
    {
        var texts = names.Where(MayBeTrajectory).Distinct().ToList();
        var named = texts.FindAll(name => Path.GetFileName(name).Contains("traj", StringComparison.OrdinalIgnoreCase));
        return (named.Count > 0 ? named : texts.FindAll(name => name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))) switch
        {
            [var only] => only,
            [] => throw new InputException(delivery, "no trajectory was found with the scans", remedy),
            [var first, var second, ..] => throw new InputException(
                delivery,
                $"both {Path.GetFileName(first)} and {Path.GetFileName(second)} could be the trajectory",
                remedy),
        };
    }

    private static bool IsHidden(string name) => Path.GetFileName(name).StartsWith('.');
}
