using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Raw;

/// <summary>One main plane's two chords, and the members between them, each by where along the bridge it meets the two.</summary>
internal sealed record Web(ChordLine Bottom, ChordLine Top, List<(double Foot, double Head)> Members)
{
    // Metres: the shallowest truss; how far a chord runs on beyond its last clear stretch; the step of the search; and beside a member.
    private const double Shallowest = 0.9, RunOn = 2.5, Step = 0.1, Flank = 0.55;

    // Run over rise of the flattest diagonal, and the share of a member that must have points.
    private const double Flattest = 2, LeastFilled = 0.8;

    private const int Samples = 24, Candidates = 4;

    public Vec2 Foot((double Foot, double Head) member) => Bottom.At(member.Foot);

    public Vec2 Head((double Foot, double Head) member) => Top.At(member.Head);

    /// <summary>A handrail or a kerb looks like a chord too, so the pair with the most members between them is taken.</summary>
    public static Web? In(Elevation elevation)
    {
        var lines = ChordLine.In(elevation).Take(Candidates).ToList();
        return (
            from bottom in lines
            from top in lines
            let shared = bottom.Along.Intersect(top.Along)
            where shared.Length > 2 * Shallowest && top.At(shared.Middle).Y - bottom.At(shared.Middle).Y > Shallowest
            select Between(elevation, new(bottom, top, [])))
            .MaxBy(web => web.Members.Sum(member => (web.Head(member) - web.Foot(member)).Length));
    }

    /// <summary>Every line from chord to chord is tried. The fullest are taken first, and explain the points that they cover.</summary>
    private static Web Between(Elevation elevation, Web web)
    {
        var shares = new Interval(0.13, 0.87).Steps(0.74 / (Samples - 1));
        Vec2 At((double Foot, double Head) line, double share) => web.Foot(line) + (web.Head(line) - web.Foot(line)) * share;
        double Filled((double Foot, double Head) line, double aside = 0, double giveUp = 1)
        {
            var (foot, course, missed) = (web.Foot(line), web.Head(line) - web.Foot(line), 0);
            foot += course.Unit.Left * aside;
            for (var i = 0; i < shares.Length && missed <= giveUp * shares.Length; i++)
            {
                missed += elevation.IsFilled(foot + course * shares[i]) ? 0 : 1;
            }

            return 1 - (double)missed / shares.Length;
        }

        var lines =
            from foot in web.Bottom.Along.Widened(RunOn).Steps(Step)
            let depth = web.Top.At(Math.Clamp(foot, web.Top.Along.Start, web.Top.Along.End)).Y - web.Bottom.At(foot).Y
            where depth > 0
            from head in new Interval(foot - Flattest * depth, foot + Flattest * depth).Steps(Step)
            let line = (Foot: foot, Head: head)
            where web.Top.Along.Widened(RunOn).Contains(head) && Filled(line, giveUp: 1 - LeastFilled) >= LeastFilled
            where web.Head(line).Y - web.Foot(line).Y > Shallowest && Math.Min(Filled(line, -Flank), Filled(line, Flank)) < 0.5

            // Of the lines within one member, that along its middle stays filled furthest to both sides.
            orderby new[] { 0, 0.04, 0.08, 0.13, 0.2 }.Sum(aside => Math.Min(Filled(line, -aside), Filled(line, aside))) descending
            select line;
        foreach (var line in lines)
        {
            var near = web.Members.FindAll(member =>
                    Math.Abs(member.Foot + member.Head - line.Foot - line.Head) < 2 * Flattest * (web.Head(line) - web.Foot(line)).Length)
                .ConvertAll(member => new[] { web.Foot(member).WithZ(0), web.Head(member).WithZ(0) });
            if (2 * shares.Count(share => near.Exists(member => Polyline.DistanceInPlan(member, At(line, share)) < 0.6 * Flank)) < Samples)
            {
                web.Members.Add(line);
            }
        }

        return web;
    }
}
