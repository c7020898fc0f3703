using InfraTwin.Geometry;

namespace InfraTwin.Scans.Crs;

/// <summary>Settles the one coordinate system of a survey, and how each scan gets into it.</summary>
internal static class SurveySystem
{
    public const string Unnamed =
        "The scans name no coordinate system; metres are assumed, and the model is georeferenced to a local system. --crs names one.";

    /// <param name="scans">All have points.</param>
    /// <param name="given">The user's word for all the scans, over what they say themselves.</param>
    /// <param name="warnings">Added to.</param>
    public static (CoordinateSystem Crs, List<CheckedScan> Scans) Settle(List<CheckedScan> scans, string? given, List<string> warnings)
    {
        var named = Given(given);
        var stated = scans.FindAll(scan => scan.Header.Crs != CoordinateSystem.Unknown);
        if (named is not null && stated.Find(scan => !scan.Header.Crs.AgreesWith(named)) is { } overruled)
        {
            warnings.Add(
                $"{overruled.File.Name} says that it is in {Describe(overruled.Header.Crs)}; it is taken to be in {Describe(named)}.");
        }

        // The system of most points, and a projected one before any in degrees.
        var main = stated.GroupBy(scan => scan.Header.Crs)
            .MaxBy(system => (system.Key.Unit != CoordinateUnit.Degree, system.Sum(scan => scan.Header.Points)))
            ?.First() ?? scans[0];
        var source = named ?? main.Header.Crs;
        var crs = source.Unit == CoordinateUnit.Degree ? Projected(main, source, warnings) : source;
        if (named is null && stated.Count > 0 && scans.Except(stated).FirstOrDefault() is { } silent)
        {
            warnings.Add($"{silent.File.Name} names no coordinate system; it is taken to be in that of {main.File.Name}.");
        }

        if (crs.Unit is null)
        {
            warnings.Add(crs.Label() is { } label ? $"The scans name {label} but not its unit; metres are assumed." : Unnamed);
        }

        return (crs, scans.ConvertAll(scan => scan with { Conversion = Into(scan) }));

        Conversion Into(CheckedScan scan)
        {
            var own = named ?? (scan.Header.Crs == CoordinateSystem.Unknown ? source : scan.Header.Crs);
            if (own.AgreesWith(crs))
            {
                return new(own with { Unit = own.Unit ?? crs.Unit });
            }

            if (Projection.Of(own) is not { } from || Projection.Of(crs) is not { } to || !from.SharesDatumWith(to))
            {
                throw new InputException(
                    scan.File.Name,
                    $"it is in {Describe(own)}, but {main.File.Name} is in {Describe(source)}, and only known projections of "
                        + "one datum are transformed",
                    "Export all scans in one system");
            }

            warnings.AddRange(
                own == source ? [] : [$"{scan.File.Name} is transformed from {Describe(own)} to {Describe(crs)}; its heights are kept."]);
            return new(own, crs);
        }
    }

    /// <summary>What a user has said with --crs, if anything.</summary>
    public static CoordinateSystem? Given(string? text) =>
        text is null
            ? null
            : Epsg.Parse(text)
                ?? throw new InputException(
                    $"--crs {text[..Math.Min(text.Length, 40)]}",
                    "this is no known coordinate system",
                    "Give one such as EPSG:25832, EPSG:2903+6360, or WKT");

    public static string Describe(CoordinateSystem system) =>
        $"{system.Label() ?? "an unnamed system"} ({system.Unit.Text() ?? "no unit"})";

    private static CoordinateSystem Projected(CheckedScan scan, CoordinateSystem geographic, List<string> warnings)
    {
        var middle = Box.Around(scan.Sample).Centre.Plan;
        var utm = (Math.Abs(middle.X) <= 180 && Math.Abs(middle.Y) <= 90 ? Projection.UtmAround(middle, geographic) : null)
            ?? throw new InputException(
                scan.File.Name,
                "it is said to be in degrees, but its datum is unknown or its coordinates are not degrees",
                "Name its system with --crs");
        warnings.Add($"The scans are in degrees, and are projected into {utm.Label()}.");
        return utm with { VerticalUnit = geographic.VerticalUnit };
    }
}
