using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Deck;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Superstructure;

/// <summary>Carries the parts of the section along the deck, as far as their points go. Stations follow the supports' skew.</summary>
internal sealed class Sweeps
{
    // Metres: between rings; that a deck lies on an abutment, at least and at most; and a change of depth that is no haunch.
    private const double Spacing = 0.5, LeastSeat = 0.8, LongestSeat = 2.5, Even = 0.015;

    private readonly Site _site;
    private readonly SupportRows _supports;
    private readonly TypicalSection _section;
    private readonly SectionParts _parts;
    private readonly List<Placed> _near;
    private readonly List<double> _piers;

    public Sweeps(Site site, SupportRows supports, TypicalSection section, SectionParts parts)
    {
        (_site, _supports, _section, _parts) = (site, supports, section, parts);
        _near = site.All.FindAll(each => site.Offsets.Contains(each.At.Y) && each.At.Z > site.BottomAt(each.At.X) - 1);

        // The top runs on as the road. The edges may run on too, as wing walls, and so may the parapets.
        var inner = site.Soffits.Select(each => supports.Along(each.At)).Extent(0.01);
        var below = On(parts.Deck).Where(each => !each.Local.IsLevel || each.At.Z < parts.Deck.Outline.Cut(each.At.Y).End - 0.07).ToList();
        Interval[] reaches =
        [
            Reach(below, inner),
            .. parts.Parapets.Take(1).Concat(parts.Girders.Take(1)).Select(part => Reach(On(part), inner)),
            Reach(below.Where(each => each.Local.IsLevel), inner),
        ];
        double End(Func<Interval, double> end, int way) =>
            supports.All.FindLast(row => row.Behind == way) is { Station: var face }
                ? face
                    + way
                        * Math.Max(LeastSeat, reaches.Select(reach => way * (end(reach) - face)).FirstOrDefault(seat => seat < LongestSeat))
                : end(reaches[0]);
        Stations = new(End(reach => reach.Start, -1), End(reach => reach.End, 1));
        _piers = [.. supports.All.Where(row => row.Behind == 0).Select(row => row.Station).Where(Stations.Widened(-LongestSeat).Contains)];
    }

    /// <summary>Of the deck.</summary>
    public Interval Stations { get; }

    public IEnumerable<Piece> All() =>
        [
            Sweep(_parts.Deck, Stations, _parts.Girders.Count == 0) with
            {
                Doubt = _parts.IsTopSeen
                    ? null
                    : $"The deck's top was not seen; the slab is taken to be {SectionParts.AssumedSlab} m thick.",
            },
            .. from span in Spans(Stations)
            from girder in _parts.Girders
            where !girder.IsBox && Shows(girder, span)
            select Sweep(girder, span, true),
            .. _parts.Girders.Where(girder => girder.IsBox).Select(box => Sweep(box, Stations, true)),
            .. _parts.Parapets.Select(parapet => Sweep(parapet, Reach(On(parapet), Stations.Widened(-LongestSeat)), false)),
        ];

    private IEnumerable<Interval> Spans(Interval whole) =>
        _piers.Where(pier => pier > whole.Start && pier < whole.End).ToList() is var inside
            ? inside.Prepend(whole.Start).Zip(inside.Append(whole.End), (from, to) => new Interval(from, to))
            : [];

    private IEnumerable<Placed> On(SectionPart part)
    {
        // A parapet's base is in line with the road beyond it.
        var (walls, offsets) = (new Walls(part.Outline), part.Offsets.Widened(0.1));
        return _near.Where(each => offsets.Contains(each.At.Y) && (part.Type != ElementType.Parapet || each.At.Z > part.Heights.Middle)
            && walls.DistanceTo(new(each.At.Y, each.At.Z, 0)) < 2 * _site.Surfels.Skin);
    }

    private bool Shows(SectionPart girder, Interval span) =>
        _near.Count(each => girder.Offsets.Contains(each.At.Y) && each.At.Z < girder.Heights.End - 0.1
            && span.Widened(-1.5).Contains(_supports.Along(each.At))) * Surfels.Area > 0.05 * span.Length;

    /// <summary>From a core, as far outward as surfels follow each other.</summary>
    private Interval Reach(IEnumerable<Placed> surfels, Interval core)
    {
        var runs = Flood.Runs(surfels, each => _supports.Along(each.At), 0.6)
            .FindAll(run => _supports.Along(run[0].At) < core.End && _supports.Along(run[^1].At) > core.Start);
        IEnumerable<double> Along(IEnumerable<Placed> last) => last.SelectMany(each =>
            _site.Surfels.Points(each.Surfel).Select(point => _supports.Along(_site.Frame.Local(point.At, each.At.X))));
        return runs.Count == 0 ? core : new(Along(runs[0].Take(5)).Min(), Along(runs[^1].TakeLast(5)).Max());
    }

    private Piece Sweep(SectionPart part, Interval stations, bool mayDeepen)
    {
        var isSkewed = part.Type == ElementType.Deck || part.IsBox;
        var spans = Spans(stations).ToList();
        var drops = spans.SelectMany(span => mayDeepen ? Drops(part, span) : [.. span.Steps(Spacing).Select(at => new Vec2(at, 0))])
            .GroupBy(drop => Math.Round(drop.X, 6), (at, both) => new Vec2(at, both.Average(drop => drop.Y)))
            .ToArray();
        Vec3[] Ring(Vec2 drop, Vec2[] ways) => [.. part.Outline.Zip(ways, (corner, way) => corner + way * drop.Y).Select(corner =>
            _site.Frame.OnMap(new(drop.X + _supports.ShearAt(drop.X) * (isSkewed ? corner.X : part.Offsets.Middle), corner.X, corner.Y)))];
        var ways = Ways(part, drops);
        return Piece.Through(part.Type, Array.ConvertAll(drops, drop => Ring(drop, ways)), part.Profile);
    }

    /// <summary>By station, how much deeper than typical a part is.</summary>
    private Vec2[] Drops(SectionPart part, Interval span)
    {
        var (low, at) = (Lower(part), span.Steps(Spacing));
        var width = part.Outline.Where((_, i) => low[i]).Select(corner => corner.X).Extent(0).Widened(-0.05);
        var depths = _site.Soffits.Where(each => width.Contains(each.At.Y) && !_section.IsCrossed(each.At))
            .Select(each => (Station: _supports.Along(each.At), Drop: part.Outline.Cut(each.At.Y).Start - each.At.Z))
            .Where(each => span.Contains(each.Station) && each.Drop > -0.6 * part.Heights.Length)
            .ToLookup(each => (int)Math.Round((each.Station - span.Start) / span.Length * (at.Length - 1)), each => each.Drop);

        // The lowest face: a flange has two.
        var measured = at.Select(
                (_, i) => depths[i].Quantile(0.9) is var lowest ? depths[i].Where(drop => drop > lowest - 0.12).Median() : 0)
            .ToArray();
        var usual = Statistics.RunningQuantile(measured, 3, 0.5);
        measured = [.. measured.Select((drop, i) => Math.Abs(drop - usual[i]) < 0.25 ? drop : double.NaN)];
        var known = Array.FindAll(measured, double.IsFinite);
        var drops = known.Length > 5 && known.Extent(0.1).Length > Even
            ? Smoothing.Smooth(Statistics.RunningQuantile(measured, 1, 0.5).Zip(measured, (a, b) => double.IsNaN(b) ? b : a).ToArray(), 1.5)
            : Array.ConvertAll(at, _ => known.Length > 5 && Math.Abs(known.Median()) > Even / 3 ? known.Median() : 0);
        return [.. at.Zip(drops, (station, drop) => new Vec2(station, Math.Max(drop, -0.3 * part.Heights.Length)))];
    }

    /// <summary>Which corners belong to the bottom: those under the thickest part of a slab, or in a girder's lower half.</summary>
    private static bool[] Lower(SectionPart part)
    {
        Interval Cut(Vec2 corner) => part.Outline.Cut(corner.X + 0.03 * Math.Sign(part.Offsets.Middle - corner.X));
        var thickest = part.Outline.Max(corner => Cut(corner).Length);
        return part.Type == ElementType.Deck
            ? Array.ConvertAll(part.Outline, corner => Cut(corner).End - corner.Y > 0.7 * thickest)
            : Array.ConvertAll(part.Outline, corner => corner.Y < part.Heights.Middle);
    }

    /// <summary>How each corner moves for a metre of drop. A box's bottom keeps its width, or else its webs keep their slope.</summary>
    private Vec2[] Ways(SectionPart part, Vec2[] drops)
    {
        var (low, count) = (Lower(part), part.Outline.Length);
        Vec2[] plumb = [.. low.Select(isLow => new Vec2(0, isLow ? -1 : 0))];
        if (!part.IsBox || Array.TrueForAll(drops, drop => drop.Y < 0.1))
        {
            return plumb;
        }

        Vec2 Sliding(int i) => new[] { (i + 1) % count, (i + count - 1) % count }.Where(next => low[i] && !low[next])
            .Select(next => (part.Outline[i] - part.Outline[next]) / (part.Outline[next].Y - part.Outline[i].Y))
            .FirstOrDefault(plumb[i]);
        var webs = _near.Where(each => each.At.Z < part.Heights.End && each.Local is { IsFlat: true, IsLevel: false }).ToList();
        return new[] { plumb, [.. plumb.Select((_, i) => Sliding(i))] }.MinBy(ways => new Walls(part.Outline, ways)
            .Misfit(webs.Select(each => new Sample(new(each.At.Y, each.At.Z, drops.At(_supports.Along(each.At))), default)), 0.1))!;
    }
}
