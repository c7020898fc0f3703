using System.Text.Json;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Roads;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Services;

/// <summary>Checks a request against an asset's model, and ties it to the map.</summary>
internal sealed class CorrectionReader(AssetModel model, NewCorrection request, string where, string author)
{
    private const int LongestText = 255, MostPoints = 100_000, MostCorners = 200;

    // Metres from the alignment, within which a scan is modelled; and between the two edges.
    private const double Reach = 18, Narrowest = 2.5;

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
            "station" => Station(),
            "property" => Property(),
            "limits" => Limits(),
            "clearance" => Clearance(),
            _ => throw Fault("its type is none of edge, delete, retype, station, property, limits and clearance"),
        };
    }

    private static bool IsPlain(string? text) =>
        text is { Length: > 0 and <= LongestText } && !text.Any(c => char.IsControl(c) || c >= '\uFFFE');

    private TwinException Fault(string cause) => new(422, $"{where}: {cause}.");

    private void Need(bool holds, string cause) => Refuse.Unless(holds, $"{where}: {cause}.", 422);

    private Correction New(CorrectionType type, string summary, IFinding? about = null) => new(type, summary)
    {
        Author = author,
        Note = request.Note,
        Request = HashOf(request),
        Object = about?.Id,
        Points = [.. about?.Trace() ?? []],
    };

    private IFinding Object() => model.Findings().FirstOrDefault(finding => finding.Id == request.Id)
        ?? throw Fault(request.Id is null ? "it needs the id of an object" : $"the latest revision has no object '{request.Id}'");

    private Correction Delete()
    {
        Need(Object() is not Lane, "a lane follows from the edges and markings, so correct the edge instead");
        Need(Object().Id != model.Railway.Tracks.ElementAtOrDefault(0)?.Id, "the main track is what the asset is");
        return New(CorrectionType.Delete, $"delete {request.Id}", Object());
    }

    private Correction Retype()
    {
        var (finding, plates) = (Object(), (Object() as Sign)?.Plates.Count ?? 1);
        var names = Array.ConvertAll(Enum.GetNames(Corrector.TypesOf(finding) ?? throw Fault($"{finding.Id} has no type")), n =>
            n.ToLowerInvariant());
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
            { ValueKind: JsonValueKind.Number } number when double.IsFinite(number.GetDouble()) => property with
            {
                Number = number.GetDouble(),
            },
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

    private Correction Edge()
    {
        Need(model.Road.Edges.Count > 0, "the asset has no surveyed edges");
        var side = request.Side switch { "left" => Side.Left, "right" => Side.Right, _ => throw Fault("its 'side' is left or right") };
        Need(request.Points is null != request.Offsets is null, "it needs either 'points', or 'from', 'to' and 'offsets'");
        var line = request.Points is null ? FromOffsets() : FromPoints();
        var stations = new Interval(line[0].X, line[^1].X).Intersect(_alignment.Stations);
        Need(stations.Length >= 1, $"it covers less than a metre of {Wording.Stations(model.Chainage.At(_alignment.Stations))}");
        var points = Polyline.Of(stations, distance => _alignment.PlanAt(distance, line.At(distance)).WithZ(_alignment.HeightAt(distance)));

        var other = model.Road.Edges.Where(edge => edge.Side != side && edge.Stations.Intersect(stations).Length > 0).ToList();
        double Opposite(double distance) => other.Where(edge => edge.Stations.Contains(distance))
            .Select(edge => Polyline.DistanceInPlan(edge.Points, _alignment.PlanAt(distance, 0))).FirstOrDefault();
        Need(
            stations.Steps(Math.Max(5, stations.Length / 200))
                .All(at => Math.Abs(line.At(at)) < Reach && (int)side * line.At(at) + Opposite(at) >= Narrowest),
            $"the edge must stay within {Reach} m of the alignment and {Narrowest} m from the other edge; offsets are positive to the left"
        );
        var summary = $"replace the {request.Side} edge from {Wording.Stations(model.Chainage.At(stations))}";
        return New(CorrectionType.Edge, summary) with { Side = side, Points = points };
    }

    /// <summary>Distances and offsets, in order.</summary>
    private Vec2[] FromOffsets()
    {
        var (from, to) = (model.Chainage.DistanceAt(request.From ?? double.NaN), model.Chainage.DistanceAt(request.To ?? double.NaN));
        Need(
            request.From - request.To is not null && request.Offsets!.Count is > 0 and <= MostPoints,
            "it needs the stations 'from' and 'to', and 'offsets'");
        Need(
            _alignment.Stations.Widened(Reach).Contains(from) && _alignment.Stations.Widened(Reach).Contains(to),
            $"'from' and 'to' must be stations of {Wording.Stations(model.Chainage.At(_alignment.Stations))} that no break passes over");
        var offsets = request.Offsets is [var only] ? [only, only] : request.Offsets!;
        return
        [
            .. offsets.Select((offset, i) => new Vec2(double.Lerp(from, to, i / (offsets.Count - 1.0)), offset)).OrderBy(place => place.X),
        ];
    }

    private Vec2[] FromPoints()
    {
        var given = request.Points!;
        Need(given.Count is > 1 and <= MostPoints && given.All(point => point?.Count is 2 or 3), "its 'points' are two or more of [x, y]");
        var corners = given.Select(point => new Vec3(point[0], point[1], 0)).ToList();
        Need(Polyline.Length(corners) < 2 * _alignment.Length, "its points do not run along the road");

        // A straight line between two points is not straight in station and offset.
        var dense = corners.Zip(corners.Skip(1))
            .SelectMany(chord =>
                new Interval(0, 1)
                    .Steps(1 / (chord.Second - chord.First).Length)
                    .Select(share => Vec3.Lerp(chord.First, chord.Second, share).Plan));
        var place = _alignment.Locate(corners[0].Plan);
        return
        [
            .. dense
                .Select(point => place = _alignment.Locate(point, place.Station))
                .Select(p => new Vec2(p.Station, p.Offset))
                .OrderBy(p => p.X),
        ];
    }
}
