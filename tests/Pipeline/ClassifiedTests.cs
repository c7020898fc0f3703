using InfraTwin.Scans;
using InfraTwin.Scans.Las;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Pipeline;

public sealed class ClassifiedTests(SampleSurvey sample) : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public async Task Paint_is_bright_and_nothing_high_is_ground_or_road()
    {
        (
            await Infratwin.Run("ingest", "road", sample.Folder, "--classified", "--store", _temp["store"], "--out", _temp["out"])
        ).Succeeded();
        var copy = InputFile.At(Path.Combine(_temp["out/classified"], Path.GetFileName(sample.Scans[0])));
        var points = Inputs.Points(copy);
        Assert.Equal(Inputs.Points(InputFile.At(sample.Scans[0])), points);

        var classes = points.Zip(Records(copy)).ToLookup(point => (PointClass)point.Second[LasLayout.PointClass], point => point.First);
        double Intensity(PointClass of, double share) => classes[of].Select(point => (double)point.Intensity).Quantile(share);
        Assert.True(Intensity(PointClass.Marking, 0.2) > Intensity(PointClass.RoadSurface, 0.95));
        Assert.All([PointClass.RoadSurface, PointClass.Ground], of => Assert.True(classes[of].Count() > points.Count / 20));

        var route = Delivery.Check([copy], InputFile.At(sample.Trajectory), new(), default).Route!;
        var index = new RouteIndex(route, 32);
        var high = classes[PointClass.RoadSurface]
            .Concat(classes[PointClass.Ground])
            .Count(point =>
                index.Passes(point.Position.Plan) is [var pass, ..]
                && Math.Abs(route.Locate(point.Position.Plan, pass).Offset) < 5
                && point.Position.Z > route.HeightAt(pass) - 1);
        Assert.Equal(0, high);
        Assert.NotEmpty(classes[PointClass.Other]);
    }

    [Fact]
    public void A_legacy_record_keeps_every_field()
    {
        var bytes = Inputs.Las([new ScanPoint(new(1, 2, 3), 400, 5.5)], new(2, 3), MobileSurvey.Crs);
        byte[] fields = [0b1101_1010, 0b1010_0010, unchecked((byte)-30), 77, 1, 2], colour = [1, 2, 3, 4, 5, 6];
        fields.CopyTo(bytes, bytes.Length - 20);
        colour.CopyTo(bytes, bytes.Length - 6);
        bytes[LasLayout.PointLength] += 2;

        var copy = Copy(Inputs.Of([.. bytes, 8, 9]));
        byte[] expected =
        [
            0x32,
            0b1100_0101,
            64,
            77,
            .. BitConverter.GetBytes((short)-5000),
            1,
            2,
            .. BitConverter.GetBytes(5.5),
            .. colour,
            8,
            9,
        ];
        Assert.Equal(expected, Assert.Single(Records(copy))[14..]);
        using var scan = Scan.Open(copy);
        Assert.Equal(("LAS 1.4, point format 7", 25832, true), (scan.Header.Format, scan.Header.Crs.Epsg, scan.Header.Crs.Wkt is not null));
    }

    [Fact]
    public void Others_files_keep_points_and_units() => Assert.All(DeliveryFolder.ScansAt(ReferenceData.At("formats")), path =>
    {
        var (before, after) = (
            ScanSummary.Of(InputFile.At(path), null, 1, default),
            ScanSummary.Of(Copy(InputFile.At(path)), null, 1, default));
        Assert.Equal((before.Points, before.Header.Crs.ToMetres()), (after.Points, after.Header.Crs.ToMetres()));
        Assert.InRange((before.Bounds.Min - after.Bounds.Min).Length + (before.Bounds.Max - after.Bounds.Max).Length, 0, 0.0002);
    });

    public void Dispose() => _temp.Dispose();

    private static InputFile Copy(InputFile file)
    {
        var copy = new MemoryStream();
        ClassifiedCopy.Write(CheckedScan.Of(file, null), copy, _ => PointClass.Marking, default);
        return Inputs.Of(copy.ToArray());
    }

    private static List<byte[]> Records(InputFile file)
    {
        using var scan = Scan.Open(file);
        return [.. scan.ReadAll().SelectMany(batch => batch.Records.Chunk(batch.Records.Count / batch.Count))];
    }
}
