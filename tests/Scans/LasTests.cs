using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Las;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Scans;

public class LasTests
{
    public static TheoryData<int, int> Formats =>
        [(0, 0), (1, 1), (2, 2), (2, 3), (3, 4), (3, 5), .. Enumerable.Range(0, 11).Select(format => (4, format))];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Points_survive_every_version_and_format(int minor, int format)
    {
        var written = Cloud(format, 9000);
        var read = Inputs.Points(Inputs.Of(Inputs.Las(written, new(minor, format))));

        Assert.Equal(written.Count, read.Count);
        Assert.All(written.Zip(read), pair =>
        {
            Assert.InRange((pair.First.Position - pair.Second.Position).Length, 0, 0.001);
            Assert.Equal((pair.First.Intensity, format is 0 or 2 ? 0 : pair.First.Time), (pair.Second.Intensity, pair.Second.Time));
        });
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Points_decoded_in_fours_are_those_decoded_singly(int minor, int format)
    {
        using var scan = Scan.Open(Inputs.Of(Inputs.Las(Cloud(format, 203), new(minor, format))));
        List<(Vec3, float, double)> Read(int atATime) =>
        [
            .. from batch in scan.Read(new(0, 203), atATime)
            from i in Enumerable.Range(0, batch.Count)
            select (batch[i], batch.Intensity[i], batch.Time[i]),
        ];
        Assert.Equal(Read(1), Read(PointBatch.Capacity));
    }

    [Fact]
    public void A_truncated_file_is_refused_with_what_is_left_of_it()
    {
        var fault = Assert.Throws<InputException>(() => Scan.Open(Inputs.Of(Inputs.Las(Cloud(1, 100))[..^45], "cut.las")));
        Assert.StartsWith("cut.las: the file is truncated: it holds 98 of its 100 points.", fault.Message);
    }

    [Fact]
    public void Points_that_the_header_does_not_count_are_not_dropped_silently()
    {
        using var reader = Scan.Open(Inputs.Of([.. Inputs.Las(Cloud(1, 100)), .. new byte[60]]));
        Assert.Contains("2 more points", Assert.Single(reader.Header.Warnings));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("%PDF-1.7 and so on", "not a scan in a format")]
    [InlineData("LASF and no more", "ends inside its header")]
    public void A_foreign_file_is_refused(string content, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Scan.Open(Inputs.Text(content))).Message);

    [Fact]
    public void All_faults_of_a_header_are_named_at_once()
    {
        var bytes = Inputs.Las(Cloud(1, 10));
        (bytes[LasLayout.Version], bytes[LasLayout.PointLength]) = (2, 5);
        Assert.Matches("version 2.4.*; 5 bytes", Assert.Throws<InputException>(() => Scan.Open(Inputs.Of(bytes))).Message);
    }

    [Fact]
    public void A_damaged_file_gives_points_or_a_clear_error()
    {
        var noise = new Noise(11);
        var refused = 0;
        foreach (var crs in new[]
            {
                MobileSurvey.Crs,
                new() { Wkt = """PROJCS["A",GEOGCS["B"],UNIT["metre",1],AUTHORITY["EPSG","25832"]]""" },
            })
        {
            var bytes = Inputs.Las(Cloud(2, 20), crs: crs);
            for (var round = 0; round < 1500; round++)
            {
                var fault = Record.Exception(() => Inputs.Points(Inputs.Of(Inputs.Mutated(bytes, noise))));
                Assert.True(fault is null or InputException, fault?.ToString());
                refused += fault is null ? 0 : 1;
            }
        }

        Assert.InRange(refused, 100, 2900);
    }

    [Theory]
    [InlineData(
        """PROJCS["UTM",GEOGCS["G",UNIT["degree",0.01745],AUTHORITY["EPSG","4258"]],UNIT["metre",1],AUTHORITY["EPSG","25832"]]""",
        "EPSG:25832",
        "metre",
        null
    )]
    [InlineData(
        """COMPD_CS["Both",PROJCS["P",UNIT["Foot_US",0.3048006096012192]],VERT_CS["V",UNIT["foot",0.3048]]]""",
        "Both",
        "US survey foot",
        "foot"
    )]
    [InlineData(
        """PROJCRS["P",CONVERSION["C",PARAMETER["E",5,LENGTHUNIT["metre",1]]],AXIS["E",east,LENGTHUNIT["foot",0.3048]],ID["EPSG",2994]]""",
        "EPSG:2994",
        "foot",
        null
    )]
    [InlineData("""GEOGCS["WGS 84",UNIT["degree",0.01745]]""", "WGS 84", "degree", null)]
    public void A_coordinate_system_is_read_from_its_record(string wkt, string label, string unit, string? verticalUnit)
    {
        using var reader = Scan.Open(Inputs.Of(Inputs.Las(Cloud(3, 1), crs: new() { Wkt = wkt })));
        Assert.Equal(
            (label, unit, verticalUnit),
            (reader.Header.Crs.Label(), reader.Header.Crs.Unit.Text(), reader.Header.Crs.VerticalUnit.Text()));
    }

    private static List<ScanPoint> Cloud(int seed, int count)
    {
        var noise = new Noise(seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new ScanPoint(
                    new(noise.Between(5e5, 5.1e5), noise.Between(5e6, 5.01e6), noise.Between(-50, 900)),
                    (ushort)(noise.Next() * 65536),
                    1000 + i)),
        ];
    }
}
