using InfraTwin.Scans.Meshes;

namespace InfraTwin.Scans;

/// <summary>Picks a survey's scans and its trajectory from among the files of a delivery.</summary>
internal static class DeliveryFolder
{
    /// <summary>Given as the trajectory, it says that none is to be looked for.</summary>
    public const string NoTrajectory = "none";

    // Rows. Fewer are a list of control points, or a trajectory.
    private const int SmallestTextScan = 10_000;

    /// <summary>Whether a file in a folder is a scan: by its name or, for text that could be anything, by its content.</summary>
    /// <exception cref="InputException">It is a long table of numbers, but its columns are in doubt.</exception>
    public static bool IsScan(InputFile file, string? columns) => !IsHidden(file.Name) && Extension(file.Name) switch
    {
        ".las" or ".laz" or ".e57" => true,
        _ when IsNamedTrajectory(file.Name) => false,
        ".ply" or ".pcd" or ".pts" or ".xyz" or ".obj" => true,
        _ => MayBeScan(file.Name) && (Structures.MemberPoints.IsTable(file) || HoldsPoints(file, columns)),
    };

    /// <summary>The scans that a path stands for: itself, or those in it and in its subfolders.</summary>
    public static IEnumerable<string> ScansAt(string path, string? columns = null) =>
        !Directory.Exists(path) ? [path]
        : FilesIn(path).FindAll(name => IsScan(InputFile.At(name), columns)) is [_, ..] scans ? scans
        : throw new InputException(path, "the folder holds no scans", "Name the folder that holds them, or the scans themselves");

    /// <summary>Whether its name leaves open that it is a scan.</summary>
    public static bool MayBeScan(string name) =>
        !IsHidden(name) && !IsNamedTrajectory(name) && Extension(name) is ".csv" or ".txt" or ".tsv" or ".asc";

    public static List<string> FilesIn(string folder, int depth = 16)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = depth > 0, MaxRecursionDepth = depth };
        return [.. Directory.EnumerateFiles(folder, "*", options).Order(StringComparer.Ordinal)];
    }

    /// <summary>Those of the files that the meshes among the scans need.</summary>
    public static List<InputFile> CompanionsAmong(IEnumerable<InputFile> files, IEnumerable<InputFile> scans)
    {
        var offered = files.Where(file => Companions.IsOne(file.Name)).ToList();
        var companions = new Companions(offered);
        return offered.Count == 0 ? [] : [.. scans.SelectMany(companions.NamedBy).Select(companions.Find).OfType<InputFile>().Distinct()];
    }

    /// <summary>The one file that is a trajectory: by its name, or else by being the only one that could be. Null if none could.</summary>
    /// <param name="names">The files to choose from, without the scans.</param>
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

    private static bool MayBeTrajectory(string name) =>
        !IsHidden(name)
        && (Extension(name) is ".csv" or ".gpx" or ".sbet"
            || Extension(name) is ".txt" or ".tsv" or ".xyz" or ".out" && IsNamedTrajectory(name));

    /// <summary>A trajectory is a long table of positions too, but its rows follow one another in height, and a scan's do not.</summary>
    private static bool HoldsPoints(InputFile file, string? columns)
    {
        using var stream = file.Open();
        if (Scan.AsText(file.Name, stream) is not { } text)
        {
            return true;
        }

        if (stream.Length < 10 * SmallestTextScan || Text.TextTable.Of(text) is not { } table
            || Text.TextScan.Estimate(text, table.Start) < SmallestTextScan)
        {
            return NamesShades(text);
        }

        var scan = CheckedScan.Of(file, columns);
        return scan.Shades.Values.Length > 0 || scan.Times is null && IsRagged(scan);
    }

    /// <summary>However small, a table with such a header is a scan: a corner of one that was cut into squares.</summary>
    private static bool NamesShades(Text.TextFile text)
    {
        try
        {
            return Text.TextTable.Of(text) is { Header: not null, Rows: [_, ..] } table
                && table.Named(null, "")!.Quantities.Any(quantity => quantity is >= Quantity.Intensity and <= Quantity.Member);
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static bool IsRagged(CheckedScan scan)
    {
        using var open = scan.Open();
        var heights = open.ReadAll().Take(1).SelectMany(batch => batch.Z.Take(batch.Count)).ToList();
        var bends = heights.Zip(heights.Skip(1), heights.Skip(2)).Select(z => Math.Abs(z.First - 2 * z.Second + z.Third));
        return bends.Count(bend => bend > 0.1) > heights.Count / 1000;
    }

    private static string Extension(string name) => Path.GetExtension(name).ToLowerInvariant();

    private static bool IsNamedTrajectory(string name) =>
        Path.GetFileName(name).ToLowerInvariant() is var lower && (lower.Contains("traj") || lower.Contains("sbet"));

    private static bool IsHidden(string name) => Path.GetFileName(name).StartsWith('.');
}
