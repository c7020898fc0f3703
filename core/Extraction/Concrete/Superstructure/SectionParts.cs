using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Superstructure;

/// <summary>One element's share of the typical section.</summary>
internal sealed record SectionPart(ElementType Type, Vec2[] Outline, Profile Profile)
{
    public Interval Offsets { get; } = new(Outline.Min(corner => corner.X), Outline.Max(corner => corner.X));

    public Interval Heights { get; } = new(Outline.Min(corner => corner.Y), Outline.Max(corner => corner.Y));

    public bool IsBox => Profile.Shape == "box";
}

/// <summary>
/// Divides a section by its lower and upper envelope: what hangs steeply from it is a girder, and what stands on it a parapet.
/// </summary>
internal sealed class SectionParts
{
    /// <summary>Metres, of a slab whose top was not seen.</summary>
    public const double AssumedSlab = 0.25;

    // Metres: the tolerance of an outline; the least depth of a girder and of a box; a box's least width; a parapet's least height.
    private const double Tolerance = 0.025, Shallowest = 0.25, ShallowestBox = 0.6, NarrowestBox = 1.8, Lowest = 0.4;

    private readonly List<Vec2> _points;
    private readonly List<Sample> _samples;
    private readonly Interval _width;

    public SectionParts(List<Vec2> points)
    {
        (_points, _samples, _width) = (
            points,
            points.ConvertAll(point => new Sample(point.WithZ(0), default)),
            new(points[0].X, points[^1].X));
        var columns = points.Where(point => _width.Widened(-1.5 * TypicalSection.Grain).Contains(point.X))
            .GroupBy(point => Math.Floor(point.X / TypicalSection.Grain))
            .Select(column => (Low: column.MinBy(point => point.Y), High: column.MaxBy(point => point.Y)))
            .ToList();
        var twice = columns.FindAll(column => column.High.Y - column.Low.Y > 0.1);

        // Where a column has one face and most have two, it is the top if it is in line with the top.
        var under = columns.Where(column => twice.Count < 0.6 * columns.Count || column.High.Y - column.Low.Y > 0.1
            || column.Low.Y < twice.OrderBy(other => Math.Abs(other.High.X - column.Low.X)).Take(25).Select(o => o.High.Y).Median() - 0.1);
        var soffit = FindGirders(Outlines.Simplified(ToEdges([.. under.Select(column => column.Low)]), Tolerance));
        var over = columns.Select(column => column.High).Where(high => high.Y > soffit.At(high.X) + 0.1).ToList();
        IsTopSeen = over.Count > 0.25 * columns.Count;
        var top = FindParapets(IsTopSeen ? over : Assumed(soffit, over));
        Deck = Part(ElementType.Deck, "slab", [.. soffit, .. Enumerable.Reverse(top)]);
        Girders = Girders.ConvertAll(girder =>
            (girder.IsBox ? null : GirderSection.Fit(points, girder, Deck.Outline)) ?? Joined(girder, x => Deck.Outline.Cut(x).Start));
        Parapets = Parapets.ConvertAll(parapet => Joined(parapet, x => Deck.Outline.Cut(x).End));
    }

    public SectionPart Deck { get; }

    /// <summary>From right to left.</summary>
    public List<SectionPart> Girders { get; } = [];

    public List<SectionPart> Parapets { get; } = [];

    public bool IsTopSeen { get; }

    /// <summary>By how much a piece of an envelope falls (negative) or rises, if it is steeper than about 40 degrees.</summary>
    private static double Steep(Vec2 from, Vec2 to) => Math.Abs(to.Y - from.Y) > Math.Max(0.04, 0.8 * (to.X - from.X)) ? to.Y - from.Y : 0;

    /// <summary>With the corners that are near a face of the deck put on it.</summary>
    private static SectionPart Joined(SectionPart part, Func<double, double> face)
    {
        var outline = Array.ConvertAll(part.Outline, corner =>
            face(corner.X + 0.03 * Math.Sign(part.Offsets.Middle - corner.X)) is var y && Math.Abs(y - corner.Y) < 0.06
                ? new(corner.X, y)
                : corner);
        return new(part.Type, outline, Piece.Section(part.Profile.Shape, outline));
    }

    private Vec2[] ToEdges(List<Vec2> line) => [line[0] with { X = _width.Start }, .. line, line[^1] with { X = _width.End }];

    private SectionPart Part(ElementType type, string shape, List<Vec2> ring)
    {
        var outline = new Walls(Outlines.Reduced(ring, Tolerance)).Fitted(_samples, 0.05).Corners;
        outline = new Walls(Outlines.Reduced([.. outline], Tolerance / 3)).Fitted(_samples, 0.02).Corners;
        return new(type, outline, Piece.Section(shape, outline));
    }

    /// <summary>Gives the slab's underside, carried across the girders.</summary>
    private Vec2[] FindGirders(List<Vec2> under)
    {
        var steps = Enumerable.Range(0, under.Count - 1).Select(i => (From: i, To: i + 1, Rise: Steep(under[i], under[i + 1])));

        // A flange's edge and the side below it are one flank.
        var flanks = steps.Where(step => step.Rise != 0).Aggregate(new List<(int From, int To, double Rise)>(), (all, step) =>
            all is [.. var rest, var last] && last.Rise * step.Rise > 0 && under[step.From].X - under[last.To].X < 0.6
                ? [.. rest, (last.From, step.To, last.Rise + step.Rise)]
                : [.. all, step]).FindAll(flank => Math.Abs(flank.Rise) > Shallowest);

        // A girder may be flush with the deck's edge, and have only its inner flank.
        var last = under.Count - 1;
        flanks.InsertRange(0, flanks is [{ Rise: > 0 } first, ..] && under[first.From].X - _width.Start < NarrowestBox ? [(0, 0, -1)] : []);
        flanks.AddRange(flanks is [.., { Rise: < 0 } end] && _width.End - under[end.To].X < NarrowestBox ? [(last, last, 1)] : []);
        var soffit = under.ToList();
        foreach (var (down, up) in flanks.Zip(flanks.Skip(1)).Where(pair => pair.First.Rise < 0 && pair.Second.Rise > 0))
        {
            var (right, left) = (under[down.From], under[up.To]);
            (right, left) = (down.To == 0 ? right with { Y = left.Y } : right, up.From == last ? left with { Y = right.Y } : left);
            var isBox = under[up.From].X - under[down.To].X > NarrowestBox;
            if (!isBox || Math.Min(-down.Rise, up.Rise) > ShallowestBox)
            {
                var envelope = Part(ElementType.Girder, isBox ? "box" : "outline", [right, .. under[down.From..(up.To + 1)], left]);
                Girders.Add(envelope);
                soffit = [.. soffit.Where(point => point.X < right.X), right, left, .. soffit.Where(point => point.X > left.X)];
            }
        }

        return [.. soffit];
    }

    /// <summary>A plane top over the underside's edges, with the outer faces of any parapets given a thickness.</summary>
    private List<Vec2> Assumed(Vec2[] soffit, List<Vec2> over)
    {
        Vec2[] edges = [soffit[0], soffit[^1]];
        var lift = soffit.Max(point => point.Y - edges.At(point.X)) + AssumedSlab;
        var tall = _points.FindAll(point => point.Y > edges.At(point.X) + lift + Lowest);
        return [.. _width.Widened(-TypicalSection.Grain).Steps(TypicalSection.Grain).Select(x => new Vec2(
            x, tall.Concat(over).Where(point => Math.Abs(point.X - x) < AssumedSlab).Select(p => p.Y).Append(edges.At(x) + lift).Max()))];
    }

    /// <summary>Gives the deck's top, carried under the parapets.</summary>
    private List<Vec2> FindParapets(List<Vec2> over)
    {
        var line = ToEdges(over);
        double Floor(Vec2 at) => line.Where(point => Math.Abs(point.X - at.X) < 1.2).Min(point => point.Y);
        var top = line.ToList();
        foreach (var run in Flood.Runs(line.Index().Where(each => each.Item.Y > Floor(each.Item) + Lowest), each => each.Item.X, 0.5))
        {
            // Down to the foot of a sloping face.
            int Foot(int i, int way) => i + way < 0 || i + way == line.Length ? i
                : line[i].Y - line[i + way].Y > Math.Max(0.01, 0.5 * Math.Abs(line[i].X - line[i + way].X)) ? Foot(i + way, way)
                : i;
            var (from, to) = (Foot(run[0].Index, -1), Foot(run[^1].Index, 1));

            // What hides behind a parapet is level with what was seen.
            Vec2 Base(int own, int other, int edge) =>
                new(Math.Clamp(line[own].X, run[0].Item.X - 0.3, run[^1].Item.X + 0.3), line[own == edge ? other : own].Y);
            var (right, left) = (Base(from, to, 0), Base(to, from, line.Length - 1));
            var ring = Outlines.Simplified(
                [left, .. line[from..(to + 1)].Where(p => p.X >= right.X && p.X <= left.X).Reverse(), right],
                Tolerance);
            if (ring.Count > 3 && Polygon.Area(ring) > 0.01)
            {
                Parapets.Add(Part(ElementType.Parapet, "outline", ring));
            }

            top = [.. top.Where(point => point.X < right.X), right, left, .. top.Where(point => point.X > left.X)];
        }

        return Outlines.Simplified(top, Tolerance);
    }
}
