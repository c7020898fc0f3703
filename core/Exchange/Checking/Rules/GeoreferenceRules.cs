using System.Text.RegularExpressions;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans.Crs;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>Coordinate systems, and the operations that lead to them.</summary>
internal static partial class GeoreferenceRules
{
    private const string Crs = "IfcCoordinateReferenceSystem";

    public static Rule[] All { get; } =
    [
        new("GRF001", Operations),
        new(
            "GRF003",
            model => model.All(Crs).Count > 0 ? [] : model.All("IfcFacility").Judge(_ => "The file has no coordinate reference system."),
            Severity.Warning),
        new("GRF004", model => model.All(Crs).SelectMany(UnknownCodes)),
        new("GRF005", Scales, Severity.Warning),
        Rule.Each("GRF006", Crs, crs => (crs.Text("Name"), crs.Inverse("WellKnownText").Any()) switch
        {
            ("WKT", false) => "It is named WKT, but has no IfcWellKnownText.",
            (not "WKT", true) => "It has an IfcWellKnownText, so it must be named WKT.",
            (not "WKT" and var name, false) when !Codes(name).Any() => "It needs an EPSG code as its name, or else an IfcWellKnownText.",
            _ => null,
        }).In("IFC4X3_ADD2"),
        Rule.Each("GRF007", Crs, crs => Codes(crs.Text("VerticalDatum")).FirstReason(code =>
            Epsg.Find(code) is { VerticalUnit: null, Unit: not null }
                ? $"Its VerticalDatum EPSG:{code} is no vertical or compound system."
                : null)),
        Rule.Each("GRF008", "IfcRigidOperation", operation =>
            ((operation["FirstCoordinate"] as Typed)?.Type, (operation["SecondCoordinate"] as Typed)?.Type)
            is ("IfcLengthMeasure", "IfcLengthMeasure") or ("IfcPlaneAngleMeasure", "IfcPlaneAngleMeasure")
                ? null
                : "Its coordinates must both be IfcLengthMeasure, or both IfcPlaneAngleMeasure."),
    ];

    private static IEnumerable<Fault> Operations(StepModel model)
    {
        // The first attribute is the context itself.
        static object? Content(object? value) => value is StepInstance crs ? crs.Text("Name") : value;
        static string Operation(StepInstance context) => string.Concat(
            context.Inverse("HasCoordinateOperation")
                .Select(each => each.Entity + StepText.Of(each.Values.Skip(1).Select(Content).ToArray())));

        var first = model.TopContexts().FirstOrDefault();
        return model.TopContexts()
            .Judge(context => Operation(context) == Operation(first!) ? null : $"Its coordinate operation is not that of {first}.");
    }

    /// <summary>The table has systems but not datums, so a code that could be a datum's is only doubted.</summary>
    private static IEnumerable<Fault> UnknownCodes(StepInstance crs) =>
        from attribute in (string[])["Name", "GeodeticDatum", "VerticalDatum"]
        from code in Codes(crs.Text(attribute))
        where Epsg.Find(code) is null
        select new Fault(
            crs,
            $"Its {attribute} has EPSG:{code}, which is no coordinate system in the registry as InfraTwin has it.",
            IsDoubt: attribute != "Name" && code is >= 1024 and < 7000);

    private static IEnumerable<Fault> Scales(StepModel model)
    {
        var project = Units.Size(new Units(model).For("IfcLengthMeasure"));
        return model.All("IfcMapConversion").Judge(conversion =>
        {
            var (scale, ratio) = (conversion.Number("Scale") ?? 1, project / Units.Size(conversion.Ref("TargetCRS")?.Ref("MapUnit")));

            // Where the units agree, a scale near 1 is the projection's own.
            return Math.Abs(scale / ratio - 1) > (ratio == 1 ? 0.01 : 1e-6)
                ? $"Its Scale is {Show(scale)}, but the project's unit of length is {Show(ratio)} of the map's."
                : null;
        });
    }

    private static IEnumerable<int> Codes(string? text) => Code().Matches(text ?? "").Select(match => int.Parse(match.Groups[1].Value));

    [GeneratedRegex(@"EPSG:\s*([0-9]{1,9})")]
    private static partial Regex Code();
}
