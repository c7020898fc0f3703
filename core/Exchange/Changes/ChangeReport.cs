using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Exchange.Reports;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Changes;

/// <summary>Changes as a plan with numbered pins and a table; and as a page of its own, with each drawn before and after.</summary>
internal sealed class ChangeReport(Page page, AssetModel model, IReadOnlyList<Change> changes)
{
    private const int MostDrawn = 100;

    public static void WriteDiff(Stream stream, Revision before, Revision after, IReadOnlyList<Change> changes)
    {
        using var page = new Page(stream);
        page.Begin($"{after.Asset}, revision {before.Number} to {after.Number}");
        page.Write(
            $"""
            <h1>{after.Asset}</h1><p class="note">From revision {before.Number} of {before.Date:O} to revision {after.Number} of
            {after.Date:O}: {Wording.Count(changes.Count, "change")}.</p>
            """);
        var report = new ChangeReport(page, after.Model, changes);
        report.Overview();
        report.Details(before.Model);
    }

    /// <param name="covered">The stations that a survey has updated.</param>
    public void Overview(Interval? covered = null)
    {
        var alignment = model.Axis.Alignment;
        List<Vec2> Along(Interval stations) =>
            [.. stations.Steps(Math.Max(1, alignment.Length / 2000)).Select(at => alignment.PlanAt(at, 0))];
        var whole = Along(alignment.Stations);
        var view = new PlanView(
            [.. whole, .. changes.Select(each => each.Place.Plan)],
            (whole[^1] - whole[0]).Unit,
            alignment.Length / 20,
            1200,
            320);
        page.Write($"""<svg class="overview" viewBox="0 0 {view.Width} {view.Height}" role="img" aria-label="Where the changes lie">""");
        page.Line("band", whole.Select(view.Pixel));
        page.Line("line", Along(covered ?? alignment.Stations).Select(view.Pixel));
        foreach (var (i, change) in changes.Index().Take(MostDrawn))
        {
            var (x, y) = view.Pixel(change.Place.Plan);
            page.Write($"""<g class="pin"><circle cx="{x:F0}" cy="{y:F0}" r="7"/><text x="{x + 9:F0}" y="{y - 8:F0}">{i + 1}</text></g>""");
        }

        page.Write($"</svg>");
        page.Key(covered is null ? [] : [("line", "surveyed again"), ("band", "as before")]);
        if (changes.Count > 0)
        {
            page.Table(
                ["", "Stations", "Change", "Object"],
                changes.Select((c, i) => new[] { $"{i + 1}", c.Where(model.Chainage), c.Text(), c.Object }));
        }
    }

    /// <summary>What runs along or stands up, as lines on the map.</summary>
    private static IEnumerable<Vec3[]> Lines(IFinding finding) => finding switch
    {
        Assets.Roads.Sign sign =>
        [
            .. sign.Plates.Select(plate => plate.Outline().Append(plate.Outline()[0])
                .Select(at => plate.Centre + (Vec2.FromAngle(plate.Facing).Left * at.X).WithZ(at.Y)).ToArray()),
            [sign.Foot, sign.Plates[0].Centre],
        ],
        Assets.Roads.LampPost { Pole: var pole } => [[pole.Foot, pole.Foot + Vec3.Up * pole.Height]],
        Assets.Railways.Mast { Pole: var pole } => [[pole.Foot, pole.Foot + Vec3.Up * pole.Height]],
        Assets.Bridges.Element element => element.Mesh.Triangles().Take(2000).Select(t => new[] { t.A, t.B, t.C, t.A }),
        _ => [[.. finding.Trace()]],
    };

    private static IEnumerable<Vec3[]> Lines(Assets.Inspections.Sighting sighting) =>
        sighting.Lines.Concat(sighting.Shape?.Triangles().Select(t => new[] { t.A, t.B, t.C }) ?? []);

    private void Details(AssetModel before)
    {
        page.Write($"<h2>Before and after</h2>");
        page.Key(("was", "before"), ("line", "after"));
        foreach (var (i, change) in changes.Index().Take(MostDrawn))
        {
            page.Write($"""<figure class="change"><figcaption>{i + 1}. {change.Where(model.Chainage)}: {change.Text()}</figcaption>""");
            var runsAlong = change.Kind is "guardrail" or "marking" or "track";
            var (lines, note) = runsAlong ? Chart(before, change) : Drawing(before, change);
            Draw(lines, isToScale: !runsAlong);
            page.Write($"<figcaption>{note}</figcaption></figure>\n");
        }
    }

    /// <summary>The object, seen from ahead and a little aside.</summary>
    private (List<(string Style, Vec2[] Line)>, string) Drawing(AssetModel before, Change change)
    {
        var right = Vec2.FromAngle(model.Axis.Alignment.DirectionAt(change.Stations.Middle) + 0.6).Left * -1;
        Vec2 Seen(Vec3 point) => new(right.Dot((point - change.Place).Plan), point.Z - change.Place.Z);
        IEnumerable<(string, Vec2[])> Of(string style, AssetModel state) =>
            state.Findings().Where(each => each.Id == change.Object).SelectMany(Lines)
                .Concat(state.Damage.Present().Where(each => each.Id == change.Object).SelectMany(each => Lines(each.Latest())))
                .Select(line => (style, Array.ConvertAll(line, Seen)));
        return ([.. Of("was", before), .. Of("line", model)], change.Object);
    }

    /// <summary>What has changed, by station.</summary>
    private (List<(string Style, Vec2[] Line)>, string) Chart(AssetModel before, Change change)
    {
        var (around, alignment) = (change.Stations.Widened(10), model.Axis.Alignment);
        var offset = alignment.Locate(change.Place.Plan, change.Stations.Middle).Offset;
        double Value(Knot knot, StationOffset place, bool isUp) => (change.Type, knot.Section) switch
        {
            (ChangeType.Faded, double share) => share * 100,
            (ChangeType.Gauge, Assets.Railways.TrackSection section) => section.Gauge * 1000,
            (ChangeType.Cant, Assets.Railways.TrackSection section) => section.Cant() * 1000,
            _ => (isUp ? knot.Point.Z - model.Axis.PointAt(place.Station).Z : place.Offset) * 1000,
        };
        List<(string Style, Vec2[] Line)> Of(bool isUp) =>
        [
            .. from state in new[] { (Style: "was", Model: before), (Style: "line", Model: model) }
            from strand in change.Kind switch
            {
                "track" => state.Model.Railway.Tracks.Select(Strand.Of),
                "guardrail" => state.Model.Road.Roadside.Guardrails.Select(Strand.Of),
                _ => state.Model.Road.Markings.Where(each => each.Points.Any(IsNear)).Select(each => Strand.Of(each, state.Model.Axis)),
            }
            select (state.Style, (
                from knot in strand.Knots
                where IsNear(knot.Point)
                let place = alignment.Locate(knot.Point.Plan, change.Stations.Middle)
                where around.Contains(place.Station) && Math.Abs(place.Offset - offset) < 1
                select new Vec2(place.Station, Value(knot, place, isUp))).ToArray()),
        ];
        bool IsNear(Vec3 point) => (point - change.Place).Plan.Length < around.Length;
        static double Spread(List<(string, Vec2[] Line)> lines) =>
            Box.Around(lines.SelectMany(each => each.Line).Select(at => at.WithZ(0))).Size.Y;
        var isUp = change.Type == ChangeType.Moved && Spread(Of(true)) > Spread(Of(false));
        var what = change.Type switch
        {
            ChangeType.Faded => "paint left, %",
            ChangeType.Gauge or ChangeType.Cant => $"{Wording.Word(change.Type)}, mm",
            _ => isUp ? "height over the alignment, mm" : "offset, mm",
        };
        return (Of(isUp), $"{change.Object}: {what}, over {around.Length:F0} m");
    }

    private void Draw(List<(string Style, Vec2[] Line)> lines, bool isToScale)
    {
        const double Width = 360, Height = 150, Edge = 44;
        var box = Box.Around(lines.SelectMany(each => each.Line).Select(at => at.WithZ(0)).DefaultIfEmpty());
        var scale = new Vec2((Width - Edge - 6) / Math.Max(box.Size.X, 0.1), (Height - 20) / Math.Max(box.Size.Y, isToScale ? 0.1 : 20));
        scale = isToScale ? new Vec2(1, 1) * Math.Min(scale.X, scale.Y) : scale;
        Vec2 Pixel(Vec2 at) => new((Width + Edge) / 2 + (at.X - box.Centre.X) * scale.X, Height / 2 - (at.Y - box.Centre.Y) * scale.Y);
        page.Write($"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-label="Before and after">""");
        lines.ForEach(each => page.Line(each.Style, each.Line.Select(Pixel)));
        foreach (var value in isToScale ? [] : new[] { box.Min.Y, box.Max.Y }.DistinctBy(y => Math.Round(Pixel(new(0, y)).Y / 14)))
        {
            page.Label(new(Edge - 4, Pixel(new(0, value)).Y + 4), $"{Math.Round(value) + 0.0}", "end");
        }

        page.Write($"</svg>");
    }
}
