using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Substructure;

/// <summary>Models one row of piers: the cap if its underside shows, and each column or wall below.</summary>
/// <param name="surfels">Of the scan.</param>
/// <param name="ground">That they stand on.</param>
/// <param name="frame">X along the row.</param>
/// <param name="isFree">Whether a point is no other element's.</param>
internal sealed class Piers(Surfels surfels, GroundCells ground, PlanFrame frame, Func<Vec3, bool> isFree)
{
    // Metres: of the shallowest and the deepest cap; between two columns; and that plants may hide of a column's foot.
    private const double Shallowest = 0.35, Deepest = 3.5, Apart = 0.3, Hidden = 3;

    public List<Piece> Fit(List<Surfel> faces)
    {
        faces = faces.FindAll(face => isFree(face.At));
        var points = surfels.WithEdges(faces).Where(point => isFree(point.At)).Select(point => point.In(frame)).ToList();
        var heights = points.Where(point => point.IsUpright).Select(point => point.At.Z).Extent();
        var lowest = Math.Max(heights.End - Deepest, heights.Start + 0.25 * heights.Length);
        var soffit = surfels.Patches(
                faces.FindAll(face => !face.Mean.IsSteep && face.At.Z > lowest && face.At.Z < heights.End - Shallowest), 2)
            .Where(patch => patch.Count * Surfels.Area > 0.2)
            .SelectMany(patch => patch)
            .ToList();
        var neck = soffit.Count * Surfels.Area > 0.5 ? soffit.Select(face => face.At.Z).Quantile(0.02) : double.PositiveInfinity;
        if (double.IsInfinity(neck))
        {
            // A cap whose underside is hidden still stands out from the shafts.
            var lower = Shafts(points, heights.Start, heights.Middle);
            var proud = faces.Select(face => face.Mean.In(frame))
                .Where(face =>
                    face.IsSteep && face.At.Z > lowest && lower.TrueForAll(shaft => shaft.DistanceTo(face.At) > 3 * surfels.Skin))
                .Select(face => face.At.Z)
                .ToList();

            // What joins columns is one, however little of it the scan has.
            var isCap = proud.Count * Surfels.Area > (lower.Count > 1 ? 0.3 : 1.5) && proud.Max() > heights.End - Shallowest
                && (lower.Count > 1 || proud.Extent(0.02).Length > Shallowest);
            neck = isCap && lower.Count > 0 ? proud.Quantile(0.02) - Surfels.Size : neck;
        }

        var shafts = Shafts(points, heights.Start, Math.Min(neck - 0.1, heights.End));
        var cap = Cap(points.FindAll(point =>
            point.At.Z > neck + 0.4 || point.At.Z > neck - 0.06 && shafts.TrueForAll(shaft => shaft.DistanceTo(point.At) > surfels.Skin)));
        return [.. shafts.Select(shaft => Column(shaft, points, cap)), .. cap is null ? [] : new[] { Place(cap) }];
    }

    /// <summary>The line along the highest points of a face, as a slope and a height at 0. One that is nearly level is level.</summary>
    public static (double Slope, double Height) Rim(IEnumerable<Vec3> face)
    {
        var tops = face.GroupBy(point => Math.Floor(point.X / 0.25), (_, strip) => strip.MaxBy(point => point.Z)).ToList();
        var slope = Statistics.MedianLine(tops.ConvertAll(top => new Vec2(top.X, top.Z))).Slope;
        slope = Math.Abs(slope) * tops.Select(top => top.X).Extent(0).Length < 0.03 ? 0 : slope;
        return (slope, tops.Select(top => top.Z - slope * top.X).Median());
    }

    private List<Shaft> Shafts(List<Sample> points, double from, double to) =>
    [
        .. Flood.Runs(points.Where(point => point.IsSteep && point.At.Z < to), point => point.At.X, Apart)
            .Where(sides => sides.Count > 60 && sides.Select(point => point.At.Z).Extent().Length > 0.3 * (to - from))
            .Select(sides => Shaft.Fit(sides, surfels.Noise, HiddenSide())),
    ];

    /// <summary>The scanner saw the ground on its own side.</summary>
    private int HiddenSide() =>
        double.IsNaN(ground.HeightAt(frame.OnMap(new(0, 1.5, 0)))) || !double.IsNaN(ground.HeightAt(frame.OnMap(new(0, -1.5, 0)))) ? 1 : -1;

    /// <summary>Its elevation, as X and height, between two faces; null without them.</summary>
    private CapShape? Cap(List<Sample> points)
    {
        if (points.FindAll(point => point.IsUpright && Math.Abs(point.Normal.Y) > 0.9) is not { Count: > 100 } sides)
        {
            return null;
        }

        var (x, y) = (
            points.Select(point => point.At.X).Extent(),
            points.Where(point => point.IsFlat).Select(point => point.At.Y).Extent(0.01));
        var plan = Shaft.Squared(new Walls(Outlines.Rectangle(x, y)).Fitted([.. points.Where(point => point.IsUpright)], 0.3)).Corners;
        var own = new PlanFrame(plan[0].WithZ(0), (plan[1] - plan[0]).Unit);
        var (length, width) = ((plan[1] - plan[0]).Length, (plan[3] - plan[0]).Length);
        var inside = points.Select(point => point.In(own)).Where(point => Math.Abs(point.At.Y - width / 2) < width / 2 + surfels.Skin
            && Math.Abs(point.At.X - length / 2) < length / 2 + surfels.Skin).ToList();
        if (inside.Count < sides.Count / 2)
        {
            return null;
        }

        var (slope, height) = Rim(
            inside.Select(point => point.At).Where(at => Math.Abs(at.Y - width / 2) > width / 2 - surfels.Skin).DefaultIfEmpty());
        var seen = inside.Where(point => point.At.Z < height + slope * point.At.X)
            .Select(point => new Sample(new(point.At.X, point.At.Z, 0), new(point.Normal.X, point.Normal.Z, point.Normal.Y)))
            .ToList();
        var hull = Outlines.Around([.. seen.Select(point => point.At.Plan), new(0, height), new(length, height + slope * length)], 0.04);
        return new(own, width, new Walls(hull).Fitted(seen.FindAll(point => point.IsFlat), 0.1).Corners);
    }

    private Piece Place(CapShape cap)
    {
        Vec3[] Ring(double y) => [.. cap.Elevation.Select(corner => frame.OnMap(cap.Frame.OnMap(new(corner.X, y, corner.Y))))];
        var depth = cap.Elevation.Max(corner => cap.Elevation.Cut(corner.X).Length);
        var section = Piece.Section("rectangle", ("Width", cap.Width), ("Depth", depth));
        return Piece.Through(ElementType.PierCap, [Ring(cap.Width), Ring(0)], section);
    }

    private Piece Column(Shaft shaft, List<Sample> points, CapShape? cap)
    {
        var (level, own) = (shaft.Level, points.Select(point => point.At).Where(at => shaft.DistanceTo(at) < surfels.Skin).ToList());
        var middle = shaft.Walls.Corners.Aggregate((a, b) => a + b) / shaft.Walls.Corners.Length;
        var (slope, top) = cap is not null
            ? (0, cap.Elevation.Cut(cap.Frame.Local(middle.WithZ(0)).X).Start)
            : Rim(own.DefaultIfEmpty(middle.WithZ(level)));
        (slope, top) = shaft.Shape == "round" ? (0, top + slope * middle.X) : (slope, top);
        var seen = Math.Min(own.Select(at => at.Z).DefaultIfEmpty(level).Quantile(0.001), top + slope * middle.X - 0.3);
        var foot = ground.HeightAt(frame.OnMap(middle.WithZ(0)), 5) is var earth && earth < seen && earth > seen - Hidden ? earth : seen;
        var upper = shaft.Walls.At(top + slope * middle.X - level).Select((corner, i) => (top + slope * corner.X) is var z
            ? shaft.Walls.At(z - level)[i].WithZ(z)
            : default);
        var piece = shaft is { Shape: "round", Walls.IsPrism: true }
            ? Piece.Of(
                ElementType.Pier,
                new(
                    frame.OnMap(middle.WithZ(foot)),
                    new(1, 0, 0),
                    new(0, 1, 0),
                    [.. shaft.Walls.Corners.Select(c => c - middle)],
                    Vec3.Up * (top - foot)),
                shaft.Section())
            : Piece.Through(
                ElementType.Pier,
                [
                    [.. shaft.Walls.At(foot - level).Select(corner => frame.OnMap(corner.WithZ(foot)))],
                    [.. upper.Select(frame.OnMap)],
                ],
                shaft.Section());
        return piece with
        {
            Doubt = shaft.IsAssumed ? $"A pier shows one face, and is taken to be {Shaft.AssumedThickness} m thick." : null,
        };
    }

    private sealed record CapShape(PlanFrame Frame, double Width, Vec2[] Elevation);
}
