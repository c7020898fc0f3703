using System.CommandLine;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Cli.Commands;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var scan = new Argument<string>("SCAN") { Description = "A LAS file, or a folder of them." };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("info", "Read every point of a scan and describe it.\nExample: infratwin info scan-001.las --json")
        {
            scan,
            json,
        };
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                    {
                        var scans = DeliveryFolder.ScansAt(parsed.GetRequiredValue(scan))
                            .Select(path => ScanSummary.Of(InputFile.At(path), cancellation))
                            .ToList();
                        var crs = scans.Select(summary => summary.Header.Crs)
                            .FirstOrDefault(crs => crs != CoordinateSystem.Unknown, CoordinateSystem.Unknown);
                        if (scans.Exists(summary => summary.Header.Crs != CoordinateSystem.Unknown && !summary.Header.Crs.AgreesWith(crs)))
                        {
                            terminal.Warn("The scans are in different coordinate systems; the first is shown.");
                        }

                        var points = scans.Sum(summary => summary.Header.Points);
                        var (min, max) = Box.Around(
                            scans.Where(summary => summary.Header.Points > 0)
                                .SelectMany(summary => new[] { summary.Bounds.Min, summary.Bounds.Max }));
                        double[]? Numbers(Vec3 corner) =>
                            points > 0 ? [Math.Round(corner.X, 9), Math.Round(corner.Y, 9), Math.Round(corner.Z, 9)] : null;
                        var info = new Info(
                            string.Join("; ", scans.Select(summary => summary.Header.Format).Distinct()),
                            scans.Count,
                            points,
                            Numbers(min),
                            Numbers(max),
                            scans.Sum(summary => summary.IntensitySum),
                            crs.Label(),
                            crs.Unit.Text(),
                            crs.VerticalUnit.Text());
                        if (parsed.GetValue(json))
                        {
                            terminal.Json(info);
                        }
                        else
                        {
                            terminal.Table(info.Rows());
                        }
                    },
                    cancellation));
        return command;
    }

    private sealed record Info(
        string Format,
        int Files,
        long Points,
        double[]? Min,
        double[]? Max,
        long IntensitySum,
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
            ["Mean intensity", Points > 0 ? $"{(double)IntensitySum / Points:F1}" : ""],
            ["Coordinate system", Crs ?? "not stated"],
            ["Unit", Unit ?? "not stated"],
            ["Vertical unit", VerticalUnit ?? "not stated"],
        ];
    }
}
