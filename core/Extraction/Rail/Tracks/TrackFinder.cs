using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Rail.Heads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Tracks;

/// <summary>Decides which pairs of rails are tracks, follows each through its gaps, and chooses the main one.</summary>
internal static class TrackFinder
{
    // Sections: the fewest in a piece of track, and how many to each side show what is usual for a rail.
    private const int FewestSections = 5, Around = 20;

    // Metres between the ends of two pieces of one track, and what that gains with each metre of the gap; and a gap in a crossover.
    private const double SameTrack = 0.3, Drift = 0.02, LongestObliqueGap = 30;

    /// <summary>Each in order of station, the main one first: the nearest to the route among those that run along much of it.</summary>
    public static List<List<RailPair>> Find(List<RailPair> pairs, double gauge, RailOptions options)
    {
        var fitting = pairs.Where(pair => options.GaugeRange.Widened(2 * pair.Error.X).Contains(pair.Gauge - gauge));
        var pieces = Unrivalled(Linker.Link(fitting, pair => pair.Centre, options.Tracks).FindAll(piece => piece.Count >= FewestSections));
        var tracks = Joined(pieces, _ => options.LongestHiddenTrack);
        Turnouts.Straighten(tracks, options.LongestHiddenTrack);
        var longest = tracks.Max(track => (int?)track.Count);
        if (tracks.Where(track => 3 * track.Count >= longest).MinBy(Distance) is not { } main)
        {
            return [];
        }

        // The scanner has followed the main track, so no gap in it is too long.
        tracks.Remove(main);
        return
        [
            .. Joined([main, .. tracks], track => track == main ? double.PositiveInfinity : 0)
                .Select(WithoutOdd)
                .Where(track => track.Count >= options.ShortestTrack),
        ];
    }

    private static double Distance(List<RailPair> track) => track.Select(pair => Math.Abs(pair.Centre.Y)).Median();

    /// <summary>
    /// The inner rails of two tracks may be a gauge apart too. A rail is the left or the right one but not both, and taking
    /// first the pieces with the fewest rivals pairs a row of rails from the outside in.
    /// </summary>
    private static List<List<RailPair>> Unrivalled(List<List<RailPair>> pieces)
    {
        static HashSet<RailSection> Set(IEnumerable<RailSection> rails) => new(rails, ReferenceEqualityComparer.Instance);
        var all = pieces.SelectMany(piece => piece).ToList();
        var (rights, lefts) = (Set(all.Select(pair => pair.Right)), Set(all.Select(pair => pair.Left)));
        double Rivals(List<RailPair> piece) =>
            piece.Average(pair => (lefts.Contains(pair.Right) ? 1 : 0) + (rights.Contains(pair.Left) ? 1 : 0));
        var ranked = pieces.OrderBy(piece => Distance(piece) > SameTrack)
            .ThenBy(piece => Math.Round(Rivals(piece)))
            .ThenByDescending(piece => piece.Count)
            .ToList();
        (rights, lefts) = (Set([]), Set([]));
        return ranked.FindAll(piece =>
        {
            var isFree = Rivals(piece) < 0.3;
            rights.UnionWith(isFree ? piece.Select(pair => pair.Right) : []);
            lefts.UnionWith(isFree ? piece.Select(pair => pair.Left) : []);
            return isFree;
        });
    }

    /// <summary>Each piece in turn takes in those that carry it on, or fill a gap in it, within the reach that it is given.</summary>
    private static List<List<RailPair>> Joined(List<List<RailPair>> pieces, Func<List<RailPair>, double> reach)
    {
        var (tracks, left) = (new List<List<RailPair>>(), pieces.ToList());
        while (left is [var track, ..])
        {
            left.RemoveAt(0);
            while (left.Select(piece => (piece, Gap: Gap(track, piece)))
                .Where(next => next.Gap <= reach(track)).OrderBy(next => next.Gap).FirstOrDefault().piece is { } next)
            {
                track.InsertRange(Before(track, next[0].Station), next);
                left.Remove(next);
            }

            tracks.Add(track);
        }

        return tracks;
    }

    /// <summary>The metres between a track and a piece that would fit on to it; NaN if it would not.</summary>
    private static double Gap(List<RailPair> track, List<RailPair> piece)
    {
        var at = Before(track, piece[0].Station);
        if (at == track.Count && RunsOnObliquely(track[^1], piece[0]))
        {
            return piece[0].Station - track[^1].Station;
        }

        var joints = new List<Vec3>();
        joints.AddRange(at > 0 ? [piece[0].Centre - track[at - 1].Centre] : []);
        joints.AddRange(at < track.Count ? [track[at].Centre - piece[^1].Centre] : []);
        var isAlike = Math.Abs(piece[^1].Centre.Y - piece[0].Centre.Y) < SameTrack + Drift * piece.Count;
        return isAlike && joints.TrueForAll(joint => joint.X > 0 && Math.Abs(joint.Y) < Math.Min(1.5, SameTrack + Drift * joint.X))
            ? joints.Min(joint => joint.X)
            : double.NaN;
    }

    /// <summary>As a crossover does on both sides of a gap.</summary>
    private static bool RunsOnObliquely(RailPair last, RailPair next) =>
        next.Centre - last.Centre is { X: > 0 and < LongestObliqueGap } gap
        && new[] { last.Slope, next.Slope }.All(slope =>
            Math.Abs(slope) > 2 * Drift && Math.Abs(gap.Y / gap.X - slope) < Math.Abs(slope) / 2);

    private static int Before(List<RailPair> track, int station)
    {
        var (low, high) = (0, track.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = track[middle].Station < station ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// Weeds, a switch blade or a crossing's panel change the shape of a head. A fault in the track moves it and leaves its
    /// shape alone, so sections are judged by shape and never by position.
    /// </summary>
    private static List<RailPair> WithoutOdd(List<RailPair> track)
    {
        var odd = new bool[track.Count];
        foreach (var heads in new[] { track.ConvertAll(pair => pair.Right.Head), track.ConvertAll(pair => pair.Left.Head) })
        {
            double[] Usual(IEnumerable<double> values) => Statistics.RunningQuantile([.. values], Around, 0.5);
            var (widths, scatters) = (Usual(heads.Select(head => head.Width())), Usual(heads.Select(head => head.Scatter)));
            var spreads = Usual(heads.Select((head, i) => Statistics.SigmaPerMad * Math.Abs(head.Width() - widths[i])));
            for (var i = 0; i < odd.Length; i++)
            {
                odd[i] |= Math.Abs(heads[i].Width() - widths[i]) > Math.Max(0.004, 4 * spreads[i]) || heads[i].Scatter > 2 * scatters[i];
            }
        }

        return [.. track.Where((_, i) => !odd[i])];
    }
}
