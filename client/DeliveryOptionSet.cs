using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Scans.Meshes;

namespace InfraTwin.Cli;

/// <summary>The arguments and options that say which files a survey has and how to read them.</summary>
internal sealed class DeliveryOptionSet
{
    private readonly Argument<string[]> _scans = new("SCAN") { Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _crs = CrsOption.Create(), _columns = ColumnsOption();
    private readonly bool _hasTrajectory;

    private readonly Option<string> _trajectory = new("--trajectory")
    {
        Description = "The scanner's path as text, SBET or GPX, or none to find it from the points. Default: the one beside the scans.",
        HelpName = "FILE",
    };

    private readonly Option<string> _trajectoryColumns = new("--trajectory-columns")
    {
        Description = "The columns of a trajectory without a header, such as time,lat,lon,z.",
        HelpName = "NAMES",
    };

    public DeliveryOptionSet(Command command, string scans, bool hasTrajectory = true)
    {
        (_scans.Description, _hasTrajectory) = (scans, hasTrajectory);
        command.Add(_scans);
        Array.ForEach<Option>(hasTrajectory ? [_trajectory, _crs, _columns, _trajectoryColumns] : [_crs, _columns], command.Add);
    }

    public static Option<string> ColumnsOption() => new("--columns")
    {
        Description = "The columns of a text scan without a header, such as x,y,z,-,intensity.",
        HelpName = "NAMES",
    };

    public static bool IsLocation(string scan) => scan.Split(':') is ["blob" or "folder" or "upload", _, ..] && !Path.Exists(scan);

    public string[] Given(ParseResult parsed) =>
        Array.Find(parsed.GetRequiredValue(_scans), path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path))
            is { } unknown
            ? throw new TwinException(400, $"There is no option {unknown}. --help lists them.")
            : parsed.GetRequiredValue(_scans);

    public string? Trajectory(ParseResult parsed) => _hasTrajectory ? parsed.GetValue(_trajectory) : DeliveryFolder.NoTrajectory;

    public DeliveryOptions Options(ParseResult parsed) =>
        new(parsed.GetValue(_crs), parsed.GetValue(_columns), _hasTrajectory ? parsed.GetValue(_trajectoryColumns) : null);

    /// <summary>The paths on this machine of the scans, with what their meshes need, and of the trajectory.</summary>
    public (List<string> Scans, string? Trajectory) Find(ParseResult parsed, Terminal terminal)
    {
        var (given, path) = (Given(parsed), Trajectory(parsed));
        var files = given.SelectMany(scan => DeliveryFolder.ScansAt(scan, parsed.GetValue(_columns)))
            .ExceptBy(File.Exists(path) ? [Path.GetFullPath(path)] : [], Path.GetFullPath)
            .DefaultIfEmpty(given[0])
            .ToList();
        path = path is null ? FindTrajectory(given, files, terminal) : path == DeliveryFolder.NoTrajectory ? null : path;
        if (given.Where(Directory.Exists).SelectMany(folder => DeliveryFolder.FilesIn(folder)).Where(DeliveryFolder.MayBeScan)
            .ExceptBy(files.Concat(path is null ? [] : [path]).Select(Path.GetFullPath), Path.GetFullPath).ToList() is [_, ..] passed)
        {
            terminal.Note(
                $"Not taken for scans: {string.Join(", ", passed.Take(5))}{(passed.Count > 5 ? " and more" : "")}. Name any that is one.");
        }

        return ([.. files, .. FindCompanions(files)], path);
    }

    /// <summary>A mesh's pictures lie beside it, or in a folder beside it.</summary>
    private static IEnumerable<string> FindCompanions(List<string> scans) =>
        scans.Where(scan => Companions.None.NamedBy(InputFile.At(scan)).Count > 0)
            .GroupBy(scan => Path.GetDirectoryName(Path.GetFullPath(scan))!, InputFile.At)
            .SelectMany(meshes => DeliveryFolder.CompanionsAmong(DeliveryFolder.FilesIn(meshes.Key, depth: 1).Select(InputFile.At), meshes))
            .Select(file => file.Name)
            .Except(scans.Select(Path.GetFullPath))
            .ToList();

    private static string? FindTrajectory(string[] given, List<string> scans, Terminal terminal)
    {
        var beside = given.Where(Path.Exists).SelectMany(path => Directory.Exists(path)
            ? DeliveryFolder.FilesIn(path)
            : DeliveryFolder.FilesIn(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".", depth: 0));
        var found = DeliveryFolder.TrajectoryAmong(
            beside.ExceptBy(scans.Select(Path.GetFullPath), Path.GetFullPath),
            given[0],
            "Name it with --trajectory, or say --trajectory none");
        if (found is not null || given.All(Path.Exists))
        {
            terminal.Note(
                found is null ? "No trajectory lies beside the scans; finding the route from the points" : $"Using the trajectory {found}");
        }

        return found;
    }
}
