using System.Text;
using InfraTwin.Scans;
using InfraTwin.Scans.Trajectories;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Scans;

public class TrajectoryTests
{
    private const string Clean = "time,x,y,z\n100.5,500000.25,5400000.5,80.125\n101.5,500010.25,5400001.5,80.25\n";

    private static readonly Fix[] Expected = [new(100.5, new(500000.25, 5400000.5, 80.125)), new(101.5, new(500010.25, 5400001.5, 80.25))];

    [Theory]
    [InlineData(Clean)]
    [InlineData("time,x,y,z\r100.5,500000.25,5400000.5,80.125\r101.5,500010.25,5400001.5,80.25")]
    [InlineData("GPS Time;Easting;Northing;Height\r\n100,5;500000,25;5400000,5;80,125\r\n;;;\r\n101,5;500.010,25;5.400.001,5;80,25\r\n")]
    [InlineData(
        "Survey of 12 May, run 2\n\nH [m]\tN [m]\tE [m]\troll\tTime (s)\n80.125\t5400000.5\t500000.25\t\t100.5\n# a stop\n"
            + "80.25\t5400001.5\t500010.25\t0\t101.5\n"
    )]
    [InlineData("# t   x   y   z\n s m m m\n  100.5  500000.25  5400000.5  80.125\n  101.5  5.0001025E5  5400001.5  80.25\n")]
    [InlineData(
        "\"time\", \"x_m\", \"y_m\", \"z_m\",\n\"101.5\", \"500,010.25\", \"5,400,001.5\", \"80.25\",\n100.5,500000.25,5400000.5,80.125,\n"
    )]
    [InlineData("time,x,y,z\n100.5,500000.25,5400000.5,80.125\ntime,x,y,z\n1970-01-01T00:01:41.5Z,500010.25,5400001.5,80.25\n\u001A")]
    public void However_it_was_typed_it_gives_the_same_fixes(string text) =>
        Assert.Equal(Expected, TrajectoryFile.Read(Inputs.Text(text)).Fixes);

    [Fact]
    public void However_it_was_encoded_it_gives_the_same_fixes()
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1 })
        {
            var bytes = encoding.GetBytes("Straße 5\n" + Clean);
            Assert.Equal(Expected, TrajectoryFile.Read(Inputs.Of(bytes)).Fixes);
            Assert.Equal(Expected, TrajectoryFile.Read(Inputs.Of([.. encoding.GetPreamble(), .. bytes])).Fixes);
        }
    }

    [Theory]
    [InlineData("time,x,y,z\r\n1,2,3,4\r\n2,3,n/a,5\r\n", "line 3 has 'n/a' for y")]
    [InlineData("time,x,y,z\n1,2,3,4\n2,3,4\n", "line 3 has no z")]
    [InlineData("x,y,z\n1,5,2,5,3,5\n", "line 2 has 6 values")]
    [InlineData("1,2,3,4\n2,3,4,5\n", "no header names its columns")]
    [InlineData("<gpx><trkpt lat='1' lon='2'/></gpx>", "lacks its latitude, longitude or elevation")]
    [InlineData("<!DOCTYPE gpx [<!ENTITY a 'b'>]><gpx/>", "GPX is damaged")]
    [InlineData("time,x,y\n1,2,3\n2,3,4\n", "no header names its columns")]
    [InlineData("x,y,z\n1,2,3\n#VALUE!,3,4\n", "line 3 has '#VALUE!' for x")]
    [InlineData("x,y,z\n1,2,3\n", "fewer than two")]
    [InlineData("LASF\0\0\0\0", "not a text file")]
    public void What_cannot_be_read_is_refused_by_line(string text, string cause) =>
        Assert.Matches($"^path.csv: .*{cause}", Assert.Throws<InputException>(() => TrajectoryFile.Read(Inputs.Text(text))).Message);

    [Fact]
    public void Damaged_text_gives_fixes_or_a_clear_error()
    {
        var noise = new Noise(5);
        var faults = Enumerable.Range(0, 2000)
            .Select(_ => Record.Exception(() => TrajectoryFile.Read(Inputs.Of(Inputs.Mutated(Encoding.UTF8.GetBytes(Clean), noise)))))
            .ToList();
        Assert.All(faults, fault => Assert.True(fault is null or InputException, fault?.ToString()));
    }

    [Fact]
    public void A_clock_that_wraps_at_the_end_of_the_week_keeps_the_order() =>
        Assert.Equal(
            [0, 1, 2],
            TrajectoryFile.Read(Inputs.Text("t,x,y,z\n604798,0,0,0\n604799,1,0,0\n0,2,0,0\n")).Fixes.Select(fix => fix.Position.X));

    [Fact]
    public void Stopping_and_reversing_add_nothing_to_the_route()
    {
        var noise = new Noise(2);
        var driven = new[] { Steps(0, 40), Enumerable.Repeat(40.0, 300), Steps(40, 28), Steps(28, 100) }.SelectMany(x => x);
        var route = RouteOf(driven.Select(x => new Vec3(x + 0.02 * noise.Normal(), 0.02 * noise.Normal(), 0)), []);
        Assert.Equal(100, route.Length, 1.0);
    }

    [Fact]
    public void A_route_that_turns_straight_back_ends_there_with_a_warning()
    {
        var warnings = new List<string>();
        Assert.Equal(300, RouteOf(Steps(0, 300).Concat(Steps(300, 0)).Select(x => new Vec3(x, 0, 0)), warnings).Length, 1.0);
        Assert.Contains("turns back", Assert.Single(warnings));
    }

    [Fact]
    public void A_turn_into_the_other_carriageway_gives_one_pass_but_a_hairpin_is_kept()
    {
        IEnumerable<Vec3> Drive(double climb) => Steps(0, 300).Select(x => new Vec3(x, 0, 0))
            .Concat(Steps(0, 8 * Math.PI).Select(arc => new Vec3(300 + 8 * Math.Sin(arc / 8), 8 - 8 * Math.Cos(arc / 8), 0)))
            .Concat(Steps(300, 0).Select(x => new Vec3(x, 16, (300 - x) * climb)));
        Assert.InRange(RouteOf(Drive(0), []).Length, 290, 308);
        Assert.InRange(RouteOf(Drive(0.12), []).Length, 620, 630);
    }

    [Fact]
    public void One_position_far_off_the_path_is_left_out_with_a_warning()
    {
        var warnings = new List<string>();
        Assert.Equal(100, RouteOf(Steps(0, 100).Select((x, i) => new Vec3(x, i == 150 ? 30 : 0, 0)), warnings).Length, 1.0);
        Assert.Contains("far off the path", Assert.Single(warnings));
    }

    [Fact]
    public void A_stray_row_is_named() =>
        Assert.Contains(
            "jumps",
            Assert.Throws<InputException>(() => RouteOf([new(5e5, 5e6, 0), new(5e5 + 30, 5e6, 0), default], [])).Message);

    [Theory]
    [InlineData(207_000, 207_100, true)] // seconds of the week
    [InlineData(34_200, 34_300, true)] // seconds of the day
    [InlineData(1_778_578_182, 1_778_578_282, true)] // Unix time, with its leap seconds
    [InlineData(0, 100, true)] // from the start of the recording
    [InlineData(293_400, 293_500, false)] // a day later
    [InlineData(463_218_200, 463_218_300, false)] // a week later
    public void Clocks_are_compared_on_any_base(double start, double end, bool same)
    {
        var scanned = GpsTime.Adjusted(new(2026, 5, 12, 9, 30, 0, DateTimeKind.Utc));
        Assert.Equal(same, GpsTime.MayOverlap(new(start, end), new(scanned + 10, scanned + 60)));
    }

    [Theory]
    [InlineData("gpx")]
    [InlineData("sbet")]
    public void A_damaged_GPX_or_SBET_gives_a_route_or_a_clear_error(string format)
    {
        var rows = Enumerable.Range(0, 6).Select(i => (Time: 1000.0 + i, Latitude: 48 + i / 1e4)).ToList();
        var points = rows.Select(row => $"""<trkpt lat="{row.Latitude}" lon="9"><ele>4</ele><time>2026-05-12T09:30:00Z</time></trkpt>""");
        var bytes = format == "gpx"
            ? System.Text.Encoding.UTF8.GetBytes($"""<?xml version="1.0" encoding="utf-8"?><gpx><trk>{string.Concat(points)}</trk></gpx>""")
            : [.. rows.SelectMany(IEnumerable<double> (row) => [row.Time, row.Latitude * Math.PI / 180, Math.PI / 20, 4, .. new double[13]])
                .SelectMany(BitConverter.GetBytes)];
        var scan = Inputs.Of(Inputs.Las([new ScanPoint(new(500_000, 5_316_330, 4), 1, 0)], crs: MobileSurvey.Crs));
        Exception? Fault(byte[] trajectory) => Record.Exception(() => Delivery.Check([scan], Inputs.Of(trajectory), new(), default));
        var noise = new Noise(5);
        var faults = Enumerable.Range(0, 400).Select(_ => Fault(Inputs.Mutated(bytes, noise))).OfType<Exception>().ToList();
        Assert.Null(Fault(bytes));
        Assert.NotEmpty(faults);
        Assert.Null(faults.Find(fault => fault is not InputException)?.ToString());
    }

    private static IEnumerable<double> Steps(double from, double to) =>
        new Interval(0, Math.Abs(to - from)).Steps(0.3).Select(x => from + Math.Sign(to - from) * x);

    private static Route RouteOf(IEnumerable<Vec3> positions, List<string> warnings) =>
        new Trajectory("path.csv", [.. positions.Select(position => new Fix(double.NaN, position))]).ToRoute(new(1, 1, 1), warnings);
}
