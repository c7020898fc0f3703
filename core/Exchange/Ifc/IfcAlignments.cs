using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Exchange.Ifc;

/// <summary>How to write a segment's design parameters, and the curve segment that draws it.</summary>
internal sealed record LayoutSegment(Func<StepRef> Design, StepRef Curve);

/// <summary>A corridor's main alignment, with its layouts, curves and stationing, and the alignments that are offsets from it.</summary>
internal sealed class IfcAlignments
{
    // Metres by which an offset curve may stray from the measured one, to save most of its points.
    private const double OffsetTolerance = 0.005;

    private readonly IAlignmentFile _model;
    private readonly StepWriter _step;
    private readonly Alignment _alignment;
    private readonly StepRef _unitLine;
    private readonly StepRef _curve;

    public IfcAlignments(IAlignmentFile model, Axis axis, Chainage chainage, string name, double gauge)
    {
        (_model, _step, _alignment) = (model, model.Step, axis.Alignment);
        var east = _step.Add("IfcVector", _step.Add("IfcDirection", new Vec2(1, 0)), 1.0);
        _unitLine = _step.Add("IfcLine", model.Point(default(Vec2)), east);

        (var plan, var profile, var composite, _curve) = Draw(_alignment);
        var cant = axis.Cant is null ? null : new IfcCant(model, axis.Cant, gauge + Railway.HeadWidth, _unitLine);
        var footprint = model.Representation("FootPrint", "Curve2D", composite);
        var centre = model.Representation("Axis", "Curve3D", cant?.Curve(_curve) ?? _curve);
        Main = model.Add("IfcAlignment", "alignment", name, new()
        {
            ["ObjectPlacement"] = model.Placement,
            ["Representation"] = model.Shape(footprint, centre),
        });
        model.Relate(
            "IfcRelNests",
            Main,
            [
                Layout("IfcAlignmentHorizontal", "horizontal", plan, []),
                Layout("IfcAlignmentVertical", "vertical", profile, []),
                .. cant is null
                    ? []
                    : new[] { Layout("IfcAlignmentCant", "cant", cant.Segments, new() { ["RailHeadDistance"] = cant.Base }) },
            ]);
        model.Relate("IfcRelNests", Main, Referents(chainage), "/referents");
        model.Describe(Main, new PropertySet("InfraTwin_Fit",
        [
            .. Measure.Of(axis),
            ("PlanResidualRms", Measure.Length(axis.Plan.Rms)),
            ("PlanResidualMax", Measure.Length(axis.Plan.Max)),
            ("HeightResidualRms", Measure.Length(axis.Height.Rms)),
            ("HeightResidualMax", Measure.Length(axis.Height.Max)),
        ]));
    }

    public IfcObject Main { get; }

    /// <param name="key">See <see cref="IfcObject"/>.</param>
    /// <param name="name">For people.</param>
    /// <param name="places">X is the station, Y the offset to the left and Z the height on the map.</param>
    public IfcObject Offset(string key, string name, IReadOnlyList<Vec3> places)
    {
        // An offset curve is as long as its basis, so one that begins or ends on the way is offset from just that part of the axis.
        var stations = new Interval(places[0].X, places[^1].X).Intersect(_alignment.Stations);
        var isWhole = stations.Length > _alignment.Length - 1;
        var (basis, range) = isWhole ? (_curve, _alignment.Stations) : (Draw(_alignment.Part(stations)).Gradient, stations);
        double Along(double station) => Math.Floor(1000 * Math.Clamp(station - range.Start, 0, range.Length)) / 1000;

        var relative = places.Select(place => new Vec3(Along(place.X), place.Y, Math.Round(place.Z - _alignment.HeightAt(place.X), 4)));
        var points = Polyline.Simplified([.. relative.DistinctBy(place => place.X)], OffsetTolerance)
            .ConvertAll(place => _step.Add("IfcPointByDistanceExpression", Distance(place.X), place.Y, place.Z, null, basis));
        var curve = _model.Representation("Axis", "Curve3D", _step.Add("IfcOffsetCurveByDistances", basis, points));
        var values = new Values { ["ObjectPlacement"] = _model.Placement, ["Representation"] = _model.Shape(curve) };
        return _model.Add("IfcAlignment", key, name, values);
    }

    /// <summary>A linear placement at or next to a point. Its axes follow the curve, slope included.</summary>
    public IfcFrame Place(Vec3 point, double near)
    {
        var (position, origin, x, z) = Position(point, near);
        var fallback = _step.Add(
            "IfcAxis2Placement3D",
            _model.Point(origin - _model.Origin),
            _step.Add("IfcDirection", z),
            _step.Add("IfcDirection", x));
        return new(_step.Add("IfcLinearPlacement", _model.Placement, position, fallback), origin, x, z);
    }

    public StepRef Solid(Sweep sweep, StepRef profile)
    {
        var (stations, near) = (new SortedList<double, Vec3>(), sweep.Station);
        foreach (var (i, point) in sweep.Path.Index())
        {
            near = _alignment.Locate(point.Plan, near + (point - sweep.Path[Math.Max(0, i - 1)]).Length).Station;
            stations.TryAdd(OnCurve(near), point);
        }

        var positions = stations.Select(station => Position(station.Value, station.Key).Position).ToList();
        return _step.Add("IfcSectionedSolidHorizontal", _curve, positions.ConvertAll(_ => profile), positions);
    }

    private static Typed Distance(double metres) => new("IfcLengthMeasure", metres);

    /// <summary>The curves in plan and in profile. Each closes with a segment of no length.</summary>
    private (List<LayoutSegment> Plan, List<LayoutSegment> Profile, StepRef Composite, StepRef Gradient) Draw(Alignment alignment)
    {
        List<LayoutSegment> Segments(List<Piece> pieces) => [.. pieces.Select((piece, i) =>
        {
            // An imported design may have kinks.
            var transition = i + 1 == pieces.Count ? "DISCONTINUOUS"
                : Math.Abs(Math.Sin(pieces[i + 1].Direction - piece.EndDirection)) < 1e-8 ? "CONTSAMEGRADIENT"
                : "CONTINUOUS";
            var placement = _step.Add("IfcAxis2Placement2D", piece.Start, _step.Add("IfcDirection", Vec2.FromAngle(piece.Direction)));
            return new LayoutSegment(
                piece.Design,
                _step.Add("IfcCurveSegment", transition, placement, Distance(piece.From), Distance(piece.Length), piece.Parent));
        })];

        var (lastInPlan, lastInProfile) = (alignment.Horizontal[^1], alignment.Vertical[^1]);
        var plan = Segments([.. alignment.Horizontal.Append(lastInPlan.Then(0, 0, 0)).Select(InPlan)]);
        var profile = Segments([.. alignment.Vertical.Append(lastInProfile.Then(0, lastInProfile.EndGradient)).Select(InProfile)]);
        var composite = _step.Add("IfcCompositeCurve", plan.ConvertAll(drawn => drawn.Curve), false);
        return (plan, profile, composite, _step.Add("IfcGradientCurve", profile.ConvertAll(drawn => drawn.Curve), false, composite));
    }

    private IfcObject Layout(string type, string key, List<LayoutSegment> segments, Values values)
    {
        var layout = _model.Add(type, $"alignment/{key}", null, values);
        IfcObject Segment(LayoutSegment drawn, int i) => _model.Add("IfcAlignmentSegment", $"alignment/{key}/{i}", null, new()
        {
            ["ObjectPlacement"] = _model.Placement,
            ["Representation"] = _model.Shape(_model.Representation("Axis", "Segment", drawn.Curve)),
            ["DesignParameters"] = drawn.Design(),
        });
        _model.Relate("IfcRelNests", layout, segments.Select(Segment));
        return layout;
    }

    private Piece InPlan(HorizontalSegment segment)
    {
        var (k0, k1, length) = (segment.StartCurvature, segment.EndCurvature, segment.Length);
        var (type, parent, from, along) = segment.Type switch
        {
            HorizontalType.Line => ("LINE", _unitLine, 0, length),

            // A circle runs counter-clockwise, so a right turn goes back along it.
            HorizontalType.Arc => ("CIRCULARARC", _step.Add("IfcCircle", _model.PlanOrigin, Math.Abs(1 / k0)), 0, Math.Sign(k0) * length),

            // The constant's sign follows the change of curvature, and distance counts from where curvature is zero.
            _ => (
                "CLOTHOID",
                _step.Add("IfcClothoid", _model.PlanOrigin, Math.Sign(k1 - k0) * Math.Sqrt(length / Math.Abs(k1 - k0))),
                k0 * length / (k1 - k0),
                length),
        };
        var (start, direction) = (_model.Point(segment.Start - _model.Origin.Plan), Math.IEEERemainder(segment.Direction, Math.Tau));
        StepRef Design() => _step.Add(
            "IfcAlignmentHorizontalSegment", null, null, start, direction / _model.Angle, segment.StartRadius, segment.EndRadius, length,
            null, type);
        return new(Design, start, direction, segment.DirectionAt(length), parent, from, along);
    }

    private Piece InProfile(VerticalSegment segment)
    {
        var (g0, g1, height) = (segment.StartGradient, segment.EndGradient, segment.Height - _model.Origin.Z);
        StepRef Design() => _step.Add(
            "IfcAlignmentVerticalSegment", null, null, segment.Station, segment.Length, height, g0, g1,
            segment.IsParabola ? segment.Radius : null, segment.IsParabola ? "PARABOLICARC" : "CONSTANTGRADIENT");
        var parent = segment.IsParabola
            ? _step.Add("IfcPolynomialCurve", _model.PlanOrigin, new[] { 0, 1.0 }, new[] { height, g0, 0.5 / segment.Radius })
            : _unitLine;

        // The curve's length is measured along the slope, unlike the layout's.
        static double Integral(double g) => (g * Math.Sqrt(1 + g * g) + Math.Asinh(g)) / 2;
        var length = segment.IsParabola ? segment.Radius * (Integral(g1) - Integral(g0)) : segment.Length * Math.Sqrt(1 + g0 * g0);
        return new(Design, _model.Point(new Vec2(segment.Station, height)), Math.Atan(g0), Math.Atan(g1), parent, 0, length);
    }

    private double OnCurve(double station) => Math.Clamp(Math.Round(station, 3), 0, Math.Floor(_alignment.Length * 1000) / 1000);

    /// <summary>The vertical offset is square to the sloping tangent, not plumb.</summary>
    private (StepRef Position, Vec3 Origin, Vec3 X, Vec3 Z) Position(Vec3 point, double near)
    {
        var station = OnCurve(_alignment.Locate(point.Plan, near).Station);
        var (foot, along) = (_alignment.PointAt(station), Vec2.FromAngle(_alignment.DirectionAt(station)));
        var (x, y) = (along.WithZ(_alignment.GradientAt(station)).Unit, along.Left.WithZ(0));
        var (aside, up) = (Math.Round((point - foot).Dot(y), 3), Math.Round((point - foot).Dot(x.Cross(y)), 3));
        var expression = _step.Add("IfcPointByDistanceExpression", Distance(station), aside, up, null, _curve);
        return (_step.Add("IfcAxis2PlacementLinear", expression), foot + y * aside + x.Cross(y) * up, x, x.Cross(y));
    }

    /// <summary>The start, each break, and where stations that come from a design change their pace.</summary>
    private IEnumerable<IfcObject> Referents(Chainage chainage)
    {
        var breaks = chainage.Breaks().ToLookup(jump => jump.Distance, jump => Measure.Length(jump.Back));
        var distances = chainage.Knots[1..^1].Select(knot => knot.X).Where(at => at > 1 && at < _alignment.Length).Prepend(0).Distinct();
        return distances.Select((distance, i) =>
        {
            var referent = _model.Add(
                "IfcReferent",
                i == 0 ? "alignment/start" : $"alignment/station-{i}",
                Wording.Station(chainage.At(distance)),
                new() { ["ObjectPlacement"] = Place(_alignment.PointAt(distance), distance).Placement, ["PredefinedType"] = "STATION" });
            _model.Describe(referent, new PropertySet(
                "Pset_Stationing",
                ("IncomingStation", breaks[distance].FirstOrDefault()),
                ("Station", Measure.Length(chainage.At(distance))),
                ("HasIncreasingStation", Measure.Boolean(chainage.Rises()))));
            return referent;
        });
    }

    /// <summary>How to write a segment's design parameters, and the stretch of a parent curve that draws it.</summary>
    private sealed record Piece(
        Func<StepRef> Design, StepRef Start, double Direction, double EndDirection, StepRef Parent, double From, double Length);
}
