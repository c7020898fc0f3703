using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Las;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Scans;

public class FormatTests
{
    public static TheoryData<string> Formats => [.. ScanFiles.Formats];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Points_survive_every_format_in_parts_of_any_size(string format)
    {
        var written = Cloud(format.Length, 5000);
        using var scan = Scan.Open(Inputs.Of(ScanFiles.Of(format, written), "named.wrongly"));
        Assert.True(scan.Split(700).Count > 3);
        foreach (var size in new[] { 37, 700, 100_000 })
        {
            var read = scan.Split(size)
                .SelectMany(part => scan.Read(part))
                .SelectMany(batch =>
                    Enumerable.Range(0, batch.Count).Select(i => (batch[i], format == "obj" ? batch.Colour[i].Green : batch.Intensity[i])))
                .ToList();
            Assert.Equal(written.Count, read.Count);
            Assert.True(
                written.Zip(read)
                    .All(pair => (pair.First.Position - pair.Second.Item1).Length < 0.001 && pair.First.Intensity == pair.Second.Item2));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_gives_points_or_a_clear_error(string format) =>
        Mutate(ScanFiles.Of(format, Cloud(1, 12)), 400, bytes => format == "e57" ? ScanFiles.WithChecksums(bytes) : bytes);

    [Theory]
    [InlineData("laz/extra.laz")]
    [InlineData("laz/10_points_format_7.laz")]
    [InlineData("copc/simple_with_page.copc.laz")]
    [InlineData("e57/tiny_spherical.e57")]
    [InlineData("pcd/samp71-utm.pcd")]
    public void A_damaged_file_of_another_writer_gives_points_or_a_clear_error(string name) => Mutate(
        File.ReadAllBytes(Path.Combine(ReferenceData.At("formats"), name)),
        150,
        bytes => name.StartsWith("e57", StringComparison.Ordinal) ? ScanFiles.WithChecksums(bytes) : bytes);

    [Fact]
    public void Files_of_other_writers_give_their_known_figures()
    {
        var folder = ReferenceData.At("formats");
        var files = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")))!
            .AsObject()
            .Where(file => file.Value!["records"] is null)
            .ToList();
        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            var (path, expected) = (Path.Combine(folder, file.Key), file.Value!);
            var (header, points, (min, max), intensity) = ScanSummary.Of(InputFile.At(path), null, 2, default);
            Assert.Equal((long)expected["points"]!, points);
            Assert.Equal((double?)expected["intensity_sum"] ?? 0, intensity, 1e-3);
            Assert.Equal(
                expected["min"]!.AsArray().Concat(expected["max"]!.AsArray()).Select(value => (double)value!),
                [min.X, min.Y, min.Z, max.X, max.Y, max.Z],
                (a, b) => Math.Abs(a - b) < 1e-6);
            if ((string?)expected["point_records_sha256"] is { } hash)
            {
                Assert.Equal(
                    ((string?)expected["unit"], (string?)expected["vertical_unit"]),
                    (header.Crs.Unit.Text(), header.Crs.VerticalUnit.Text()));
                Assert.Contains((string?)expected["crs"], new[] { header.Crs.Label(), header.Crs.Name });
                using var stream = File.OpenRead(path);
                var records = new LasReader(path, stream).Records;
                var bytes = records.Split(60_000).SelectMany(part => records.Read(part, 1000)).SelectMany(batch => batch).ToArray();
                Assert.Equal(hash, Convert.ToHexStringLower(SHA256.HashData(bytes)));
            }
        });
    }

    [Theory]
    [InlineData("1,10.5,20.5,3.5\n2,11.5,20.5,3.5\n", "-,x,y,z")]
    [InlineData("20.5 10.5 3.5 9 8\n20.5 11.5 3.5 9 8\n", "n,e,h")]
    public void Columns_in_doubt_are_refused_until_they_are_named(string text, string columns)
    {
        Assert.Contains("--columns", Assert.Throws<InputException>(() => Inputs.Points(Inputs.Text(text))).Message);
        Assert.Equal(new Box(new(10.5, 20.5, 3.5), new(11.5, 20.5, 3.5)), ScanSummary.Of(Inputs.Text(text), columns, 1, default).Bounds);
    }

    [Theory]
    [InlineData("x;y;z;i\n1.000,5;2;3;1.200\n")]
    [InlineData("x,y,z,i\n\"1,000.5\",2,3,\"1,200\"\n")]
    public void Thousands_in_an_intensity_are_told_from_decimals(string text) =>
        Assert.Equal(new(new(1000.5, 2, 3), 1200, 0), Assert.Single(Inputs.Points(Inputs.Text(text))));

    [Fact]
    public void A_header_in_feet_is_believed_and_a_short_PTS_is_noticed()
    {
        var feet = ScanSummary.Of(Inputs.Text("E (ftUS),N (ftUS),H (ftUS)\n1,2,3\n"), null, 1, default);
        var cut = ScanSummary.Of(Inputs.Text("3\n1 2 3\n2 3 4\n"), null, 1, default);
        Assert.Equal(CoordinateUnit.UsSurveyFoot, feet.Header.Crs.Unit);
        Assert.Contains("announces 3 points but holds 2", Assert.Single(cut.Header.Shortfall("cut.pts", cut.Points)));
    }

    [Fact]
    public void One_glint_does_not_set_the_scale_of_intensity() =>
        Assert.Equal(ushort.MaxValue, Brightness.Of(false, [60_000, .. Enumerable.Range(0, 500).Select(i => i / 500f)]).Gain);

    [Fact]
    public void A_wrong_checksum_is_refused()
    {
        var bytes = ScanFiles.Of("e57", Cloud(1, 500));
        bytes[2000] ^= 1;
        Assert.Contains("checksum", Assert.Throws<InputException>(() => Inputs.Points(Inputs.Of(bytes))).Message);
    }

    [Theory]
    [InlineData(
        "ply\nformat binary_little_endian 1.0\nelement vertex 99999999999\nproperty float x\nproperty float y\nproperty float z\n"
            + "end_header\n"
    )]
    [InlineData("VERSION .7\nFIELDS x y z\nCOUNT 1 1 2000000000\nPOINTS 1\nDATA binary\n")]
    [InlineData("VERSION .7\nFIELDS x y z\nPOINTS 170000000\nDATA binary_compressed\nzzzzzzzz")]
    public void A_vast_claim_is_refused_before_memory_is_taken(string text)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<InputException>(() => Scan.Open(Inputs.Of(Encoding.UTF8.GetBytes(text))));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Theory]
    [InlineData(LasLayout.PointCount, 200, "holds 100 points, though its header counts 200")]
    [InlineData(LasLayout.PointCount, 60, "holds 100 points, though its header counts 60")]
    [InlineData(LasLayout.PointCount, 0, "holds 100 points, though its header counts 0")]
    [InlineData(LasLayout.ExtendedRecordCount, 1, "lacks some of the variable-length records")]
    [InlineData(LasLayout.Bounds + 7, 0, "outside the bounds")]
    [InlineData(LasLayout.Version14Header + LasLayout.PointReturns, 0, "return number 0")]
    public void A_vendors_header_is_read_with_one_warning(int position, byte value, string warning)
    {
        var bytes = Inputs.Las(Cloud(1, 100));
        bytes[position] = value;
        var summary = ScanSummary.Of(Inputs.Of(bytes), null, 1, default);
        Assert.Equal(100, summary.Points);
        Assert.Matches($"^scan.las .*{warning}", Assert.Single(summary.Header.WarningsAfter("scan.las", summary.Bounds)));
    }

    internal static void Mutate(byte[] bytes, int rounds, Func<byte[], byte[]> mend)
    {
        var noise = new Noise(bytes.Length);
        var faults = Enumerable.Range(0, rounds).Select(_ => Record.Exception(() =>
        {
            var file = Inputs.Of(mend(Inputs.Mutated(bytes, noise)));
            CheckedScan.Of(file, null);
            Inputs.Points(file);
        })).ToList();
        Assert.Null(faults.Find(fault => fault is not (null or InputException))?.ToString());
        Assert.InRange(faults.Count(fault => fault is not null), 5, rounds);
    }

    private static List<ScanPoint> Cloud(int seed, int count)
    {
        var noise = new Noise(seed);
        double Millimetres(double from, double to) => Math.Round(noise.Between(from, to), 3);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new ScanPoint(
                    new(Millimetres(5e5, 5.1e5), Millimetres(5e6, 5.01e6), Millimetres(-50, 900)),
                    (ushort)(noise.Next() * 256),
                    0)),
        ];
    }
}
