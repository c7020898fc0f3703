using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>Sorts piers and abutments into numbered lines of support, and gives every part its support or its span.</summary>
internal sealed class Supports
{
    // Metres. What stands closer than this along the bridge is one support.
    private const double ShortestSpan = 2.5;

    // Degrees.
    private const int GreatestSkew = 65;

    private readonly Structure _structure;

    /// <param name="structure">With its parts typed.</param>
    /// <param name="stationing">The model's axis, along which they are numbered.</param>
    public Supports(Structure structure, Alignment stationing)
    {
        _structure = structure;
        var standing = structure.Parts.FindAll(part => part.Type is ElementType.Pier or ElementType.PierCap or ElementType.Abutment);

        // Columns that nothing joins fall into the fewest and straightest rows when seen at the bridge's skew.
        var slant = Enumerable.Range(-GreatestSkew, 2 * GreatestSkew + 1).OrderBy(Math.Abs)
            .Select(degrees => Math.Tan(double.DegreesToRadians(degrees)))
            .MinBy(tangent => Rows(standing, tangent).Sum(row => 2 * ShortestSpan + Extent(row, tangent).Length));
        double StationOf(SupportLine line) => stationing.Locate(structure.Axis.PlanAt(line.Station, 0)).Station;
        var rows = Rows(standing, slant).Select(row => (Parts: row, Line: LineOf(row, Math.Atan(slant))))
            .OrderBy(row => StationOf(row.Line)).ToList();
        Local = [.. rows.Select((row, i) => row.Line with { Number = i + 1 })];
        Lines = [.. Local.Select(line => line with { Station = Math.Round(StationOf(line), 3), Skew = Math.Round(line.Skew, 4) })];
        foreach (var (i, row) in rows.Index())
        {
            row.Parts.ForEach(part => part.Support = i + 1);
        }

        structure.Parts.ForEach(Place);
        var alike = structure.Parts.Where(part => part.Type is ElementType.Girder or ElementType.Pier)
            .GroupBy(part => (part.Type, part.Span, part.Support));
        foreach (var parts in alike)
        {
            // Pieces in one line, as of a spliced girder or a pier cast in lifts, count once.
            var row = Flood.Runs(parts, part => -part.Box.Centre.Y, 0.3).ConvertAll(line => line[0]);
            foreach (var part in parts)
            {
                part.Row = row;
            }
        }
    }

    public IReadOnlyList<SupportLine> Lines { get; }

    /// <summary>The same, along the structure's own axis.</summary>
    private SupportLine[] Local { get; }

    public IReadOnlyList<Span> Spans(Vec3[] ground, IEnumerable<StatedClearance> stated)
    {
        var known =
            from clearance in stated
            let place = _structure.Axis.Locate(clearance.Middle)
            select (Span: SpanAt(new(place.Station, place.Offset)), clearance.Height);
        var least = Clearances(ground).Concat(known).Where(each => each.Span is not null)
            .AggregateBy(each => each.Span!.Value, double.PositiveInfinity, (lowest, each) => Math.Min(lowest, each.Height))
            .ToDictionary(span => span.Key, span => (double?)Math.Round(span.Value, 2));
        return
        [
            .. Local.Zip(Local.Skip(1), (first, next) =>
                new Span(first.Number, Math.Round(Math.Abs(next.Station - first.Station), 3), least.GetValueOrDefault(first.Number))),
        ];
    }

    /// <summary>How far a part's middle lies ahead of a support's line.</summary>
    public double Ahead(Part part, int? support) =>
        support is { } number ? Ahead(part.Box.Centre.Plan, Local[number - 1]) : part.Box.Centre.X;

    private static double Ahead(Vec2 place, SupportLine line) => place.X - place.Y * Math.Tan(line.Skew) - line.Station;

    private static Interval Extent(List<Part> row, double slant) =>
        Footprint.Extent([.. row.SelectMany(part => part.Local.Hull)], new(1, -slant));

    private static List<List<Part>> Rows(List<Part> standing, double slant) =>
        Flood.Runs(standing, part => Extent([part], slant).Middle, ShortestSpan);

    /// <summary>Through the middle of the seats, and along its broadest faces or, failing a wall or a cap, along its columns.</summary>
    private SupportLine LineOf(List<Part> row, double usualSkew)
    {
        var (axis, deck, widest) = (_structure.Axis, _structure.Deck, row.MaxBy(part => part.Box.Size.Y)!);
        var (right, left) = (row.MinBy(part => part.Box.Centre.Y)!, row.MaxBy(part => part.Box.Centre.Y)!);
        Vec2 Centre(Part part) => part.Element.Mesh.Bounds().Centre.Plan;
        var ahead = Vec2.FromAngle(axis.DirectionAt(widest.Box.Centre.X));

        // Only its front under the deck counts: an abutment's back and wings may turn other ways.
        var inward = ahead * (widest.Box.Centre.X < deck.Centre.X ? 1 : -1);
        var faces = widest.Samples(Math.Max(0.2, widest.Local.Length / 60))
            .Where(sample => sample.Normal.Plan.Dot(inward) > double.CosPi(GreatestSkew / 180.0)
                && Math.Abs(axis.Locate(sample.Point.Plan, widest.Box.Centre.X).Offset - deck.Centre.Y) < deck.Size.Y / 2)
            .Select(sample => Math.Atan(ahead.Cross(sample.Normal.Plan) / ahead.Dot(sample.Normal.Plan)))
            .ToList();
        var apart = left.Box.Centre.Y - right.Box.Centre.Y;
        var across = apart > Math.Max(1, widest.Box.Size.Y) ? (Centre(left) - Centre(right)).Unit
            : widest.Local.Length > 1.5 * widest.Local.Width && faces is not [] ? ahead.Turned(faces.Median()).Left
            : ahead.Turned(-usualSkew).Left;
        var seats =
            from upper in row.SelectMany(part => part.Carries).Distinct()
            where upper.Type is ElementType.Deck or ElementType.Girder or ElementType.Bearing
            from point in upper.Seats.Where(seat => row.Contains(seat.Lower)).SelectMany(seat => seat.Points)
            select point.Plan;
        var (through, station) = (Footprint.Extent([.. seats.DefaultIfEmpty(Centre(widest))], across.Left).Middle, widest.Box.Centre.X);
        for (var round = 0; round < 5; round++)
        {
            var step = (through - axis.PlanAt(station, 0).Dot(across.Left)) / Vec2.FromAngle(axis.DirectionAt(station)).Dot(across.Left);
            station += Math.Clamp(step, -deck.Size.Y - 1, deck.Size.Y + 1);
        }

        var skew = Math.Asin(Math.Clamp(across.Dot(Vec2.FromAngle(axis.DirectionAt(station))), -1, 1));
        return new(0, row.Exists(part => part.Type == ElementType.Abutment), station, skew);
    }

    /// <summary>The span that a place lies in, or a little beyond the ends of the bridge.</summary>
    private int? SpanAt(Vec2 place) => Local.Length < 2 ? null
        : Math.Abs(Ahead(place, Local[0])) < ShortestSpan ? 1
        : Math.Abs(Ahead(place, Local[^1])) < ShortestSpan ? Local.Length - 1
        : Local.Zip(Local.Skip(1)).FirstOrDefault(span => Ahead(place, span.First) * Ahead(place, span.Second) <= 0).First?.Number;

    private void Place(Part part)
    {
        if (part.IsSuperstructure)
        {
            // It may reach a little past its supports.
            var length = Math.Min(part.Local.Area / (part.Box.Size.Y + 1e-3), part.Box.Size.X);
            var inner = new Vec2(Math.Max(0, length / 2 - ShortestSpan), 0);
            var (first, last) = (SpanAt(part.Box.Centre.Plan - inner), SpanAt(part.Box.Centre.Plan + inner));
            part.Span = first == last ? first : null;
        }
        else if (part.Type != ElementType.Other)
        {
            part.Support ??= Local.MinBy(line => Math.Abs(Ahead(part.Box.Centre.Plan, line)))?.Number;
        }
    }

    /// <summary>Of points of the soffit, each over the nearest point of the ground.</summary>
    private IEnumerable<(int? Span, double Height)> Clearances(Vec3[] ground)
    {
        const double Reach = 4;
        static (long X, long Y) Cell(Vec3 point) => ((long)Math.Floor(point.X / Reach), (long)Math.Floor(point.Y / Reach));
        var cells = ground.ToLookup(Cell);
        return
            from part in _structure.Parts
            where part.IsSuperstructure && ground.Length > 0
            from point in part.Samples(0.5).Where(sample => sample.Normal.Z < -0.5).Select(sample => sample.Point)
            from under in Enumerable.Range(0, 9).SelectMany(i => cells[(Cell(point).X + i % 3 - 1, Cell(point).Y + i / 3 - 1)])
                .OrderBy(near => (near - point).Plan.Length)
                .Take(1)
            let place = _structure.Axis.Locate(point.Plan, part.Box.Centre.X)
            where under.Z < point.Z
            select (SpanAt(new(place.Station, place.Offset)), point.Z - under.Z);
    }
}
