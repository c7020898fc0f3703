namespace InfraTwin.Scans;

/// <summary>Picks a survey's scans and its trajectory from among the files of a delivery.</summary>
internal static class DeliveryFolder
{
    /// <summary>Given as the trajectory, it says that none is to be looked for.</summary>
    public const string NoTrajectory = "none";

    /// <summary>Only a folder's files are picked by their names. A scan as .csv or .txt has to be named itself.</summary>
    public static bool IsScan(string name) => !IsHidden(name) && Extension(name) switch
    {
        ".las" or ".laz" or ".e57" => true,
        ".ply" or ".pcd" or ".pts" or ".xyz" or ".obj" => !IsNamedTrajectory(name),
        _ => false,
    };

    public static bool MayBeTrajectory(string name) =>
        !IsHidden(name)
        && (Extension(name) is ".csv" or ".gpx" or ".sbet"
            || Extension(name) is ".txt" or ".tsv" or ".xyz" or ".out" && IsNamedTrajectory(name));

    /// <summary>The scans that a path stands for: itself, or those in it and in its subfolders.</summary>
    public static IEnumerable<string> ScansAt(string path) =>
        !Directory.Exists(path) ? [path]
        : FilesIn(path, SearchOption.AllDirectories).FindAll(IsScan) is [_, ..] scans ? scans
        : throw new InputException(
            path,
            "the folder holds no scans",
            "Name the folder that holds them; scans as .csv or .txt are named one by one");

    /// <summary>The text files in these folders that are too large to be notes, and so may be scans.</summary>
    public static IEnumerable<string> LargeTextsIn(IEnumerable<string> paths) =>
        paths.Where(Directory.Exists)
            .SelectMany(folder => FilesIn(folder, SearchOption.AllDirectories))
            .Where(name =>
                Extension(name) is ".txt" or ".csv" or ".tsv" or ".asc" && !IsNamedTrajectory(name) && new FileInfo(name).Length > 1 << 18);

    public static List<string> FilesIn(string folder, SearchOption depth) =>
        [
            .. Directory
                .EnumerateFiles(
                    folder,
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = depth == SearchOption.AllDirectories, MaxRecursionDepth = 16 })
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The one file that is a trajectory: by its name, or else by being the only one that could be. Null if none could.</summary>
    /// <param name="names">The files to choose from.</param>
    /// <param name="delivery">What to call them in a message.</param>
    /// <param name="remedy">What to do if there is more than one.</param>
    public static string? TrajectoryAmong(IEnumerable<string> names, string delivery, string remedy)
    {
        var texts = names.Where(MayBeTrajectory).Distinct().ToList();
        return (texts.FindAll(IsNamedTrajectory) is [_, ..] named ? named : texts) switch
        {
            [var only] => only,
            [] => null,
            [var first, var second, ..] => throw new InputException(
                delivery,
                $"both {Path.GetFileName(first)} and {Path.GetFileName(second)} could be the trajectory",
                remedy),
        };
    }

    private static string Extension(string name) => Path.GetExtension(name).ToLowerInvariant();

    private static bool IsNamedTrajectory(string name) =>
        Path.GetFileName(name).ToLowerInvariant() is var lower && (lower.Contains("traj") || lower.Contains("sbet"));

    private static bool IsHidden(string name) => Path.GetFileName(name).StartsWith('.');
}
