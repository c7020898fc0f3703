using InfraTwin.Geometry;

namespace InfraTwin.Scans.Trajectories;

/// <summary>The clocks that scanners and navigation systems stamp their data with. All count seconds.</summary>
internal static class GpsTime
{
    public const double Day = 86_400;
    public const double Week = 7 * Day;

    // Adjusted standard time is GPS time less this.
    private const double Adjustment = 1e9;

    // Covers the leap seconds between GPS time and UTC.
    private const double Slack = 20;

    private static readonly DateTime Epoch = new(1980, 1, 6, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>What to add to adjusted standard time, GPS time and Unix time to get GPS time.</summary>
    private static readonly double[] Clocks = [Adjustment, 0, (DateTime.UnixEpoch - Epoch).TotalSeconds];

    public static double Adjusted(DateTime moment) => (moment - Epoch).TotalSeconds - Adjustment;

    /// <summary>The day of an adjusted standard time. Null for what can only be seconds of the week under a wrong flag.</summary>
    public static DateOnly? DateOf(double adjusted) =>
        Math.Abs(adjusted) is > 2 * Week and < Adjustment ? DateOnly.FromDateTime(Epoch.AddSeconds(adjusted + Adjustment)) : null;

    /// <summary>Whether two recordings can be of the same moment, on whichever clock each was kept.</summary>
    public static bool MayOverlap(Interval a, Interval b)
    {
        // A clock that starts with its recording says nothing.
        if (Math.Abs(a.Start) < Slack || Math.Abs(b.Start) < Slack)
        {
            return true;
        }

        bool Meet(double shift, double period)
        {
            var apart = a.Middle + shift - b.Middle;
            return Math.Abs(period > 0 ? Math.IEEERemainder(apart, period) : apart) <= (a.Length + b.Length) / 2 + Slack;
        }

        var earlier = Math.Min(Math.Abs(a.Start), Math.Abs(b.Start));
        var period = earlier < Day ? Day : earlier < 2 * Week ? Week : 0;
        double[] ClocksOf(Interval times) => Math.Abs(times.Start) < 2 * Week ? [0] : Clocks;
        return ClocksOf(a).Any(first => ClocksOf(b).Any(second => Meet(first - second, period)));
    }
}
