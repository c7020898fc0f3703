using System.Text.Json;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Enrichment.Rules;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Roads;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Silo.Services.Conditions;
using InfraTwin.Silo.Services.Inspections;

namespace InfraTwin.Silo.Services;

/// <summary>Checks a request against an asset's model, and ties it to the map.</summary>
internal sealed class CorrectionReader(
    AssetModel model, NewCorrection request, string where, string author, DefectCorrections defects, Scheme scheme)
{
    private const int LongestText = 255, MostCorners = 200;

    private readonly Geometry.Alignments.Alignment _alignment = model.Axis.Alignment;

    public static string HashOf(NewCorrection request) => Hashes.Of(JsonSerializer.SerializeToUtf8Bytes(request));

    public Correction Read()
    {
        Need(request.Note is not { Length: > 1000 }, "its note has more than 1,000 characters");
        Need(request.Note?.Any(c => char.IsControl(c) && !char.IsWhiteSpace(c)) != true, "its note has a control character");
        return request.Type switch
        {
            "edge" => Edge(),
            "delete" => Delete(),
            "retype" => Retype(),
            "accept" => Accept(),
            "station" => Station(),
            "property" => Property(),
            "limits" => Limits(),
            "clearance" => Clearance(),
            "rules" => Rules(),
            "scheme" => OwnScheme(),
            "rate" => new OverrideReader(model, scheme, request, Need).Read(New(CorrectionType.Rate, "")),
            "confirm" => defects.Verdict(New(CorrectionType.Confirm, ""), request, Deny),
            "reject" => defects.Verdict(New(CorrectionType.Reject, ""), request, Deny),
            "edit" => defects.Edit(New(CorrectionType.Edit, ""), request, Deny),
            "group" => defects.Group(New(CorrectionType.Group, ""), request, Deny),
            _ => throw Fault(
                "its type is none of edge, delete, retype, accept, station, property, limits, clearance, rules, scheme, rate, confirm, "
                    + "reject, edit and group"),
        };
    }

    private static bool IsPlain(string? text) =>
        text is { Length: > 0 and <= LongestText } && !text.Any(c => char.IsControl(c) || c >= '\uFFFE');

    private TwinException Fault(string cause) => new(422, $"{where}: {cause}.");

    private void Deny(string cause) => throw Fault(cause);

    private void Need(bool holds, string cause) => Refuse.Unless(holds, $"{where}: {cause}.", 422);

    private Correction New(CorrectionType type, string summary, IFinding? about = null) => new(type, summary)
    {
        Author = author,
        Note = request.Note,
        Request = HashOf(defects.Settled(request)),
        Object = about?.Id,
        Points = [.. about?.Trace() ?? []],
    };

    private IFinding Object() => model.Findings().FirstOrDefault(finding => finding.Id == request.Id)
        ?? throw Fault(request.Id is null ? "it needs the id of an object" : $"the latest revision has no object '{request.Id}'");

    private Correction Delete()
    {
        Need(Object() is not Lane, "a lane follows from the edges and markings, so correct the edge instead");
        Need(Object().Id != model.Railway.Tracks.ElementAtOrDefault(0)?.Id, "the main track is what the asset is");
        Need(model.Bridge.Elements is not [_], "the last element is what the asset is");
        return New(CorrectionType.Delete, $"delete {request.Id}", Object());
    }

    private Correction Retype()
    {
        var (finding, plates) = (Object(), (Object() as Sign)?.Plates.Count ?? 1);
        var types = Corrector.TypesOf(finding) ?? throw Fault($"{finding.Id} has no type");
        var names = Array.ConvertAll(Enum.GetNames(types), name => name.ToLowerInvariant());
        Need(names.Contains(request.As?.ToLowerInvariant()), $"'as' is one of {string.Join(", ", names)} for {finding.Id}");
        Need(
            request.Plate is null ? plates == 1 : request.Plate > 0 && request.Plate <= plates,
            $"'plate' is from 1 to {plates} for {finding.Id}");
        var what = plates > 1 ? $"plate {request.Plate} of {finding.Id}" : finding.Id;
        return New(CorrectionType.Retype, $"retype {what} as {request.As}", finding) with
        {
            As = request.As,
            Plate = (request.Plate ?? 1) - 1,
        };
    }

    private Correction Accept()
    {
        var (stations, reason) = model.Review.FirstOrDefault(item => item.Id() == request.Id)
            ?? throw Fault("it needs the id of something that the latest revision lists for review");
        return New(CorrectionType.Accept, $"accept {Wording.Stations(model.Chainage.At(stations))} despite \"{reason.TrimEnd('.')}\"") with
        {
            Reason = reason,
            Points = [_alignment.PointAt(stations.Start), _alignment.PointAt(stations.End)],
        };
    }

    private Correction Station()
    {
        Need(request.Station is > -1e8 and < 1e8, "it needs the start's 'station' in metres");
        var summary = $"start at station {Wording.Station(request.Station!.Value, 3)}";
        return New(CorrectionType.Station, summary) with
        {
            Station = request.Station,
            Points = Correction.PointsOf(_alignment),
        };
    }

    private Correction Property()
    {
        Need(IsPlain(request.Name), $"it needs a 'name' of 1 to {LongestText} printable characters");
        var property = new OwnerProperty(request.Id, OwnerProperties.Spelt(request.Name!));
        property = request.Value switch
        {
            { ValueKind: JsonValueKind.String } text when IsPlain(text.GetString()) => property with { Text = text.GetString() },
            { ValueKind: JsonValueKind.Number } number when double.IsFinite(number.GetDouble()) =>
                property with { Number = number.GetDouble() },
            { ValueKind: JsonValueKind.True or JsonValueKind.False } truth => property with { Truth = truth.GetBoolean() },
            _ => throw Fault($"it needs a 'value': a number, true, false, or 1 to {LongestText} printable characters"),
        };
        Need(OwnerProperties.Fault(property) is null, $"{property.Name} is {OwnerProperties.Fault(property)}");
        var summary = $"{property.Name} of {request.Id ?? "the asset"} is {property.Value()}";
        return New(CorrectionType.Property, summary, request.Id is null ? null : Object()) with { Property = property };
    }

    private Correction Limits()
    {
        Need(model.Kind == AssetKind.Rail, "only a railway has limits");
        var (given, old) = (request.Limits ?? new(), model.Railway.Limits);
        double?[] values = [given.NarrowGauge, given.WideGauge, given.Cant, given.Twist, given.Versine, given.Level];
        Need(
            values.Any(value => value is not null) && values.All(value => value is null or >= 0.5 and <= 500),
            "its 'limits' are any of narrowGauge, wideGauge, cant, twist, versine and level, each from 0.5 to 500 millimetres");
        var limits = new TrackLimits(
            given.NarrowGauge ?? old.NarrowGauge,
            given.WideGauge ?? old.WideGauge,
            given.Cant ?? old.Cant,
            given.Twist ?? old.Twist,
            given.Versine ?? old.Versine,
            given.Level ?? old.Level);
        var summary = $"tolerate gauge -{limits.NarrowGauge} to +{limits.WideGauge}, cant {limits.Cant}, versine {limits.Versine} "
            + $"and level {limits.Level} mm, and twist {limits.Twist} mm/m";
        return New(CorrectionType.Limits, summary) with { Limits = limits };
    }

    private Correction Clearance()
    {
        Need(model.Kind == AssetKind.Rail, "only a railway has a clearance profile");
        Need(
            request.Profile is { Count: >= 3 and <= MostCorners } && request.Profile.All(c => c is [> -5 and < 5, > -1 and < 10]),
            $"its 'profile' is 3 to {MostCorners} corners [left of the centre, above the rails] in metres, within 5 aside and 10 up");
        Vec2[] corners = [.. request.Profile!.Select(corner => new Vec2(corner[0], corner[1]))];
        var (min, max) = Box.Around(corners.Select(corner => corner.WithZ(0)));
        Need(
            Polygon.IsSimple(corners) && Polygon.Contains(corners, new(0, 1)) && min.X < 0 && max.X > 0,
            "its 'profile' must run round both sides of the track, in order");
        return New(CorrectionType.Clearance, $"keep a profile of {max.X - min.X:F2} by {max.Y:F2} m clear") with
        {
            Profile = corners,
            Points = Correction.PointsOf(_alignment),
        };
    }

    private Correction Rules()
    {
        Need(model.Kind == AssetKind.Bridge, "only a bridge has rules");
        return FromFile("rules", rules =>
        {
            var count = RuleSet.BuiltIn.Extended(rules.File, rules.Text).Rules.Except(RuleSet.BuiltIn.Rules).Count();
            Need(count > 0, $"{rules.File} holds no rule");
            return New(CorrectionType.Rules, $"enrich with {Wording.Count(count, "rule")} of {rules.File}") with { Rules = rules };
        });
    }

    private Correction OwnScheme() => FromFile(
        "scheme",
        own => New(CorrectionType.Scheme, $"rate by the scheme {Scheme.Own(own.File, own.Text).Name}") with { Scheme = own });

    private Correction FromFile(string what, Func<OwnRules, Correction> read)
    {
        Need(request.Name is null || IsPlain(request.Name), $"its 'name' is a file's, of 1 to {LongestText} printable characters");
        Need(request.Value?.ValueKind == JsonValueKind.String, $"it needs the text of the {what} as its 'value'");
        try
        {
            return read(new(request.Name ?? what, request.Value!.Value.GetString()!));
        }
        catch (InputException fault)
        {
            throw Fault(fault.Message.TrimEnd('.'));
        }
    }

    private Correction Edge()
    {
        var (side, points, stations) = new EdgeReader(model, request, Need).Read();
        var summary = $"replace the {request.Side} edge from {Wording.Stations(model.Chainage.At(stations))}";
        return New(CorrectionType.Edge, summary) with { Side = side, Points = points };
    }
}
