namespace InfraTwin.Extraction.Rail.Tracks;

/// <summary>Both tracks of a turnout run on smoothly into the common one. That belongs to the one that stays beside the route.</summary>
internal static class Turnouts
{
    // Metres: the length over which a through track keeps its offset, and to within how much, since the route sways.
    private const double Steady = 30, Sway = 0.2;

    // Sections within which the switch, where neither track is seen, follows.
    private const int Switch = 15;

    /// <param name="tracks">Each in order of station.</param>
    /// <param name="reach">The longest gap in a through track, in metres.</param>
    public static void Straighten(List<List<RailPair>> tracks, double reach)
    {
        foreach (var sense in new[] { 1, -1 })
        {
            foreach (var (through, branch) in tracks.SelectMany(a => tracks.Where(b => b != a).Select(b => (a, b))))
            {
                HandOver(through, branch, sense, reach);
            }

            tracks.ForEach(track => track.Reverse());
        }
    }

    /// <summary>Both lists run in the given sense of the stations.</summary>
    private static void HandOver(List<RailPair> through, List<RailPair> branch, int sense, double reach)
    {
        double Ahead(RailPair pair) => sense * (pair.Station - through[^1].Station);
        if (Ahead(branch[^1]) <= 0 || Ahead(branch[0]) > reach || through.FindLast(pair => Ahead(pair) < -Steady) is not { } earlier)
        {
            return;
        }

        bool IsInLine(RailPair pair) => Math.Abs(pair.Centre.Y - earlier.Centre.Y) < Sway;
        var met = branch.FindIndex(pair => Ahead(pair) > 0 && IsInLine(pair));
        if (met > 0
            && Ahead(branch[met]) < reach
            && IsInLine(through[^1])
            && !IsInLine(branch.FindLast(pair => Ahead(pair) < -Steady) ?? branch[0]))
        {
            var cut = Enumerable.Range(met, Math.Min(Switch, branch.Count - met)).MaxBy(i => Ahead(branch[i]) - Ahead(branch[i - 1]));
            through.AddRange(branch[cut..]);
            branch.RemoveRange(cut, branch.Count - cut);
        }
    }
}
