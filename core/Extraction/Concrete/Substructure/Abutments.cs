using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Deck;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Concrete.Substructure;

/// <summary>Models an abutment from its face, with its sides, back wall and wing walls as far as they show.</summary>
internal sealed class Abutments
{
    // Metres: the least and greatest thickness; by which it may be wider than its deck; and a wing wall's thickness if its back is buried.
    private const double Thinnest = 1, Thickest = 3.2, Wider = 1.5, AssumedWing = 0.4;

    private readonly Surfels _surfels;
    private readonly List<Surfel> _near;
    private readonly Func<Vec3, bool> _isFree;
    private readonly Interval _deck;
    private readonly double _seat;

    // X along its face, and Y into the bank.
    private readonly PlanFrame _frame;

    /// <param name="site">The scan.</param>
    /// <param name="row">The abutment's.</param>
    /// <param name="deck">The deck's stations and offsets.</param>
    /// <param name="isFree">Whether a point is no other element's.</param>
    public Abutments(Site site, SupportRow row, (Interval Stations, Interval Offsets) deck, Func<Vec3, bool> isFree)
    {
        Vec3 Edge(double offset) => site.Frame.OnMap(new(row.StationAt(offset), offset, 0)) with { Z = 0 };
        var (right, left) = (Edge(deck.Offsets.Start), Edge(deck.Offsets.End));
        (_surfels, _isFree) = (site.Surfels, isFree);
        _frame = new(Vec3.Lerp(right, left, 0.5), ((right - left) * row.Behind).Plan.Unit);
        _deck = new Interval(0, 0).Widened((left - right).Length / 2);
        _seat = Math.Abs((row.Behind > 0 ? deck.Stations.End : deck.Stations.Start) - row.Station) / double.Hypot(1, row.Shear);
        _near = [.. site.All.Select(each => each.Surfel).Where(surfel => surfel.Mean.IsUpright && _frame.Local(surfel.At) is var at
            && at.Y is > -8 and < 20 && _deck.Widened(15).Contains(at.X) && isFree(surfel.At))];
    }

    public List<Piece> Fit()
    {
        var facing = _near.FindAll(surfel =>
            surfel.Mean.In(_frame) is var (at, normal) && Math.Abs(at.Y) < 0.45 && Math.Abs(normal.Y) > 0.93);
        var front = _surfels.Patches(facing, 3).Where(patch => patch.Count * Surfels.Area > 0.5
            && patch.Exists(surfel => _deck.Contains(_frame.Local(surfel.At).X))).SelectMany(patch => patch).ToList();
        if (front.Count == 0)
        {
            return [];
        }

        var body = Body(front);
        var tree = new TriangleTree(body.Mesh.Triangles());
        return [body, .. Wings(tree)];
    }

    private Piece Body(List<Surfel> front)
    {
        var level = front.Average(surfel => surfel.At.Z);
        var frame = _frame with { Origin = Vec3.Up * level + _frame.Origin };
        var face = _surfels.WithEdges(front).Where(point => _isFree(point.At)).Select(point => point.In(frame)).ToList();
        var width = face.Where(point => point.IsFlat).Select(point => point.At.X).Extent().Widened(0.05);

        // A face that runs on far beyond the deck is a wing wall there.
        width = new(width.Start < _deck.Start - Wider ? _deck.Start : width.Start, width.End > _deck.End + Wider ? _deck.End : width.End);
        var (seatLevel, samples) = (face.Max(point => point.At.Z), _near.ConvertAll(surfel => surfel.Mean.In(frame)));
        var usual = Math.Max(Thinnest, _seat);
        var (first, last) = (Side(samples, width.Start, seatLevel), Side(samples, width.End, seatLevel));
        var depth = Math.Max(first.Depth, last.Depth) is var seen && seen < Thickest ? Math.Max(usual, seen) : usual;
        var start = new Walls([
            new(width.Start, 0),
            new(width.End, 0),
            new(width.End + last.Splay * depth, depth),
            new(width.Start + first.Splay * depth, depth),
        ]);
        var shown = samples.FindAll(sample => sample.At.Y < depth - 0.2 && sample.At.Z < seatLevel);
        var (plumb, battered) = (start.Fitted(shown, 0.3), start.Fitted(shown, 0.4, tapers: true));
        var walls = plumb.Misfit(face, 0.05) < 1.15 * battered.Misfit(face, 0.05) + 0.001 ? plumb : battered;
        var on = face.Select(point => point.At).Where(at => walls.DistanceTo(at) < _surfels.Skin).DefaultIfEmpty().ToList();
        var (slope, seat) = Piers.Rim(on.Where(at => _deck.Contains(at.X)).DefaultIfEmpty());
        var foot = Math.Min(on.Min(at => at.Z), seat - Math.Abs(slope) * width.Length - 0.1);
        var back = samples.FindAll(sample => Math.Abs(sample.Normal.Y) > 0.95 && _deck.Contains(sample.At.X)
            && sample.At.Y is > 0.25 and < Thickest && sample.At.Z - seat - slope * sample.At.X is > 0 and < 4);
        var backWall = back.Count * Surfels.Area > 1 ? back.Select(sample => sample.At.Y).Median() : (double?)null;
        var rise = back.Select(sample => sample.At.Z - seat - slope * sample.At.X).Quantile(0.99) + Surfels.Size / 2;
        Vec3[] Ring(int near, int far)
        {
            var top = seat + slope * walls.Corners[near].X;
            var (low, high) = (walls.At(foot), walls.At(top));
            Vec2 Behind(double y) => high[near] + (high[far] - high[near]) * ((y - high[near].Y) / (high[far].Y - high[near].Y));
            Vec3[] ring =
                backWall is { } y && Math.Max(high[far].Y, y + AssumedWing) is var end
                    ?
                    [
                        low[near].WithZ(foot),
                        Behind(end).WithZ(foot),
                        Behind(end).WithZ(top + rise),
                        Behind(y).WithZ(top + rise),
                        Behind(y).WithZ(top),
                        high[near].WithZ(top),
                    ]
                    : [low[near].WithZ(foot), low[far].WithZ(foot), high[far].WithZ(top), high[near].WithZ(top)];
            return Array.ConvertAll(ring, frame.OnMap);
        }

        return Piece.Through(ElementType.Abutment, [Ring(0, 3), Ring(1, 2)], null);
    }

    /// <summary>The side that begins at one end of the face: what it gains in X for a metre into the bank, and how far it shows.</summary>
    private static (double Splay, double Depth) Side(List<Sample> samples, double end, double top)
    {
        // A side's plane passes through the corner.
        var side = samples.FindAll(sample => sample.At.Y is > 0.1 and < 2 * Thickest && sample.At.Z < top && Math.Abs(sample.Normal.X) > 0.6
            && Math.Abs((sample.At.Plan - new Vec2(end, 0)).Dot(sample.Normal.Plan)) < 0.2);
        var splay = side.Select(sample => -sample.Normal.Y / sample.Normal.X).Median();
        var runs = Flood.Runs(side.Where(sample => Math.Abs(sample.At.X - end - splay * sample.At.Y) < 0.2), sample => sample.At.Y, 0.5);
        return runs is [{ Count: > 10 } run, ..] && run[0].At.Y < Thinnest ? (splay, run[^1].At.Y + Surfels.Size / 2) : (0, 0);
    }

    /// <summary>A wall without the kerb or the cut bank that runs on beside it.</summary>
    private List<Surfel> MainPlane(List<Surfel> patch) => patch
        .Where((_, i) => i % (patch.Count / 20 + 1) == 0)
        .Select(seed => patch.FindAll(surfel => Math.Abs((surfel.At - seed.At).Dot(seed.Mean.Normal)) < _surfels.Skin))
        .Select(near => Moments.Of(near.Select(surfel => surfel.At)))
        .Select(plane => (plane.Mean, plane.InSpace().Normal))
        .Select(plane => patch.FindAll(surfel => Math.Abs((surfel.At - plane.Mean).Dot(plane.Normal)) < _surfels.Skin))
        .MaxBy(on => on.Count)!;

    /// <summary>Plane walls that begin at the abutment.</summary>
    private IEnumerable<Piece> Wings(TriangleTree body)
    {
        var left = _near.Where(surfel => body.Nearest(surfel.At, 2 * _surfels.Skin) is null).ToHashSet();
        var walls = _surfels.Patches(left, 2, (first, other) => Math.Abs(first.Mean.Normal.Dot(other.Mean.Normal)) > 0.96);
        foreach (var wall in walls.Select(MainPlane).Where(wall => wall.Count(left.Contains) * Surfels.Area > 1.5))
        {
            var sums = Moments.Of(wall.Select(surfel => surfel.At));
            var (middle, spread) = (sums.Mean, sums.InSpace());
            if (spread.Middle < 0.25 || !wall.Exists(surfel => body.Nearest(surfel.At, 0.7) is not null))
            {
                continue;
            }

            // The fill that it holds is behind the abutment's middle.
            var inward = spread.Normal * Math.Sign(spread.Normal.Dot((_frame.OnMap(new(0, 3, 0)) - middle) with { Z = 0 }) + 1e-9);
            var x = Vec3.Up.Cross(inward).Unit;
            Vec3 Local(Vec3 point) => new((point - middle).Dot(x), (point - middle).Dot(inward.Cross(x)), (point - middle).Dot(inward));
            var outline = Outlines.Around(wall.SelectMany(_surfels.Points).Select(point => Local(point.At).Plan), 0.1);
            var behind = left.Where(surfel => Local(surfel.At) is { Z: > 0.12 and < 1.2 } at && Polygon.Contains(outline, at.Plan))
                .ToList();
            var thickness = behind.Count > 20 ? behind.Select(surfel => Local(surfel.At).Z).Median() : AssumedWing;
            left.ExceptWith(behind);
            yield return Piece.Of(ElementType.WingWall, new(middle, x, inward.Cross(x), outline, inward * thickness), null);
        }
    }
}
