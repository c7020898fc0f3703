using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>report.html for a truss: its members, and how it carries its loads.</summary>
internal sealed class TrussReport(Page page, AssetModel model, Frame frame)
{
    private const int Width = 1200, Tallest = 330, Listed = 12;

    // Pixels by which the node that moves furthest is drawn moved.
    private const double Exaggerated = 40;

    // X is along the bridge, Y to its left and Z up.
    private static readonly (string Title, Func<Vec3, Vec2> Project, Func<Vec3, Vec3, bool> Shows)[] Views =
    [
        ("Right plane, from the right", point => new(point.X, point.Z), (a, b) => a.Y < 0 && b.Y < 0),
        ("Left plane, from the right", point => new(point.X, point.Z), (a, b) => a.Y > 0 && b.Y > 0),
        ("From above", point => point.Plan, (_, _) => true),
    ];

    /// <summary>Under its own weight.</summary>
    public static void Write(Stream stream, Revision revision, IntensityBackdrop? _, Func<Attachment, byte[]?>? attachments = null) =>
        Write(stream, revision, Loads.OwnWeight, attachments);

    public static void Write(Stream stream, Revision revision, Loads loads, Func<Attachment, byte[]?>? attachments = null)
    {
        using var page = new Page(stream);
        var (report, truss) = (new AssetReport(page, revision), revision.Model.Truss);
        var own = new TrussReport(page, revision.Model, Frame.Of(revision.Model, loads));
        report.Heading(
            ("Pattern", truss.Pattern),
            ("Length", $"{revision.Model.Axis.Alignment.Length:N1} m"),
            ("Members, joints", $"{truss.Members.Count}, {truss.Nodes.Length}"),
            ("Inferred", $"{truss.Members.Count(member => member.Source == Source.Inferred)}"),
            ("Absent, bent", $"{truss.Absent.Count}, {truss.Members.Count(member => member.Bow is not null)}"));
        report.Condition(_ => null, attachments);
        if (truss.Members.Count > 0)
        {
            own.Members();
            own.Screening();
            report.Inventory(("supports", "Supports"), ("members", "Members"));
        }
    }

    private static string StyleOf(Member member) =>
        member.Bow is not null ? "beyond" : member.Source == Source.Inferred ? "inferred" : $"series-{(int)member.Role}";

    private void Members()
    {
        page.Write($"<h2>Members and joints</h2>");
        foreach (var (title, project, shows) in Views)
        {
            Draw(title, project, pixel =>
            {
                var beams = frame.Beams.Where(beam => shows(frame.Nodes[beam.From], frame.Nodes[beam.To])).ToList();
                beams.ForEach(beam => page.Line(StyleOf(beam.Member), [pixel(frame.Nodes[beam.From]), pixel(frame.Nodes[beam.To])]));
                foreach (var absent in model.Truss.Absent)
                {
                    var (start, end) = (frame.OnMap.Local(absent.Start), frame.OnMap.Local(absent.End));
                    page.Line("limit", shows(start, end) ? [pixel(start), pixel(end)] : []);
                }

                foreach (var node in beams.SelectMany(beam => new[] { beam.From, beam.To }).Distinct().Where(_ => title != Views[^1].Title))
                {
                    var (at, isHeld) = (pixel(frame.Nodes[node]), frame.Supports.Any(support => support.Node == node));
                    page.Label(at + new Vec2(5, -5), $"{node}", "start");
                    page.Line("band", isHeld ? [at, at + new Vec2(-8, 13), at + new Vec2(8, 13), at] : []);
                }
            });
        }

        page.Key([
            .. Enum.GetValues<MemberRole>().Select(role => ($"series-{(int)role}", Wording.Word(role))),
            ("inferred", "inferred"),
            ("beyond", "bent"),
            ("limit", "absent"),
        ]);
    }

    private void Screening()
    {
        var weight = frame.Loads.SelfWeight ? "its own weight" : "no weight of its own";
        var loads = $"{weight} and {Wording.Count(frame.Loads.AtNodes.Count, "load")} on joints";
        page.Write(
            $"""
            <h2>Structural screening</h2><p class="note">A linear frame with rigid joints under {loads}. Thicknesses and steel are assumed;
            the deck, buckling, fatigue and the joints themselves are left out. This is a screening, not a code check.</p>
            """);
        try
        {
            Results(FrameSolver.Solve(frame));
        }
        catch (MechanismException fault)
        {
            page.Write($"<p>It cannot be solved: {fault.Message}.</p>");
        }
    }

    private void Results(Analysis analysis)
    {
        var (furthest, greatest) = (analysis.Displacements[analysis.Furthest].Length, analysis.Beams.Max(beam => Math.Abs(beam.Axial)));
        var stress = analysis.Beams.Max(beam => beam.Stress);
        page.Write(
            $"""
            <p>{analysis.Mass / 1000:N1} t of steel. Node {analysis.Furthest} moves furthest, by {furthest * 1000:F1} mm.
            The greatest axial force is {greatest / 1000:N0} kN, and the greatest stress {stress / 1e6:F0} MPa.</p>
            """);
        var scale = furthest > 0 ? Exaggerated / Width * model.Axis.Alignment.Length / furthest : 0;
        foreach (var (title, project, shows) in Views[..2])
        {
            Draw($"{title}: axial forces, and the deflection {scale:N0} times over", project, pixel =>
            {
                var shown = analysis.Beams.Where(each => shows(frame.Nodes[each.Beam.From], frame.Nodes[each.Beam.To]));
                foreach (var (beam, axial, _, _) in shown)
                {
                    int[] ends = [beam.From, beam.To];
                    page.Line("band", ends.Select(node => pixel(frame.Nodes[node] + analysis.Displacements[node] * scale)));
                    page.Line(
                        $"{(axial > 0 ? "line" : "arc")} force-{(int)(3.99 * Math.Abs(axial) / Math.Max(1, greatest))}",
                        ends.Select(node => pixel(frame.Nodes[node])));
                }
            });
        }

        page.Key(("line", "tension"), ("arc", "compression"), ("band", "deflected"));
        page.Write($"<h3>The members that are stressed most</h3>");
        page.Table(
            ["Member", "Role", "Nodes", "Section", "Axial force, kN", "Moment, kNm", "Stress, MPa"],
            analysis.Beams.OrderByDescending(each => each.Stress).DistinctBy(each => each.Beam.Member.Id).Take(Listed).Select(each => new[]
            {
                each.Beam.Member.Title(), Wording.Word(each.Beam.Member.Role), $"{each.Beam.From} to {each.Beam.To}", each.Beam.Label(),
                $"{each.Axial / 1000:N0}", $"{each.Moment / 1000:N1}", $"{each.Stress / 1e6:F0}",
            }));
        page.Write($"<h3>Reactions, kN</h3>");
        page.Table(
            ["Node", "Along", "To the left", "Up"],
            frame.Supports.Zip(analysis.Reactions, (support, force) =>
                new[] { force.X, force.Y, force.Z }.Select(part => $"{Math.Round(part / 1000) + 0.0:N0}").Prepend($"{support.Node}")));
    }

    private void Draw(string title, Func<Vec3, Vec2> project, Action<Func<Vec3, Vec2>> draw)
    {
        var view = new PlanView(
            [.. frame.Nodes.Select(project)],
            new(1, 0),
            model.Axis.Alignment.Length * 1.2 * Exaggerated / Width,
            Width,
            Tallest);
        page.Write($"""<h3>{title}</h3><svg viewBox="0 0 {view.Width} {view.Height}" role="img" aria-label="{title}">""");
        draw(point => view.Pixel(project(point)));
        page.Write($"</svg>\n");
    }
}
