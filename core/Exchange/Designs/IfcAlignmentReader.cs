using InfraTwin.Assets;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Designs;

/// <summary>The alignments of an IFC 4.3 file, from their layouts, which files get right more often than their curves.</summary>
internal sealed class IfcAlignmentReader(StepModel model)
{
    private readonly ModelSpace _space = new(model);

    public IEnumerable<(string Name, Func<Design> Read)> Alignments =>
        from alignment in model.All("IfcAlignment")
        where Segments(alignment, "IfcAlignmentHorizontal").Any()
        let name = alignment.Text("Name") is { Length: > 0 } given ? given : $"#{alignment.Id}"
        select (name, (Func<Design>)(() => Read(name, alignment)));

    private static IEnumerable<StepInstance> Nested(StepInstance parent) =>
        parent.UsedBy("IfcRelNests", "RelatingObject").SelectMany(relation => relation.Refs("RelatedObjects"));

    /// <summary>Where a horizontal layout is shared, the vertical one belongs to a child.</summary>
    private static IEnumerable<StepInstance> Segments(StepInstance alignment, string layout) =>
        alignment.UsedBy("IfcRelAggregates", "RelatingObject").SelectMany(relation => relation.Refs("RelatedObjects")).Prepend(alignment)
            .SelectMany(Nested).Where(part => part.IsA(layout)).Take(1)
            .SelectMany(Nested).Select(segment => segment.Ref("DesignParameters")).OfType<StepInstance>();

    private static double Needed(StepInstance instance, string attribute) =>
        instance.Number(attribute) ?? throw new InvalidDataException($"{instance} lacks its {attribute}");

    private static Vec3 Vector(double[]? values) =>
        new(values?.ElementAtOrDefault(0) ?? 0, values?.ElementAtOrDefault(1) ?? 0, values?.ElementAtOrDefault(2) ?? 0);

    private Design Read(string name, StepInstance alignment)
    {
        var (shift, turn, scale) = ToMap(alignment);
        var plan = new PlanBuilder();
        foreach (var segment in Segments(alignment, "IfcAlignmentHorizontal"))
        {
            double Curvature(string attribute) => Needed(segment, attribute) is not 0 and var radius ? 1 / (radius * scale) : 0;
            var start = Vector(segment.Ref("StartPoint")?.Numbers("Coordinates")).Plan * scale;
            var type = segment.Text("PredefinedType") ?? "";
            var from = type == "LINE" ? 0 : Curvature("StartRadiusOfCurvature");
            plan.Add(
                new(
                    shift.Plan + start.Turned(turn),
                    Needed(segment, "StartDirection") * _space.Angle + turn,
                    Needed(segment, "SegmentLength") * scale,
                    from,
                    type is "LINE" or "CIRCULARARC" ? from : Curvature("EndRadiusOfCurvature")),
                PlanBuilder.Spiral(type));
        }

        var vertical = Segments(alignment, "IfcAlignmentVertical").Where(segment => Needed(segment, "HorizontalLength") > 0).ToList();
        var rise = _space.ToMap.Z.Z * _space.Unit;
        var points = vertical.SelectMany(segment => InProfile(segment, segment == vertical[^1]))
            .Select(p => new Pvi(p.Station * scale, p.Height * rise + shift.Z, p.Before * scale, p.After * scale, p.Radius * scale));
        return new(name, Profile.Over(plan.Segments, [.. points]), Stationing(alignment, scale), vertical.Count > 0, _space.Crs);
    }

    private static IEnumerable<Pvi> InProfile(StepInstance segment, bool isLast)
    {
        var (station, length) = (Needed(segment, "StartDistAlong"), Needed(segment, "HorizontalLength"));
        var height = Needed(segment, "StartHeight");
        var (type, from) = (segment.Text("PredefinedType"), Needed(segment, "StartGradient"));
        var to = type == "CONSTANTGRADIENT" ? from : Needed(segment, "EndGradient");
        var (a, b) = (Math.Atan(from), Math.Atan(to));
        var isCircle = type == "CIRCULARARC" && from != to;
        var before = isCircle ? length * Math.Cos(a) / (Math.Cos(a) + Math.Cos(b)) : length / 2;
        var meet = new Pvi(station + before, height + from * before, before, before, isCircle ? length / (Math.Sin(b) - Math.Sin(a)) : 0);
        if (type == "CLOTHOID")
        {
            throw new InvalidDataException("its profile has a clothoid, which is not supported");
        }

        yield return new(station, height);
        if (from != to)
        {
            yield return meet;
        }

        if (isLast)
        {
            yield return new(station + length, meet.Height + to * (length - before));
        }
    }

    /// <summary>The alignment's placements and then the map conversion, as a shift in metres, a turn and metres a unit.</summary>
    private (Vec3 Shift, double Turn, double Scale) ToMap(StepInstance alignment)
    {
        var (shift, turn, depth) = (default(Vec3), 0.0, 0);
        for (
            var placement = alignment.Ref("ObjectPlacement");
            placement is not null && depth++ < 100;
            placement = placement.Ref("PlacementRelTo"))
        {
            var axes = placement.Ref("RelativePlacement");
            var angle = Vector(axes?.Ref("RefDirection")?.Numbers("DirectionRatios")).Plan.Angle;
            (shift, turn) = (Vector(axes?.Ref("Location")?.Numbers("Coordinates")) + shift.Plan.Turned(angle).WithZ(shift.Z), turn + angle);
        }

        return (_space.ToMap.Point(shift * _space.Unit), turn + _space.ToMap.X.Plan.Angle, _space.ToMap.X.Length * _space.Unit);
    }

    private Chainage Stationing(StepInstance alignment, double scale)
    {
        var marks = (
            from referent in Nested(alignment)
            from set in referent.UsedBy("IfcRelDefinesByProperties", "RelatedObjects").SelectMany(r => r.Refs("RelatingPropertyDefinition"))
            where set.Text("Name") == "Pset_Stationing"
            let values = set.Refs("HasProperties").ToLookup(property => property.Text("Name"), property => property["NominalValue"])
            let station = StepInstance.NumberOf(values["Station"].FirstOrDefault())
            let distance = referent.Ref("ObjectPlacement")?.Ref("RelativePlacement")?.Ref("Location")?.Number("DistanceAlong") ?? 0
            where station is not null
            orderby distance
            select (
                At: new Vec2(distance * scale, station.Value * _space.Unit),
                Falls: StepInstance.Bare(values["HasIncreasingStation"].FirstOrDefault()) is false)
        ).ToList();
        return marks is not [var (first, falls), ..] ? Chainage.From(0)
            : falls ? Chainage.From(first.Y + first.X, -1)
            : Chainage.WithBreaks(first.Y - first.X, marks.Select(mark => mark.At));
    }
}
