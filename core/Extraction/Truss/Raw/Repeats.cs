using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Raw;

/// <summary>Carries a web's pattern on through panels in which nothing was seen.</summary>
internal static class Repeats
{
    // Times the usual length from which a panel has lost a joint; and the share of a panel within which places are the same.
    private const double LongPanel = 1.7, Same = 0.15;

    /// <summary>Every pattern repeats after two panels, though its diagonals may turn round at mid-span.</summary>
    /// <param name="seen">Each member by where along the bridge it meets the two chords.</param>
    /// <param name="sameJoint">Metres within which ends are one joint.</param>
    public static List<(double Foot, double Head)> Missing(List<(double Foot, double Head)> seen, double sameJoint)
    {
        var joints = Interval.Merge(seen.Select(line => new Interval(line.Foot, line.Foot)), sameJoint).ConvertAll(joint => joint.Middle);
        var panels = joints.Zip(joints.Skip(1), (from, to) => new Interval(from, to)).ToList();
        var (usual, centre, all) = (panels.Select(panel => panel.Length).Median(), (joints[0] + joints[^1]) / 2, seen.ToList());
        foreach (var gap in panels.Where(panel => panel.Length > LongPanel * usual))
        {
            var panel = gap.Length / Math.Round(gap.Length / usual);
            double Middle((double Foot, double Head) line) => (line.Foot + line.Head) / 2;
            bool Fits((double Foot, double Head) line, (double Foot, double Head) source) =>
                gap.Widened(-Same * panel).Contains(Middle(line))
                && (Math.Abs(Middle(line) - centre) < Same * panel || Middle(line) < centre == Middle(source) < centre)
                && !all.Exists(other => Math.Abs(other.Foot - line.Foot) + Math.Abs(other.Head - line.Head) < 2 * Same * panel);
            for (var i = 0; i < all.Count && Math.Abs(panel / usual - 1) < Same; i++)
            {
                foreach (var line in new[] { -2 * panel, 2 * panel }.Select(by => (all[i].Foot + by, all[i].Head + by)))
                {
                    all.AddRange(Fits(line, all[i]) ? [line] : []);
                }
            }
        }

        return all[seen.Count..];
    }
}
