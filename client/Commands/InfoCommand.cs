using System.CommandLine;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Cli.Commands;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var scan = new Argument<string>("SCAN") { Description = "A scan, or a folder of them." };
        var json = Common.Json();
        var columns = DeliveryOptionSet.ColumnsOption();
        var command = new Command("info", "Read every point of a scan and describe it.\nExample: infratwin info scan-001.las --json")
        {
            scan,
            json,
            columns,
            new Option<string>("--server") { Description = "Accepted as by every command; the scan is read here.", HelpName = "URL" },
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var info = await Task.Run(() => Describe(parsed.GetRequiredValue(scan), parsed.GetValue(columns), terminal, cancellation));
            if (parsed.GetValue(json))
            {
                terminal.Json(info);
            }
            else
            {
                terminal.Table(info.Rows());
            }
        });
        return command;
    }

    private static Info Describe(string path, string? columns, Terminal terminal, CancellationToken cancellation)
    {
        var files = DeliveryFolder.ScansAt(path, columns).ToList();
        var scans = files.ConvertAll(file => ScanSummary.Of(InputFile.At(file), columns, Environment.ProcessorCount, cancellation));
        foreach (var (scan, file) in scans.Zip(files))
        {
            foreach (var warning in scan.Header.WarningsAfter(file, scan.Bounds).Concat(scan.Header.Shortfall(file, scan.Points)))
            {
                terminal.Warn(warning);
            }
        }

        var stated = scans.Select(scan => scan.Header.Crs).Where(crs => crs != CoordinateSystem.Unknown).ToList();
        var crs = stated.FirstOrDefault(CoordinateSystem.Unknown);
        if (!stated.TrueForAll(other => crs.AgreesWith(other) && crs.ToMetres() == other.ToMetres()))
        {
            terminal.Warn("The scans are in different coordinate systems; the first is shown.");
        }

        var points = scans.Sum(scan => scan.Points);
        var (min, max) = Box.Around(scans.Where(scan => scan.Points > 0).SelectMany(scan => new[] { scan.Bounds.Min, scan.Bounds.Max }));
        double[]? Numbers(Vec3 corner) => points > 0 ? [Math.Round(corner.X, 9), Math.Round(corner.Y, 9), Math.Round(corner.Z, 9)] : null;
        var formats = string.Join("; ", scans.Select(scan => scan.Header.Format).Distinct());
        var intensity = scans.Sum(scan => scan.IntensitySum);
        return new(
            formats,
            scans.Count,
            points,
            Numbers(min),
            Numbers(max),
            intensity,
            crs.Label(),
            (crs.Unit ?? (scans.TrueForAll(scan => scan.Header.ImpliesMetres) ? CoordinateUnit.Metre : null)).Text(),
            crs.VerticalUnit.Text());
    }

    private sealed record Info(
        string Format,
        int Files,
        long Points,
        double[]? Min,
        double[]? Max,
        double IntensitySum,
        string? Crs,
        string? Unit,
        string? VerticalUnit)
    {
        public string[][] Rows() =>
        [
            ["Format", Format],
            ["Points", Files > 1 ? $"{Points:N0} in {Files:N0} files" : $"{Points:N0}"],
            ["Least x, y, z", string.Join(", ", Min ?? [])],
            ["Greatest x, y, z", string.Join(", ", Max ?? [])],
            ["Mean intensity", Points > 0 ? $"{IntensitySum / Points:F1}" : ""],
            ["Coordinate system", Crs ?? "not stated"],
            ["Unit", Unit ?? "not stated"],
            ["Vertical unit", VerticalUnit ?? "not stated"],
        ];
    }
}
