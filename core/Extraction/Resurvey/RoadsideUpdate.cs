using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>
/// A road's guardrails and signs after a new survey. What damage has bent, the finders pass over, so it is sought in the points.
/// </summary>
internal sealed class RoadsideUpdate(Update update)
{
    // Metres: the furthest that a beam is pushed or a plate leans, and what counts as either.
    private const double Furthest = 0.9, Displaced = 0.1;

    // Half the piece of a beam that a knot stands for: along, across and up. Its middle is that far under the top.
    private static readonly Vec3 Beam = new(0.45, 0.15, 0.12);

    public List<Guardrail> Guardrails()
    {
        var (old, recent) = (update.Old.Road.Roadside.Guardrails, update.Recent.Road.Roadside.Guardrails);
        var known = new Strands(old.Select(Strand.Of));

        // Behind a lorry, the new survey may have carried a barrier across an opening.
        var strands = update.Splice.Of(
            [.. old.Select(Strand.Of)],
            [.. recent.Select(rail => Sharpened(Strand.Of(rail), known))],
            Furthest,
            Remaining,
            knot => known.At(knot, Furthest) is null);
        update.Unveiled.AddRange(strands.SelectMany(strand => strand.Knots)
            .Where(knot => known.At(knot, Furthest) is null && !update.WasClear(knot.Point - Vec3.Up * Beam.Z, Beam))
            .Select(knot => knot.Point));
        var posts = old.SelectMany(rail => rail.Posts)
            .Where(post => !update.Covers(post.Place.Station))
            .Concat(recent.SelectMany(rail => rail.Posts).Where(post => update.Covers(post.Place.Station)))
            .ToLookup(post =>
                strands.Find(strand =>
                    post.Place.Station >= strand.Knots[0].Station
                    && post.Place.Station <= strand.Knots[^1].Station
                    && Math.Abs(strand.Knots.MinBy(knot => Math.Abs(knot.Station - post.Place.Station))!.Offset - post.Place.Offset)
                        < Furthest));
        return strands.ConvertAll(strand =>
            (Guardrail)strand.Owner with
            {
                Sections =
                [
                    .. strand
                        .Evenly()
                        .Select(at => new GuardrailSection(at.Station, at.Offset, at.Point, ((GuardrailSection)at.Nearer.Section).Height)),
                ],
                Inferred = strand.Unseen(),
                Posts = [.. posts[strand].OrderBy(post => post.Place.Station)],
            });
    }

    public List<Sign> Signs()
    {
        var found = update.Recent.Road.Roadside.Signs.ToList();
        foreach (var sign in update.Old.Road.Roadside.Signs.Where(sign => update.Covers(sign.Place.Station)))
        {
            var (plate, height) = (sign.Plates[0], sign.Plates[0].Centre.Z - sign.Foot.Z);
            var same = found.Where(each => (each.Plates[0].Centre - plate.Centre).Length < Furthest)
                .MinBy(each => (each.Foot - sign.Foot).Length);
            var moved = (same?.Plates[0].Centre - plate.Centre)?.Plan ?? default;

            // A plate that is partly hidden seems to have moved too, but is smaller.
            var isWhole = Math.Abs(same?.Plates[0].Width / plate.Width - 1 ?? 1) < 0.2;
            var lean = isWhole && moved.Length <= Displaced ? sign.Lean
                : PoleLean(sign) ?? (isWhole && !StandsUpright(same!) ? sign.Lean + moved / height : default);
            if (lean != default)
            {
                found.RemoveAll(each => ReferenceEquals(each, same));
                found.Add(Leaning(sign, lean));
            }
        }

        return update.Standing(
            model => model.Road.Roadside.Signs,
            sign =>
                sign.Plates.MaxBy(plate => plate.Width * plate.Height) is var plate
                    ? (plate!.Centre, new(0.4, 0.4, plate.Height / 2))
                    : default,
            found);
    }

    /// <summary>
    /// The finder smooths a short dent away, so around what is left of one, each knot goes where the points have the beam.
    /// </summary>
    private Strand Sharpened(Strand strand, Strands known)
    {
        var astray = strand.Knots.Where(knot => Math.Abs(known.At(knot, Furthest)?.Offset - knot.Offset ?? 0) > Displaced / 4)
            .SelectMany(knot => Enumerable.Range((int)knot.Station - 2, 5))
            .ToHashSet();
        var usual = strand.Knots.Where(knot => astray.Count > 0 && !astray.Contains((int)knot.Station))
            .Take(20)
            .Select(Aside)
            .OfType<double>()
            .Median();
        return strand with
        {
            Knots = strand.Knots.ConvertAll(knot =>
                astray.Contains((int)knot.Station) && Aside(knot) - usual is { } by && double.IsFinite(by) ? Moved(knot, by) : knot),
        };
    }

    private Vec3 Middle(Knot knot) => update.AsScanned(knot.Point, knot.Station) - Vec3.Up * Beam.Z;

    private List<Vec3> Near(Knot knot) => update.Now.Around(Middle(knot), Beam with { Y = Furthest }).ConvertAll(each => each.Away);

    /// <summary>How far to the survey's left of a knot a thin line of points runs along at its height; null if none does.</summary>
    private double? Aside(Knot knot)
    {
        var near = Near(knot);
        var aside = near.Select(away => away.Y).Median();
        var on = near.FindAll(away => Math.Abs(away.Y - aside) < Beam.Y);
        return on.Count >= 6 && on.Count > 0.8 * near.Count && Box.Around(on).Size.X > Beam.X ? aside : null;
    }

    private Knot Moved(Knot knot, double aside)
    {
        var point = knot.Point + update.Now.OnMap(Middle(knot), new(0, aside));
        return knot with { Point = point, Offset = update.Old.Axis.Alignment.Locate(point.Plan, knot.Station).Offset, IsSeen = true };
    }

    /// <summary>Where the beam now is; or else the knot, unless its place is clear.</summary>
    private Knot? Remaining(Knot knot)
    {
        if (Aside(knot) is { } aside)
        {
            return Moved(knot, Math.Abs(aside) > Displaced ? aside : 0);
        }

        var (near, middle) = (Near(knot), Middle(knot));

        // Its posts may still stand.
        var isPost = near.Count > 0 && Box.Around(near).Size is { X: < 0.25, Y: < 0.25 };
        var beside = middle + update.Now.OnMap(middle, new(isPost ? near[0].X - Math.CopySign(Beam.X, near[0].X) : 0, 0));
        return update.Now.Look(beside, isPost ? Beam with { X = 0.15 } : Beam) == Sight.Clear ? null : knot;
    }

    private static Sign Leaning(Sign sign, Vec2 lean) =>
        sign with
        {
            Lean = lean,
            Plates =
            [
                .. sign.Plates.Select(plate =>
                    plate with
                    {
                        Centre = plate.Centre + ((lean - sign.Lean) * (plate.Centre.Z - sign.Foot.Z)).WithZ(0),
                    }),
            ],
        };

    private static int Rungs(IEnumerable<Vec3> points) => points.DistinctBy(at => (int)(at.Z * 10)).Count();

    /// <summary>The points between a sign's foot and its plates, from that foot.</summary>
    private List<Vec3> Below(Sign sign)
    {
        var (foot, height) = (update.AsScanned(sign.Foot, sign.Place.Station), sign.MountingHeight(sign.Plates[0]));
        return update.Now.Around(foot + Vec3.Up * (0.6 * height), new(Furthest, Furthest, 0.4 * height - 0.1))
            .ConvertAll(each => each.Away + Vec3.Up * (0.6 * height));
    }

    /// <summary>Then it has been set up anew.</summary>
    private bool StandsUpright(Sign sign) => sign.Poles.Count > 1 || (sign.Plates[0].Centre - sign.Foot).Plan.Length < 1.2 * Displaced
        && Rungs(Below(sign).Where(at => at.Plan.Length < 0.07)) >= 6 * sign.MountingHeight(sign.Plates[0]);

    /// <summary>Of a pole through a sign's old foot that still carries something; null if none leans there.</summary>
    private Vec2? PoleLean(Sign sign)
    {
        var pole = Below(sign);
        List<Vec3> On(Vec2 slope) => pole.FindAll(at => (at.Plan - slope * at.Z).Length < 0.08);
        var on = pole.Where((_, i) => i % (pole.Count / 100 + 1) == 0).Select(at => On(at.Plan / at.Z)).MaxBy(Rungs) ?? [];
        if (sign.Poles.Count != 1 || Rungs(on) < Math.Max(6, Rungs(On(default)) + 2))
        {
            return null;
        }

        var slope = on.Aggregate(default(Vec2), (sum, at) => sum + at.Plan * at.Z) / on.Sum(at => at.Z * at.Z);
        var lean = update.Now.OnMap(sign.Foot, slope).Plan;
        var plate = update.AsScanned(Leaning(sign, lean).Plates[0].Centre, sign.Place.Station);
        return update.Now.Look(plate, new(0.3, 0.3, 0.2)) == Sight.Occupied ? lean : null;
    }
}
