using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Deck;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Superstructure;

/// <summary>Finds what stands across the bay between two girders, as one or two parallel faces.</summary>
internal sealed class Crossbeams(Site site, SupportRows supports, SectionPart right, SectionPart left)
{
    // Metres: of the thickest crossbeam, and of one that shows neither its other face nor its underside.
    private const double Thickest = 1.5, Assumed = 0.3;

    private readonly Interval _bay = new Interval(right.Offsets.End, left.Offsets.Start).Widened(-0.06);
    private readonly double _top = (right.Heights.End + left.Heights.End) / 2;

    public IEnumerable<Piece> Find(Interval deck)
    {
        var inside = site.All.FindAll(each => _bay.Contains(each.At.Y) && deck.Contains(supports.Along(each.At)) && each.At.Z < _top - 0.08
            && each.At.Z > Math.Min(site.BottomAt(each.At.X), right.Heights.Start) + 0.03);
        return Flood.Runs(inside.Where(each => each.IsTransverse), each => supports.Along(each.At), Thickest)
            .Where(faces =>
                faces.Count * Surfels.Area > 0.2 * _bay.Length && faces.Select(each => each.At.Y).Extent().Length > _bay.Length / 2)
            .SelectMany(faces => Fit(faces, inside));
    }

    /// <summary>Where a girder's sides are, halfway up.</summary>
    private static Interval Web(SectionPart girder) =>
        Array.ConvertAll(girder.Outline, corner => new Vec2(corner.Y, corner.X)).Cut(girder.Heights.Middle);

    private IEnumerable<Piece> Fit(List<Placed> faces, List<Placed> inside)
    {
        // Stations are taken along its own skew, from the middle of the bay.
        var shear = faces.Select(each => -each.Local.Normal.Y / each.Local.Normal.X).Median();
        double Along(Vec3 at) => at.X - shear * (at.Y - _bay.Middle);
        var sides = Flood.Runs(faces, each => Along(each.At), 0.07).OrderByDescending(side => side.Count).ToList();
        sides = [.. sides.Take(2).Where(side => side.Count > sides[0].Count / 8)];
        var fit = new LeastSquares(3);
        sides.ForEach(side => side.ForEach(each => fit.Add([each.At.Y - _bay.Middle, 1, side == sides[0] ? 0 : 1], each.At.X)));
        var line = fit.Solve();
        (shear, var stations) = (line[0], new[] { line[1], line[1] + line[2] }.Extent(0));
        var points = inside.Where(each => stations.Widened(Thickest).Contains(Along(each.At)))
            .SelectMany(each => site.Surfels.Points(each.Surfel).Select(point => site.Frame.Local(point.At, each.At.X)))
            .Where(at => _bay.Contains(at.Y))
            .ToList();
        var heights = points.Where(at => Math.Abs(Along(at) - line[1]) < site.Surfels.Skin).Select(at => at.Z).Extent(0.01);
        var under = Flood.Runs(points.Where(at => Math.Abs(at.Z - heights.Start) < site.Surfels.Skin), Along, 0.15)
            .Find(run => Along(run[0]) < line[1] + 0.05 && Along(run[^1]) > line[1] - 0.05) ?? [];
        var (beneath, middle) = (under.Select(Along).Extent(0.01), supports.Along(new(line[1], _bay.Middle, 0)));

        // The end beams of two spans stand back to back over a pier, with no underside between them.
        if (stations.Length > 2 * Assumed && !under.Exists(at => Math.Abs(Along(at) - stations.Middle) < 0.05)
            && supports.All.Exists(row => row.Behind == 0 && stations.Contains(row.StationAt(_bay.Middle))))
        {
            return faces.GroupBy(each => Along(each.At) < stations.Middle).SelectMany(half => Fit([.. half], inside));
        }

        var isSeen = sides.Count == 2 || beneath.Length > 0.12;

        // One face on an abutment is as likely its back wall.
        if (!(heights.Length > 0.15)
            || !isSeen && supports.All.Exists(row => row.Behind * (middle - row.Station) > -0.1 && row.Behind != 0))
        {
            return [];
        }

        var away = supports.All.Select(row => row.Station - middle).DefaultIfEmpty(1).MinBy(Math.Abs);
        stations = sides.Count == 2 ? stations : isSeen ? beneath : new[] { line[1], line[1] + Math.CopySign(Assumed, away) }.Extent(0);
        var bottom = under.Where(at => stations.Widened(-0.03).Contains(Along(at)))
            .Select(at => at.Z)
            .DefaultIfEmpty(heights.Start)
            .Median();
        Vec3[] Ring(SectionPart girder, double offset) =>
            [
                .. Outlines
                    .Rectangle(stations, new(bottom, _top))
                    .Select(corner =>
                        site.Frame.OnMap(
                            new(
                                corner.X + shear * (offset - _bay.Middle),
                                offset,
                                corner.Y + (corner.Y > bottom + 0.01 ? girder.Heights.End - _top : 0)))),
            ];
        var section = Piece.Section("rectangle", ("Width", stations.Length / double.Hypot(1, shear)), ("Depth", _top - bottom));
        var piece = Piece.Through(ElementType.Crossbeam, [Ring(left, Web(left).Start), Ring(right, Web(right).End)], section);
        return [piece with { Doubt = isSeen ? null : $"A crossbeam shows one face, and is taken to be {Assumed} m thick." }];
    }
}
