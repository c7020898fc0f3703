using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Layout;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>Links the tiles' sections into runs of barrier, carrying each across what hid it but not across an opening.</summary>
internal sealed class BarrierRuns(Carriageway road, IReadOnlyList<RoadFindings> tiles, RoadsideOptions options)
{
    // Metres by which offset and top may differ from one section to the next, and rise over run of a flare or a taper.
    private const double Gate = 0.2, Flare = 0.08;

    // Metres by which the top of a barrier usually differs from its neighbours' at most. That of a hedge or of cars does more.
    private const double Steady = 0.03;

    // Metres from the carriageway within which a solid barrier is no fence or wall, even if its toe and its top are not seen.
    private const double Shoulder = 2.5;

    private readonly Dictionary<int, byte[][]> _bare = tiles.ToDictionary(tile => tile.Tile, tile => tile.Roadside.Bare);

    public IEnumerable<Guardrail> Find()
    {
        var sections = tiles.SelectMany(tile => tile.Roadside.Barriers)
            .Where(section => road.Stations.Contains(section.Along.Middle) && road.Beyond(section.Along.Middle, section.Offset) > -0.3);
        var pieces = Linked(sections.Select(section => new List<BarrierSection> { section }), longestGap: 1.5);
        return Linked(pieces.Where(piece => piece.Count >= 3), options.LongestHiddenBarrier)
            .Where(run => run.Count >= options.ShortestBarrier && 3 * run.Count(section => section.HasRoof) < 2 * run.Count)
            .Select(Record)
            .OfType<Guardrail>();
    }

    /// <summary>The values at each whole metre, less those that stray from their neighbours, and NaN where there are none.</summary>
    private static double[] Series(List<BarrierSection> run, Func<BarrierSection, double> value)
    {
        var values = Enumerable.Repeat(double.NaN, run[^1].Row() - run[0].Row() + 1).ToArray();
        run.ForEach(section => values[section.Row() - run[0].Row()] = value(section));
        return [.. values.Zip(Statistics.RunningQuantile(values, 3, 0.5), (own, usual) => Math.Abs(own - usual) < 0.08 ? own : double.NaN)];
    }

    private List<List<BarrierSection>> Linked(IEnumerable<List<BarrierSection>> pieces, double longestGap)
    {
        var (runs, open) = (new List<List<BarrierSection>>(), new List<List<BarrierSection>>());
        foreach (var piece in pieces.OrderBy(piece => piece[0].Row()))
        {
            open.RemoveAll(run => piece[0].Row() - run[^1].Row() > longestGap + 1);
            if (open.Where(run => Continues(run[^1], piece[0])).MinBy(run => Math.Abs(run[^1].Offset - piece[0].Offset)) is { } earlier)
            {
                earlier.AddRange(piece);
            }
            else
            {
                runs.Add(piece);
                open.Add(piece);
            }
        }

        return runs;
    }

    private bool Continues(BarrierSection last, BarrierSection next)
    {
        var gap = Enumerable.Range(last.Row() + 1, Math.Max(0, next.Row() - last.Row() - 1)).ToList();
        double Steadied(BarrierSection section) => section.Offset - road.Drift.At(section.Row());
        double OffsetAt(int row) =>
            road.Drift.At(row) + double.Lerp(Steadied(last), Steadied(next), (row - last.Row()) / (gap.Count + 1.0));
        return next.Row() > last.Row()
            && Math.Abs(Steadied(next) - Steadied(last)) <= Gate + Math.Min(Flare * gap.Count, 2)
            && Math.Abs(next.Top - last.Top) <= Gate + Flare * gap.Count / 4
            && gap.Count(row => IsBare(row, OffsetAt(row))) < Math.Max(2, gap.Count / 3);
    }

    /// <summary>Bare ground at the line and on both sides of it, where a barrier would have cast its shadow.</summary>
    private bool IsBare(int row, double offset)
    {
        var bits = _bare.GetValueOrDefault(row / TileGrid.Length)?[row % TileGrid.Length] ?? [];
        return Enumerable.Range(Ground.ColumnAt(offset) - 3, 7).Count(i => i >= 0 && (bits.ElementAtOrDefault(i / 8) >> i % 8 & 1) > 0)
            >= 5;
    }

    private Guardrail? Record(List<BarrierSection> run)
    {
        double Typical(Func<BarrierSection, double> value) => Math.Round(run.Select(value).Median(), 3);
        var (first, along) = (run[0].Row(), new Interval(run[0].Along.Start, run[^1].Along.End).Intersect(road.Stations));
        var offsets = road.Drift.Smooth(first, Series(run, section => section.Offset), 1.5);
        var tops = Smoothing.Smooth(Series(run, section => section.Top + road.Route.HeightAt(section.Row() + 0.5)), 2);
        var heights = Smoothing.Smooth(Series(run, section => section.Top - section.Base), 3, order: 1);
        double At(double[] series, double station) => Smoothing.Interpolate(series, station - first - 0.5);
        Vec3 Top(double station) => road.Route.PlanAt(station, At(offsets, station)).WithZ(At(tops, station));

        var profile = new BarrierProfile(Typical(s => s.Profile.Depth), Typical(s => s.Profile.TopWidth), Typical(s => s.Profile.Toe));
        var (beyond, isOpen) = (Typical(s => road.Beyond(s.Along.Middle, s.Offset)), Typical(s => s.Top - s.Base) - profile.Depth > 0.28);
        var type = isOpen ? profile.Depth < 0.6 ? GuardrailType.Beam : GuardrailType.Other
            : profile.Toe > 0.05 || profile.TopWidth > 0.12 || beyond < Shoulder ? GuardrailType.Concrete
            : GuardrailType.Other;
        var wavers = Typical(s => Math.Abs(s.Top + road.Route.HeightAt(s.Row() + 0.5) - At(tops, s.Row() + 0.5)));

        // Further out, anything but a beam is a garden wall or a fence.
        if (!(wavers <= Steady) || !Top(along.Middle).IsFinite || !double.IsFinite(heights[0])
            || type != GuardrailType.Beam && beyond > options.FurthestWall)
        {
            return null;
        }

        var sections = Polyline.Parameters(along, Top).ConvertAll(station =>
        {
            var (place, top) = (road.Locate(Top(station), station), Top(station));
            return new GuardrailSection(place.Station, place.Offset, top, Math.Round(At(heights, station), 3));
        });
        var hidden = run.Zip(run.Skip(1), (a, b) => new Interval(a.Along.End, b.Along.Start)).Where(gap => gap.Length > 1).ToList();
        var seen = run.SelectMany(section => section.Posts).Where(post => isOpen && along.Contains(post.X)).ToList();
        var setBack = seen.Select(post => post.Y - At(offsets, post.X)).Median();
        var posts = Completed(seen).Select(post =>
        {
            var (station, height) = (post.Station, At(heights, post.Station));
            var foot = road.Route.PlanAt(station, At(offsets, station) + setBack).WithZ(At(tops, station) - height);
            return new Post(road.Locate(foot, station), foot, Math.Round(height, 3), post.Source);
        });
        return new(
            "",
            type,
            run[0].Offset > 0 ? Side.Left : Side.Right,
            sections,
            isOpen ? profile with { Toe = 0 } : profile with { Depth = Typical(s => s.Top - s.Base) },
            [.. posts],
            hidden.ConvertAll(road.Axis.StationsAt),
            Source.Measured,
            Confidence.Of((1 - hidden.Sum(gap => gap.Length) / along.Length) * run.Count / (run.Count + 3)));
    }

    /// <summary>The posts that were seen and, in a gap that is a whole number of the usual spacing, those that were hidden.</summary>
    private static IEnumerable<(double Station, Source Source)> Completed(List<Vec2> seen)
    {
        var gaps = seen.Zip(seen.Skip(1), (a, b) => b.X - a.X).ToArray();
        var usual = Statistics.RunningQuantile(gaps, 10, 0.4);
        for (var i = 0; i < seen.Count; i++)
        {
            yield return (seen[i].X, Source.Measured);
            var bays = i < gaps.Length && usual[i] > 0.9 ? (int)Math.Round(gaps[i] / usual[i]) : 1;
            for (var bay = 1; bay < bays && Math.Abs(gaps[i] / bays - usual[i]) < 0.1 * usual[i]; bay++)
            {
                yield return (seen[i].X + gaps[i] * bay / bays, Source.Inferred);
            }
        }
    }
}
