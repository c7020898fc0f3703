using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>Gives a point the class of the guardrail, plate or pole that it lies on.</summary>
internal sealed class RoadsideClasses
{
    // Metres: a scan's noise with a model's error; half the thickness of a beam; the side of a post; and a luminaire's radius.
    private const double Margin = 0.035, HalfBeam = 0.06, PostSide = 0.15, Luminaire = 0.25;

    private readonly Dictionary<int, List<(PointClass Class, Holds Test)>> _byMetre = [];

    public RoadsideClasses(Assets.Roads.Roadside roadside)
    {
        foreach (var sign in roadside.Signs)
        {
            sign.Plates.ToList().ForEach(plate => Add(sign.Stations().Widened(plate.Width), PointClass.SignPlate, On(plate)));
            sign.Poles.ToList().ForEach(pole => Add(sign.Stations().Widened(4), PointClass.Pole, On(pole)));
        }

        foreach (var lamp in roadside.LampPosts)
        {
            var top = lamp.Pole.Foot + Vec3.Up * lamp.Pole.Height;
            Add(lamp.Stations().Widened(1), PointClass.Pole, On(lamp.Pole));
            Add(lamp.Stations().Widened(4), PointClass.Pole, (point, _) =>
                lamp.Head is { } head && point.Z > Math.Min(top.Z, head.Z) - Luminaire && point.Z < top.Z + 1.5
                && Polyline.DistanceInPlan([top, head], point.Plan) < Luminaire);
        }

        foreach (var guardrail in roadside.Guardrails)
        {
            Add(guardrail.Stations(), PointClass.Guardrail, On(guardrail));
            foreach (var post in guardrail.Posts)
            {
                var pole = new Pole(post.Foot, post.Height, PostSide);
                Add(new Interval(post.Place.Station, post.Place.Station).Widened(PostSide), PointClass.Guardrail, On(pole));
            }
        }
    }

    private delegate bool Holds(Vec3 point, StationOffset place);

    /// <param name="point">On the map.</param>
    /// <param name="place">The same on the axis.</param>
    public PointClass? Of(Vec3 point, StationOffset place)
    {
        foreach (var (kind, holds) in _byMetre.GetValueOrDefault((int)place.Station) ?? [])
        {
            if (holds(point, place))
            {
                return kind;
            }
        }

        return null;
    }

    private static Holds On(Pole pole) =>
        (point, _) =>
            (point - pole.Foot) is var from
            && from.Z > Margin
            && from.Z < pole.Height + Margin
            && from.Plan.Length < pole.Diameter / 2 + Margin;

    private static Holds On(Plate plate) => (point, _) =>
        (point - plate.Centre, Vec2.FromAngle(plate.Facing)) is var (from, facing)
        && from.Plan.Dot(facing) is > -Margin * 0.7 and < 2 * Margin
        && Math.Abs(from.Plan.Cross(facing)) < plate.Width / 2 + Margin
        && Math.Abs(from.Z) < plate.Height / 2 + Margin;

    private static Holds On(Guardrail guardrail)
    {
        Vec2[] Along(Func<GuardrailSection, double> value) => [.. guardrail.Sections.Select(s => new Vec2(s.Station, value(s)))];
        var (offsets, tops, heights) = (Along(s => s.Offset), Along(s => s.Top.Z), Along(s => s.Height));
        var (profile, stations) = (guardrail.Profile, guardrail.Stations().Widened(Margin));
        return (point, place) =>
        {
            var (behind, below) = ((place.Offset - offsets.At(place.Station)) * (int)guardrail.Side, tops.At(place.Station) - point.Z);
            return stations.Contains(place.Station) && below > -Margin && (guardrail.Type == GuardrailType.Concrete
                ? behind > -profile.Toe - 2 * Margin && behind < profile.TopWidth + profile.Toe + Margin
                    && below < heights.At(place.Station) - 0.012
                : Math.Abs(behind) < HalfBeam + Margin && below < profile.Depth + Margin);
        };
    }

    private void Add(Interval stations, PointClass kind, Holds test)
    {
        for (var metre = (int)stations.Start; metre <= stations.End; metre++)
        {
            (_byMetre[metre] = _byMetre.GetValueOrDefault(metre) ?? []).Add((kind, test));
        }
    }
}
