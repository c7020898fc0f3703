using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Graph;

/// <summary>Lists what is wrong with a truss, and where its model rests on too little.</summary>
internal static class TrussReview
{
    // Times the usual length from which a panel has lost a joint.
    private const double LongPanel = 1.7;

    /// <param name="truss">The records.</param>
    /// <param name="found">What they were made from.</param>
    /// <param name="stationOf">Of a node.</param>
    public static List<ReviewItem> List(Assets.Trusses.Truss truss, FoundTruss found, Func<int, double> stationOf)
    {
        static string Called(Member member) => member.Name ?? $"A {Word(member.Role)}";
        var panels = truss.Edges().Where(edge => edge.Member.Role == MemberRole.Chord)
            .Select(edge => new Interval(stationOf(edge.From), stationOf(edge.To))).ToList();
        var (usual, whole) = (panels.Select(panel => panel.Length).Median(), new Interval(0, panels.Max(panel => panel.End)));
        var noise = found.Pieces.SelectMany(piece => piece.Bars).Select(bar => bar.Noise).Median();
        var unheld = truss.Supports.Where(support => support.Source == Source.Inferred && found.IsOnPier is not null)
            .Select(support => new Interval(stationOf(support.Node), stationOf(support.Node)));
        var twins = truss.Members.GroupBy(member => (member.Nodes.Min(), member.Nodes.Max(), member.Role)).Where(same => same.Count() > 1);
        (bool Applies, string Text)[] notes =
        [
            (noise >= Bar.Blurred, $"The points scatter by {noise * 1000:F0} mm, so the sections' shapes and sizes are unsure."),
            (truss.Members.All(member => member.Role < MemberRole.Strut), "No member joins the main planes."),
        ];
        IEnumerable<ReviewItem> Members(Func<Member, bool> applies, Func<Member, string> says) =>
            from member in truss.Members.Index()
            where applies(member.Item)
            select new ReviewItem(member.Item.Station, $"{Called(member.Item)} {says(member.Item)}.") { Finding = member.Index };
        ReviewItem[] items =
        [
            .. notes.Where(note => note.Applies).Select(note => new ReviewItem(whole, note.Text)),
            .. truss.Absent.Select(absent => new ReviewItem(
                absent.Stations,
                $"A {Word(absent.Role)} that the pattern calls for should be visible, and is absent.")),
            .. Members(member => member.Bow is not null, member => $"is bent by {member.Bow * 1000:F0} mm"),
            .. Members(member => member.Source == Source.Inferred, _ => "is hidden, and is inferred from the pattern"),
            .. twins.Select(same => new ReviewItem(same.First().Station, $"{Called(same.First())} has a twin between the same joints.")),
            .. Interval
                .Merge(panels.Where(panel => panel.Length > LongPanel * usual), 0)
                .Select(gap => new ReviewItem(
                    gap,
                    "A chord runs on without the usual joints; members here may be missing from the model.")),
            .. Interval
                .Merge(unheld, usual)
                .Select(end => new ReviewItem(
                    end,
                    "No pier was seen where the model ends. A support is assumed, but the bridge may go on.")),
        ];
        return [.. items.OrderBy(item => item.Stations.Start)];
    }

    private static string Word(MemberRole role) => role.ToString().ToLowerInvariant();
}
