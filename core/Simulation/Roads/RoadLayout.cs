using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Simulation.Roads;

/// <summary>Paint along the road, with its offset by station.</summary>
internal sealed record PaintStripe(MarkingType Type, Interval Stations, Func<double, double> Offset, double Width);

/// <summary>
/// The truth about a simulated road: where its edges, lanes and paint are. Offsets are left of the middle of its regular lanes.
/// </summary>
internal sealed class RoadLayout
{
    /// <summary>Metres that are built before and after the survey, because the scanner looks ahead and back.</summary>
    public const double RunUp = 30;

    private const double Taper = 60, Crossfall = 0.025, EdgeLineWidth = 0.2, LaneLineWidth = 0.12;

    private readonly RoadSpec _spec;

    public RoadLayout(RoadSpec spec)
    {
        _spec = spec;
        Design = spec.Design ?? AlignmentDesign.Random(new(spec.Seed), spec.Length + 2 * RunUp, spec.LeastRadius);
        Stripes = [.. Paint()];
    }

    public Alignment Design { get; }

    public IReadOnlyList<PaintStripe> Stripes { get; }

    public Interval Built => new Interval(0, _spec.Length).Widened(RunUp);

    public double LeftEdge => _spec.Lanes * _spec.LaneWidth / 2;

    /// <summary>0 before a stretch, 1 within it and 0 after, easing over <paramref name="ease"/> metres outside it.</summary>
    public static double Within(Interval? stretch, double station, double ease) => stretch is { } s
        ? (1 - Math.Cos(Math.PI * Math.Clamp(1 + Math.Min(station - s.Start, s.End - station) / ease, 0, 1))) / 2
        : 0;

    public double RightEdge(double station) => -LeftEdge - _spec.LaneWidth * Within(_spec.ExtraLane, station, Taper);

    /// <summary>Lane 0 is the rightmost regular one, and -1 the extra lane.</summary>
    public double LaneCentre(double lane) => -LeftEdge + (lane + 0.5) * _spec.LaneWidth;

    /// <summary>On the road's surface, or as far above it as <paramref name="up"/>.</summary>
    public Vec3 At(double station, double offset, double up = 0)
    {
        var along = station + RunUp;
        var superelevation = -Math.Clamp(Design.CurvatureAt(along) * 12, -0.04, 0.04);
        return Design.PlanAt(along, offset)
            .WithZ(Design.HeightAt(along) + up + superelevation * offset + Crossfall * (_spec.IsCrowned ? -Math.Abs(offset) : offset));
    }

    public Vec3 Centre(double station) => At(station, (RightEdge(station) + LeftEdge) / 2);

    private static IEnumerable<PaintStripe> Dashed(Interval stations, double offset, (double Dash, double Gap) pattern, double width)
    {
        for (
            var start = stations.Start + pattern.Gap / 2;
            start + pattern.Dash + pattern.Gap / 2 <= stations.End;
            start += pattern.Dash + pattern.Gap)
        {
            yield return new(MarkingType.Dashed, new(start, start + pattern.Dash), _ => offset, width);
        }
    }

    private IEnumerable<PaintStripe> Paint()
    {
        var stripes = new List<PaintStripe>();
        if (_spec.HasEdgeLines)
        {
            stripes.AddRange(
                new(MarkingType.Solid, Built, RightEdge, EdgeLineWidth),
                new(MarkingType.Solid, Built, _ => LeftEdge, EdgeLineWidth));
        }

        foreach (var line in Enumerable.Range(1, _spec.HasLaneLines ? _spec.Lanes - 1 : 0))
        {
            var offset = -LeftEdge + line * _spec.LaneWidth;
            var solid = _spec.NoOvertaking ?? new(Built.End, Built.End);
            stripes.AddRange(Dashed(new(Built.Start, solid.Start), offset, _spec.Dashes, LaneLineWidth));
            stripes.AddRange(Dashed(new(solid.End, Built.End), offset, _spec.Dashes, LaneLineWidth));
            double[] sides = solid.Length == 0 ? [] : _spec.HasDoubleLines ? [-LaneLineWidth, LaneLineWidth] : [0];
            stripes.AddRange(sides.Select(side => new PaintStripe(MarkingType.Solid, solid, _ => offset + side, LaneLineWidth)));
        }

        if (_spec.ExtraLane is { } extra)
        {
            stripes.AddRange(Dashed(extra.Intersect(Built), -LeftEdge, (1.5, 1.5), 0.25));
        }

        var lane = LaneCentre(0);
        foreach (var station in _spec.Arrows)
        {
            stripes.Add(new(MarkingType.Other, new(station, station + 3.5), _ => lane, 0.15));
            stripes.AddRange(Enumerable.Range(0, 6).Select(i =>
                new PaintStripe(MarkingType.Other, new(station + 3.5 + i / 4.0, station + 3.75 + i / 4.0), _ => lane, 0.6 - i / 10.0)));
        }

        return stripes.Concat(
            _spec.StopLines.Select(station => new PaintStripe(
                MarkingType.Other,
                new(station, station + 0.45),
                _ => lane,
                _spec.LaneWidth - 0.6)));
    }
}
