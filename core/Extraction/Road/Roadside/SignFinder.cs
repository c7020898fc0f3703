using System.Runtime.InteropServices;
using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>Plates in one plane and their poles, in the tile's frame.</summary>
internal sealed record FoundSign(Vec3 Foot, Pole[] Poles, Plate[] Plates, bool IsReflective, int Points);

/// <summary>
/// Finds signs as upright sheets that stand free in the air. Their faces reflect the laser straight back, which shows a plate's
/// outline best; but geometry alone finds one that is seen from behind, or in a scan without intensity.
/// </summary>
internal sealed class SignFinder(Standing standing, Voxels voxels, RoadsideOptions options)
{
    // Metres: from a plate to the axis of its pole; that pole's radius with its noise; and a step of height in tracing it.
    private const double Bracket = 0.3, PoleRadius = 0.07, Rung = 0.1;

    // Metres: between two points of one sheet; and the deviation across a plate together with its pole.
    private const double Link = 0.3, Thin = 0.055;

    private readonly double _bright = BrightFrom(standing.Points);

    public IEnumerable<FoundSign> Find()
    {
        var largest = 2 * options.LargestPlate * options.LargestPlate / (voxels.Size * voxels.Size);
        var groups = voxels.Groups([.. voxels.All.Where(IsSeed)]).Where(group => group.Count < largest);
        var taken = new HashSet<Spot>();
        foreach (var group in groups)
        {
            // One pole may carry plates that face different ways.
            for (var round = 0; round < 3; round++)
            {
                var seeds = group.SelectMany(voxel => voxel.Points).Where(point => !taken.Contains(point)).ToList();
                if (seeds.Count < 8 || Examine(seeds, taken) is not { } sign)
                {
                    break;
                }

                yield return sign;
            }
        }
    }

    private static double BrightFrom(Spot[] points)
    {
        var usual = Enumerable.Range(0, points.Length / 16).Select(i => (double)points[16 * i].Intensity).Median();
        return Math.Max(2.5 * usual, 0.6 * points.Select(point => (int)point.Intensity).DefaultIfEmpty().Max());
    }

    private static Box Widened(IEnumerable<Spot> points, double margin)
    {
        var (min, max) = Box.Around(points.Select(point => point.Place));
        return new(min - new Vec3(1, 1, 1) * margin, max + new Vec3(1, 1, 1) * margin);
    }

    /// <summary>The upright plane of most points, and how far from it its own points lie.</summary>
    private static (Wall Wall, double Tolerance) Fit(List<Spot> points)
    {
        var (wall, tolerance, near) = (default(Wall), 0.0, points);
        for (var round = 0; round < 4; round++)
        {
            var moments = Moments.Of(near.Select(point => point.Place));
            wall = new(moments.Mean.Plan, moments.InPlan().Direction);
            wall = wall with { Origin = wall.Origin + wall.Across.Left * near.Select(wall.Distance).Median() };
            tolerance = Math.Max(0.025, 2.5 * Statistics.SigmaPerMad * near.Select(point => Math.Abs(wall.Distance(point))).Median());
            near = points.FindAll(point => Math.Abs(wall.Distance(point)) <= tolerance);
        }

        return (wall, tolerance);
    }

    private bool IsBright(Spot point) => point.Intensity > _bright;

    private bool IsSeed(Voxel voxel)
    {
        // Most voxels are lone leaves or parts of a ceiling, which shows without their neighbours.
        var own = voxel.Moments;
        if (own.Count < 3 || own.InPlan().Across > Thin)
        {
            return voxel.Points.Count(IsBright) >= 2;
        }

        var near = Voxel.Sum(voxels.Around(voxel.Cube));
        return voxel.Points.Count(IsBright) >= 2
            || near.Count >= 12 && near.InPlan() is { Along: > 2 * Thin, Across: < Thin } && near.Variances.Z > 0.07 * 0.07;
    }

    private FoundSign? Examine(List<Spot> seeds, HashSet<Spot> taken)
    {
        var bright = seeds.FindAll(IsBright);
        var axis = Column(seeds, [], seeds.Max(point => point.Height));
        bool IsOffPole(Spot point) => IsBright(point) || axis is not { } pole || (point.Plan - pole.Place).Length > PoleRadius + 0.02;
        seeds = bright.Count >= 8 ? bright : seeds.FindAll(IsOffPole);
        if (seeds.Count < 8)
        {
            return null;
        }

        var (wall, tolerance) = Fit(seeds);
        var near = voxels.Near(Widened(seeds, 1)).Where(point => !taken.Contains(point) && IsOffPole(point)).ToList();
        var sheet = Sheet(near.FindAll(point => Math.Abs(wall.Distance(point)) <= tolerance), [.. seeds]);
        if (sheet.Count < 10 || tolerance > 0.15)
        {
            return null;
        }

        // A thick pole lies in the plate's plane, but does not reflect.
        var isReflective = 4 * sheet.Count(IsBright) >= sheet.Count;
        var face = (isReflective ? sheet.FindAll(IsBright) : sheet).ConvertAll(wall.InPlane);
        var outlines = PlateOutline.Stack(face)
            .FindAll(outline => IsPlate(outline, isReflective) && (isReflective || IsFilled(outline, face)));
        var (least, most) = Box.Around(
            outlines.SelectMany(o => new[] { o.Centre - o.Size / 2, o.Centre + o.Size / 2 }).Select(p => p.WithZ(0)));
        var middle = wall.At((least.X + most.X) / 2);
        var ground = outlines.Count > 0 ? standing.GroundAround(middle) : double.NaN;
        if (!(least.Y - ground > options.LowestPlate + Rung / 2))
        {
            return null;
        }

        // A number plate or a shop front has its vehicle or its house around it. A plate that is high and bright may stand in a tree.
        bool IsWithin(Spot point, double margin, double depth) =>
            wall.InPlane(point) is var (x, y)
            && x > least.X - margin
            && x < most.X + margin
            && y > least.Y - margin
            && y < most.Y + margin
            && Math.Abs(wall.Distance(point)) < depth;
        bool IsOwn(Spot point) => IsWithin(point, Rung / 2, 2 * tolerance);
        var around = standing.Between(middle.X - options.LargestPlate / 2, middle.X + options.LargestPlate / 2);
        var crowd = around.Count(point => IsWithin(point, 0.3, 0.6) && !IsOwn(point) && !taken.Contains(point) && IsOffPole(point));
        var poles = Poles(near.FindAll(IsOwn), least.Y, ground, several: most.X - least.X > 1.3);
        var tolerated = (isReflective, poles.Count > 0, IsHigh: least.Y - ground > 2 * options.LowestPlate) switch
        {
            (true, true, true) => 4,
            (true, false, true) => 1,
            (_, true, _) => 0.2,
            (_, false, true) when least.Y - ground < 4 * options.LowestPlate => 0.03, // a thin pole may slip between two scan lines
            _ => -1,
        };
        if (crowd > tolerated * sheet.Count)
        {
            return null;
        }

        taken.UnionWith(near.Where(IsOwn).Concat(sheet));
        var foot = poles.Count > 0 ? Moments.Of(poles.Select(pole => pole.Foot)).Mean : middle.WithZ(ground);

        // A plate is fixed to the front of its pole. With none, it is taken to face the traffic on its side of the road.
        var behind = (foot.Plan - wall.Origin).Dot(wall.Across.Left);
        var facing = wall.Across.Left * (Math.Abs(behind) > 0.01 ? -Math.Sign(behind) : wall.Across.Left.X * foot.Y > 0 ? 1 : -1);
        var plates = outlines.Select(o => new Plate(
            o.Shape,
            wall.At(o.Centre.X).WithZ(o.Centre.Y),
            o.Size.X,
            o.Size.Y,
            facing.Angle,
            o.PointsDown));
        return new(foot, [.. poles], [.. plates], isReflective, sheet.Count);
    }

    /// <summary>One that does not reflect must also be too broad to be the side of a trunk.</summary>
    private bool IsPlate(PlateOutline outline, bool isReflective) =>
        Math.Min(outline.Size.X, outline.Size.Y) >= (isReflective ? 0.5 : 1) * options.SmallestPlate
        && (isReflective || outline.Size.Y < 2 * outline.Size.X)
        && Math.Max(outline.Size.X, outline.Size.Y) is var longest && longest >= options.SmallestPlate && longest <= options.LargestPlate;

    /// <summary>Whether there are points towards every corner. A lamp's arm or a branch crosses an outline but does not fill it.</summary>
    private static bool IsFilled(PlateOutline outline, List<Vec2> points) =>
        new Plate(outline.Shape, default, outline.Size.X, outline.Size.Y, 0, outline.PointsDown)
            .Outline()
            .All(corner =>
                points.Exists(point =>
                    (outline.Centre + corner * 0.7 - point).Length < Math.Max(0.12, Math.Min(outline.Size.X, outline.Size.Y) / 5)));

    /// <summary>Those of the points that hang together with the seeds.</summary>
    private static List<Spot> Sheet(List<Spot> points, HashSet<Spot> seeds)
    {
        var cubes = new Voxels(points, Link);
        var groups = cubes.Groups([.. cubes.All]).Select(group => group.SelectMany(voxel => voxel.Points).ToList());
        return groups.MaxBy(group => group.Count(seeds.Contains)) ?? [];
    }

    /// <summary>The place near a sheet at which points fill the most rungs up to a height, away from the poles already found.</summary>
    private (Vec2 Place, int Rungs, List<Spot> Points)? Column(List<Spot> sheet, List<Pole> known, double below)
    {
        var (min, max) = Widened(sheet, Bracket);
        var points = standing.Between(min.X, max.X, p => p.Offset > min.Y && p.Offset < max.Y && p.Height < below);
        var cells = new Voxels(points, PoleRadius, inPlan: true);
        var (members, rungs, best) = (new List<Spot>(), new HashSet<int>(), (Rungs: 0, Points: new List<Spot>()));
        foreach (var cell in cells.All.Where(cell => cell.Points.Count > 1))
        {
            var centre = cell.Moments.Mean.Plan;
            members.Clear();
            rungs.Clear();
            foreach (var near in IsApart(known, centre) ? cells.Around(cell.Cube, 1, 0) : [])
            {
                foreach (var point in CollectionsMarshal.AsSpan(near.Points))
                {
                    if ((point.Plan - centre).Length <= PoleRadius)
                    {
                        members.Add(point);
                        rungs.Add((int)Math.Floor(point.Height / Rung));
                    }
                }
            }

            best = (rungs.Count, members.Count).CompareTo((best.Rungs, best.Points.Count)) > 0 ? (rungs.Count, [.. members]) : best;
        }

        return best.Rungs >= 4 ? (Moments.Of(best.Points.Select(point => point.Place)).Mean.Plan, best.Rungs, best.Points) : null;

        static bool IsApart(List<Pole> poles, Vec2 place) => poles.TrueForAll(pole => (pole.Foot.Plan - place).Length > 2 * Bracket);
    }

    private List<Pole> Poles(List<Spot> sheet, double bottom, double ground, bool several)
    {
        var poles = new List<Pole>();
        while (poles.Count < (several ? 4 : 1)
            && Column(sheet, poles, bottom - 0.05) is var (place, rungs, points)
            && rungs * Rung >= (poles.Count == 0 ? 0.3 : 0.5) * (bottom - ground))
        {
            var foot = place.WithZ(standing.GroundAround(place));
            poles.Add(
                new(foot, sheet.Max(point => point.Height) - foot.Z, 2 * points.Select(point => (point.Plan - place).Length).Median()));
        }

        return poles;
    }

    /// <summary>An upright plane, through a point and along a direction in plan.</summary>
    private readonly record struct Wall(Vec2 Origin, Vec2 Across)
    {
        public double Distance(Spot point) => Across.Cross(point.Plan - Origin);

        public Vec2 InPlane(Spot point) => new(Across.Dot(point.Plan - Origin), point.Height);

        public Vec2 At(double across) => Origin + Across * across;
    }
}
