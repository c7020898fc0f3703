using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>A road's guardrails and signs after a new survey. What damage has bent, the finders pass over, so it is sought in the points.</summary>
internal sealed class RoadsideUpdate(Update update)
{
    // Metres: the furthest that a beam is pushed or a plate leans, and what counts as either.
    private const double Furthest = 0.9, Displaced = 0.1;

    // Half the piece of a beam that a knot stands for: along, across and up. Its middle is that far under the top.
    private static readonly Vec3 Beam = new(0.45, 0.15, 0.12);

    public List<Guardrail> Guardrails()
    {
        var (old, recent) = (update.Old.Road.Roadside.Guardrails, update.Recent.Road.Roadside.Guardrails);
        var strands = update.Splice.Of(old.Select(Strand.Of).ToList(), [.. recent.Select(Strand.Of)], Furthest, Remaining);
        var known = new Strands(old.Select(Strand.Of));
        update.Unveiled.AddRange(strands.SelectMany(strand => strand.Knots)
            .Where(knot => known.At(knot, Furthest) is null && !update.WasClear(knot.Point - Vec3.Up * Beam.Z, Beam))
            .Select(knot => knot.Point));
        var posts = old.SelectMany(rail => rail.Posts).Where(post => !update.Covers(post.Place.Station))
            .Concat(recent.SelectMany(rail => rail.Posts).Where(post => update.Covers(post.Place.Station)))
            .ToLookup(post => strands.Find(strand => post.Place.Station >= strand.Knots[0].Station && post.Place.Station <= strand.Knots[^1].Station
                && Math.Abs(strand.Knots.MinBy(knot => Math.Abs(knot.Station - post.Place.Station))!.Offset - post.Place.Offset) < Furthest));
        return strands.ConvertAll(strand => (Guardrail)strand.Owner with
        {
            Sections = [.. strand.Evenly().Select(at => new GuardrailSection(at.Station, at.Offset, at.Point, ((GuardrailSection)at.Nearer.Section).Height))],
            Inferred = strand.Unseen(),
            Posts = [.. posts[strand].OrderBy(post => post.Place.Station)],
        });
    }

    public List<Sign> Signs()
    {
        var found = update.Recent.Road.Roadside.Signs.ToList();
        foreach (var sign in update.Old.Road.Roadside.Signs.Where(sign => update.Covers(sign.Place.Station)))
        {
            var same = found.Where(each => (each.Plates[0].Centre - sign.Plates[0].Centre).Length < Furthest).MinBy(each => (each.Foot - sign.Foot).Length);
            if ((same is null || (same.Plates[0].Centre - sign.Plates[0].Centre).Plan.Length > Displaced) && Leaning(sign) is { } leaning)
            {
                found.RemoveAll(each => ReferenceEquals(each, same));
                found.Add(leaning);
            }
        }

        return update.Standing(
            model => model.Road.Roadside.Signs,
            sign => sign.Plates.MaxBy(plate => plate.Width * plate.Height) is var plate ? (plate!.Centre, new(0.4, 0.4, plate.Height / 2)) : default,
            found);
    }

    /// <summary>Where the beam now is, if a thin line of points runs along at its height; or else the knot, unless its place is clear.</summary>
    private Knot? Remaining(Knot knot)
    {
        var middle = update.AsScanned(knot.Point, knot.Station) - Vec3.Up * Beam.Z;
        var near = update.Now.Around(middle, Beam with { Y = Furthest }).ConvertAll(each => each.Away);
        var aside = near.Select(away => away.Y).Median();
        var on = near.FindAll(away => Math.Abs(away.Y - aside) < Beam.Y);
        if (on.Count >= 6 && on.Count > 0.9 * near.Count && Box.Around(on).Size.X > Beam.X)
        {
            var moved = Math.Abs(aside) > Displaced ? update.Now.OnMap(middle, new(0, aside)) : default;
            var offset = update.Old.Axis.Alignment.Locate((knot.Point + moved).Plan, knot.Station).Offset;
            return knot with { Point = knot.Point + moved, Offset = offset, IsSeen = true };
        }

        // Its posts may still stand.
        var isPost = near.Count > 0 && Box.Around(near).Size is { X: < 0.25, Y: < 0.25 };
        var beside = middle + update.Now.OnMap(middle, new(isPost ? near[0].X - Math.CopySign(Beam.X, near[0].X) : 0, 0));
        return update.Now.Look(beside, isPost ? Beam with { X = 0.15 } : Beam) == Sight.Clear ? null : knot;
    }

    /// <summary>The sign with its plates where a pole through its old foot now carries them; null if no pole leans there.</summary>
    private Sign? Leaning(Sign sign)
    {
        var (foot, height) = (update.AsScanned(sign.Foot, sign.Place.Station), sign.MountingHeight(sign.Plates[0]));
        var pole = update.Now.Around(foot + Vec3.Up * (0.6 * height), new(Furthest, Furthest, 0.4 * height - 0.1))
            .Select(each => each.Away + Vec3.Up * (0.6 * height))
            .ToList();
        List<Vec3> On(Vec2 slope) => pole.FindAll(at => (at.Plan - slope * at.Z).Length < 0.08);
        static int Rungs(List<Vec3> points) => points.DistinctBy(at => (int)(at.Z * 10)).Count();
        var on = pole.Where((_, i) => i % (pole.Count / 100 + 1) == 0).Select(at => On(at.Plan / at.Z)).MaxBy(Rungs) ?? [];
        if (sign.Poles.Count != 1 || Rungs(on) < Math.Max(4, Rungs(On(default)) + 2) || Box.Around(on).Size.Z < height / 3)
        {
            return null;
        }

        var lean = on.Aggregate(default(Vec2), (sum, at) => sum + at.Plan * at.Z) / on.Sum(at => at.Z * at.Z);
        var onMap = update.Now.OnMap(foot, lean);
        var plates = sign.Plates.Select(plate =>
            plate with { Centre = plate.Centre + (onMap - sign.Lean.WithZ(0)) * (plate.Centre.Z - sign.Foot.Z) }).ToList();
        return update.Now.Look(update.AsScanned(plates[0].Centre, sign.Place.Station), new(0.3, 0.3, 0.2)) == Sight.Occupied
            ? sign with { Plates = plates, Lean = onMap.Plan }
            : null;
    }
}
