using System.Text.RegularExpressions;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Assets.Resurveys;

/// <summary>Carries a corridor's records over to another axis, which may run the other way, and shifts them on the map.</summary>
internal sealed partial class Restationing
{
    private readonly AssetModel _model;
    private readonly Axis _onto;
    private readonly Func<double, Vec3> _shift;
    private readonly double[] _stations;

    /// <param name="model">On its own axis.</param>
    /// <param name="onto">Beyond where the two run together, its stations mean little.</param>
    /// <param name="beside">A station of the model's axis at which they do.</param>
    /// <param name="shift">By the model's station.</param>
    public Restationing(AssetModel model, Axis onto, double beside, Func<double, Vec3>? shift = null)
    {
        (_model, _onto, _shift) = (model, onto, shift ?? (_ => default));
        var (own, start) = (model.Axis.Alignment, (int)beside);
        _stations = new double[(int)own.Length + 2];
        _stations[start] = onto.Alignment.Locate(own.PlanAt(start, 0)).Station;
        Sense = Math.Cos(own.DirectionAt(start) - onto.Alignment.DirectionAt(_stations[start])) < 0 ? -1 : 1;
        foreach (var step in new[] { 1, -1 })
        {
            for (var at = start; at >= 0 && at < _stations.Length; at += step)
            {
                var near = at == start ? _stations[at] : _stations[at - step] + Sense * step;
                _stations[at] = onto.Alignment.Locate(own.PlanAt(at, 0) + _shift(at).Plan, near).Station;
            }
        }
    }

    /// <summary>-1 if the two run opposite ways.</summary>
    public int Sense { get; }

    public double Station(double own) => Math.Round(Smoothing.Interpolate(_stations, own), 3);

    public Interval Stations(Interval own) =>
        Sense > 0 ? new(Station(own.Start), Station(own.End)) : new(Station(own.End), Station(own.Start));

    public AssetModel Model()
    {
        var ((lanes, markings, edges, surface, (rails, signs, lamps, overpasses)), railway) = (_model.Road, _model.Railway);
        return _model with
        {
            Axis = _onto,
            Review = [.. _model.Review.Select(item => item with { Stations = Stations(item.Stations), Reason = Turned(item.Reason) })],
            Road = new(
                Ordered(lanes, Lane),
                Ordered(markings, Marking),
                Ordered(edges, Edge),
                Ordered(surface, CrossSection),
                new(Ordered(rails, Guardrail), Ordered(signs, Sign), Ordered(lamps, Lamp), Ordered(overpasses, Overpass))),
            Railway = railway with
            {
                Tracks = [.. railway.Tracks.Select(Track)],
                Masts = Ordered(railway.Masts, Mast),
                Wires = Ordered(railway.Wires, Wire),
                ClearanceProfile = railway.ClearanceProfile?.Select(corner => corner with { X = Sense * corner.X }).ToArray(),
                Intrusions = Ordered(railway.Intrusions, Intrusion),
            },
        };
    }

    [GeneratedRegex(@"\b(left|right)(?= (edge|rail)\b)")]
    private static partial Regex NamedSide();

    private T[] Ordered<T>(IEnumerable<T> items, Func<T, T> carry) => [.. (Sense > 0 ? items : items.Reverse()).Select(carry)];

    private Side Turned(Side side) => (Side)(Sense * (int)side);

    private string Turned(string reason) =>
        Sense > 0 ? reason : NamedSide().Replace(reason, side => side.Value is "left" ? "right" : "left");

    private StationOffset Place(Vec3 point, StationOffset own) => Place(point, own.Station);

    private StationOffset Place(Vec3 point, double own)
    {
        var place = _onto.Alignment.Locate((point + _shift(own)).Plan, Station(own));
        return new(Math.Round(place.Station, 3), Math.Round(place.Offset, 4));
    }

    private Pole Pole(Pole pole, StationOffset own) => pole with { Foot = pole.Foot + _shift(own.Station) };

    private Vec3[] Line(Vec3[] points, Interval own) => Ordered(
        points.Select((point, i) => point + _shift(own.Start + own.Length * i / Math.Max(1, points.Length - 1))),
        point => point);

    private Edge Edge(Edge edge) =>
        edge with { Side = Turned(edge.Side), Stations = Stations(edge.Stations), Points = Line(edge.Points, edge.Stations) };

    private CrossSection CrossSection(CrossSection section) =>
        new(Station(section.Station), Ordered(section.Points, point => point + _shift(section.Station)));

    private Lane Lane(Lane lane) => lane with { Sections = Ordered(lane.Sections, Section) };

    private LaneSection Section(LaneSection own)
    {
        var (station, offset) = Place(own.Centre, own.Station);
        return new(station, offset, own.Centre + _shift(own.Station), own.Width, Sense * own.Crossfall);
    }

    private Marking Marking(Marking marking) => marking with
    {
        Points = Line(marking.Points, marking.Stations),
        Stations = Stations(marking.Stations),
        Inferred = Ordered(marking.Inferred, Stations),
        Paint = marking.Paint is null ? null : Ordered(marking.Paint, share => share),
    };

    private Guardrail Guardrail(Guardrail rail) => rail with
    {
        Side = Turned(rail.Side),
        Sections = Ordered(rail.Sections, Section),
        Posts = Ordered(rail.Posts, Post),
        Inferred = Ordered(rail.Inferred, Stations),
    };

    private GuardrailSection Section(GuardrailSection own)
    {
        var (station, offset) = Place(own.Top, own.Station);
        return new(station, offset, own.Top + _shift(own.Station), own.Height);
    }

    private Post Post(Post post) => post with { Place = Place(post.Foot, post.Place), Foot = post.Foot + _shift(post.Place.Station) };

    private Sign Sign(Sign sign) => sign with
    {
        Place = Place(sign.Foot, sign.Place),
        Foot = sign.Foot + _shift(sign.Place.Station),
        Poles = [.. sign.Poles.Select(pole => Pole(pole, sign.Place))],
        Plates = [.. sign.Plates.Select(plate => plate with { Centre = plate.Centre + _shift(sign.Place.Station) })],
    };

    private LampPost Lamp(LampPost lamp) => lamp with
    {
        Place = Place(lamp.Pole.Foot, lamp.Place),
        Pole = Pole(lamp.Pole, lamp.Place),
        Head = lamp.Head + _shift(lamp.Place.Station),
    };

    private Overpass Overpass(Overpass overpass) => overpass with
    {
        Span = Stations(overpass.Span),
        Points = Line(overpass.Points, overpass.Span),
        Clearances = Ordered(overpass.Clearances, each => new(
            Sense > 0 ? each.Lane : _model.Road.Lanes.Count - 1 - each.Lane,
            Place(each.Soffit, each.Place),
            each.Soffit + _shift(each.Place.Station),
            each.Height)),
    };

    /// <summary>Its sections are no longer at whole metres; see <see cref="Railways.Track.Through"/>.</summary>
    private Track Track(Track track) =>
        track with { Sections = Ordered(track.Sections, Section), Inferred = Ordered(track.Inferred, Stations) };

    private TrackSection Section(TrackSection own)
    {
        var ((station, offset), shift) = (Place(own.Centre(), own.Station), _shift(own.Station));
        var (right, left) = Sense > 0 ? (own.Right, own.Left) : (own.Left, own.Right);
        return own with { Station = station, Offset = offset, Right = right + shift, Left = left + shift };
    }

    private Mast Mast(Mast mast) => mast with { Place = Place(mast.Pole.Foot, mast.Place), Pole = Pole(mast.Pole, mast.Place) };

    private Intrusion Intrusion(Intrusion own) => own with
    {
        Stations = Stations(own.Stations),
        Point = own.Point + _shift(own.Stations.Middle),
        InProfile = own.InProfile with { X = Sense * own.InProfile.X },
    };

    private Wire Wire(Wire wire) => wire with
    {
        Sections = Ordered(wire.Sections, each =>
            new(Place(each.Point, each.Station).Station, each.Point + _shift(each.Station), Sense * each.Stagger, each.Height)),
    };
}
