using System.Text.Json.Nodes;
using InfraTwin.Assets.Inspections;
using InfraTwin.Cli;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Silo;
using InfraTwin.Simulation.Photos;
using SkiaSharp;

namespace InfraTwin.Tests.Pipeline;

/// <summary>On <see cref="ImportTests.Bridge"/>, whose girder G1 has its outer face at y = -2.25 from z = 5.1 to 6.3.</summary>
public sealed class CracksCommandTests : IDisposable
{
    private static readonly DrawnCrack Drawn = DrawnCrack.Between(new(-0.25, -0.25), new(0.25, 0.25), 0.0008, 1);
    private static readonly ConcreteFace Face = ConcreteFace.At(new(-8, -2.25, 5.7), new(0, -1, 0), 1) with { Cracks = [Drawn] };

    // Scores from red, green, blue and 1: what is dark is a crack, and what is red is rust.
    private static readonly float[] Sound = [0, 0, 0, 0], Dark = [-20, 0, 0, 8], Red = [20, -20, 0, -6];

    private readonly TempFolder _temp = new();

    [Fact]
    public async Task A_scale_or_pairs_give_metres_and_the_mask_has_the_photos_size()
    {
        var oblique = new Photograph(Face, default, 0.001) { Tilt = 0.6 };
        (oblique with { Tilt = 0 }).Save(_temp["square.png"]);
        oblique.Save(_temp["oblique.jpg"]);
        File.WriteAllLines(_temp["pairs.csv"], [Photograph.PairsHeader, .. oblique.Pairs("Oblique.JPG")]);
        foreach (var arguments in (string[][])
                [
                    [_temp["square.png"], "--scale", "1"],
                    [_temp["oblique.jpg"], "--pairs", _temp["pairs.csv"]],
                ])
        {
            (await Cracks(arguments)).Succeeded();
            var crack = Assert.Single(Result()["cracks"]!.AsArray())!;

            // A short end beyond a joint can be lost.
            Assert.InRange((double)crack["length"]! / Drawn.Length(), 0.88, 1.05);
            Assert.Equal(Drawn.Width, (double)crack["medianWidth"]!, 0.00015);
            Assert.Equal(45, (double)crack["direction"]!, 2.0);
        }

        using var mask = SKBitmap.Decode(_temp["out/oblique.png"]);
        Assert.Equal((800, 600), (mask.Width, mask.Height));
        Assert.InRange(mask.Pixels.Count(pixel => pixel.Red == 255), 500, 1200);
        Assert.InRange((double)Result()["residual"]!, 0, 0.0003);
        Assert.Matches(@"\r\noblique\.jpg,1,crack,m,0\.[67]\d+,0\.00\d{2,},", File.ReadAllText(_temp["out/cracks.csv"]));
        Assert.True(File.Exists(_temp["out/rectified/oblique.jpg"]) && File.Exists(_temp["out/overlays/oblique.jpg"]));
    }

    [Fact]
    public async Task Overlapping_photos_show_one_shear_crack_that_keeps_its_id_as_it_widens()
    {
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC2X3"));
        string[] store = ["--asset", "B7", "--store", _temp["store"]];
        (await Infratwin.Run(["import", _temp["b.ifc"], .. store, "--out", _temp["out"]])).Succeeded();

        // The poses' own frame is turned, and half the size. The third camera looks past the bridge.
        var own = Affine.Frame(new(7, 8, 9), new(1, 2, 3), new(0, 1, 0));
        Vec3 Own(Vec3 point) => own.Point(point / 2);
        Photograph[] photos =
        [
            .. new[] { -0.12, 0.12, 50 }.Select(at => new Photograph(Face, new(at, at), 0.0007) { Tilt = at % 1 * 3, Distortion = -0.15 }),
        ];
        Directory.CreateDirectory(_temp["photos"]);
        File.WriteAllText(_temp["cameras.txt"], "1 SIMPLE_RADIAL 1600 1200 1920 800 600 -0.15");
        File.WriteAllLines(_temp["images.txt"], photos.Select((photo, i) =>
        {
            photo.Save(_temp[$"photos/{i}.jpg"]);
            var (x, y, z, shift) = ((own * photo.Camera) with { Origin = Own(photo.Camera.Origin) }).Inverse();
            var w = Math.Sqrt(1 + x.X + y.Y + z.Z) / 2;
            return $"{i} {w} {(y.Z - z.Y) / 4 / w} {(z.X - x.Z) / 4 / w} {(x.Y - y.X) / 4 / w} {shift.X} {shift.Y} {shift.Z} 1 {i}.jpg\n";
        }));
        var pairs = new Vec3[] { new(0, 0, 0), new(20, 0, 5), new(0, 4, 6) }.Select(point =>
            $"{Own(point)}, {point}".Replace("(", "").Replace(")", ""));
        File.WriteAllLines(_temp["frame.csv"], pairs);
        string[] posed = [_temp["photos"], "--colmap", _temp.Root, .. store, "--date", "2022-06-01"];
        Assert.Contains("No scan was inspected on 2022-06-01", (await Cracks([.. posed, "--frame", "scan"])).Refusal());
        Assert.Contains("2.jpg shows none of the model", (await Cracks([.. posed, "--frame", _temp["frame.csv"]])).Succeeded().Error);

        var later = new Photograph(Face with { Cracks = [Drawn with { Width = 0.0016 }] }, default, 0.001) { Tilt = -0.3 };
        later.Save(_temp["later.jpg"]);
        File.WriteAllLines(_temp["pairs.csv"], [Photograph.PairsHeader, .. later.Pairs("later")]);
        string[] paired = [_temp["later.jpg"], "--pairs", _temp["pairs.csv"], .. store, "--date", "2024-06-01"];
        (await Cracks(paired)).Succeeded();
        Assert.Contains("nothing has changed", (await Cracks(paired)).Succeeded().Error);

        await using var twin = new LocalTwin(_temp["store"]);
        var defect = Assert.Single((await twin.GetRecordsAsync("B7", 3, default)).Model.Damage.Defects);
        var (first, texture) = (defect.History[0].Sighting!, defect.History[0].Sighting!.Texture!);
        Assert.Equal((DefectStatus.Grown, 2), (defect.History[1].Status, first.Attachments.Count));
        Assert.Equal("shear", first.Measurements.Single(each => each.Name == Measures.CrackClass).Text);
        Assert.Equal(1, first.Number(Measures.Length)!.Value / Drawn.Length(), 0.06);
        Assert.Equal(Drawn.Width, first.Number(Measures.Width)!.Value, 0.0002);
        Assert.Equal(Math.PI / 4, first.Number(Measures.Direction)!.Value, 0.04);
        Vec3[] truth = [.. Drawn.Line.Select(at => at.WithZ(0))];
        Assert.All(Assert.Single(first.Lines)[1..^1], at =>
            Assert.InRange(Polyline.DistanceInPlan(truth, Face.Frame.Inverse().Point(at).Plan), 0, 0.002));
        Assert.All([.. first.Shape!.Triangles(), .. texture.Surface.Triangles()], face => Assert.Equal(-1, face.Normal.Y, 0.01));

        // The texture is upright, and its left is the face's.
        var corners = texture.Coordinates!.Zip(texture.Surface.Vertices).ToDictionary();
        Assert.True(corners[new(1, 1)] - corners[new(0, 0)] is { X: > 0.2, Z: > 0.2 });
    }

    [Theory]
    [InlineData(false, false, null, "background,crack,rust")]
    [InlineData(true, false, 96, "{0: 'BG', 1: 'Cracks', 2: 'Rust'}")]
    [InlineData(false, true, 128, "[\"none\", \"crack\", \"rust\"]")]
    [InlineData(false, false, 64, "crack,rust")]
    public async Task A_model_of_any_layout_replaces_the_detector_and_adds_its_classes(
        bool isLast,
        bool givesIndices,
        int? side,
        string names)
    {
        var model = new OnnxFile(names == "crack,rust" ? [Dark, Red] : [Sound, Dark, Red])
        {
            IsChannelsLast = isLast,
            GivesIndices = givesIndices,
            Side = side,
            Metadata = { ["names"] = names },
        };
        (await Cracks(Painted(), "--model", model.Save(_temp["m.onnx"]))).Succeeded();
        var (crack, rust) = (Assert.Single(Result()["cracks"]!.AsArray())!, Assert.Single(Result()["areas"]!.AsArray())!);
        Assert.Equal(500, (double)crack["length"]!, 12.0);
        Assert.Equal(5, (double)crack["medianWidth"]!, 0.3);
        Assert.Equal(2, crack["lines"]!.AsArray().Count);
        Assert.Equal(("rust", 100 * 50), ((string)rust["class"]!, (double)rust["area"]!));
        using var mask = SKBitmap.Decode(_temp["out/classes/rust/p.png"]);
        Assert.Equal(100 * 50, mask.Pixels.Count(pixel => pixel.Red == 255));
    }

    /// <summary>The model fires on a red below the limit, which lies between those of the patch and the ground once normalised.</summary>
    [Theory]
    [InlineData("imagenet", 1.05f)]
    [InlineData("signed", 0.45f)]
    [InlineData("bytes", 185)]
    public async Task A_model_gets_colours_as_it_expects_them(string normalise, float limit)
    {
        var model = new OnnxFile([-100, 0, 0, 100 * limit]).Save(_temp["m.onnx"]);
        (await Cracks(Painted(), "--model", model, "--classes", "graffiti", "--normalise", normalise)).Succeeded();
        Assert.Equal([2500.0, 5000], Result()["areas"]!.AsArray().Select(area => (double)area!["area"]!));
    }

    [Fact]
    public async Task What_two_photos_show_of_one_stain_counts_once_on_a_server()
    {
        await using var server = await TestServer.Start();
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC2X3"));
        await server.Client.ImportFilesAsync("B7", new([_temp["b.ifc"]]));
        File.Copy(Painted(), _temp["q.png"]);
        var pairs =
            from photo in new[] { (Name: "p", X: 3), (Name: "q", X: 3.05) }
            from pixel in Polygon.Rectangle(400, 200).Select(corner => corner + new Vec2(300, 150))
            select $"{photo.Name},{pixel.X},{pixel.Y},{photo.X + pixel.X / 1000},-2.25,{6 - pixel.Y / 1000}";
        File.WriteAllLines(_temp["pairs.csv"], [Photograph.PairsHeader, .. pairs]);
        (
            await Cracks(
                _temp["p.png"],
                _temp["q.png"],
                "--model",
                new OnnxFile(Red).Save(_temp["m.onnx"]),
                "--classes",
                "rust",
                "--pairs",
                _temp["pairs.csv"],
                "--asset",
                "B7",
                "--date",
                "2024-06-01",
                "--server",
                server.Http.BaseAddress!.GetLeftPart(UriPartial.Authority))
        ).Succeeded();
        var defect = Assert.Single(await server.Client.GetDefectsAsync("B7"));
        Assert.Equal(("corrosion", "G1"), (defect.Type, defect.ElementName));
        Assert.Subset(defect.History[0].Attachments.Select(file => file.Name).ToHashSet(), new HashSet<string> { "p.png", "q.png" });
        Assert.Equal(0.15 * 0.05, defect.History[0].Measurements.Single().Value.GetDouble(), 0.0004);
    }

    [Fact]
    public async Task Bad_input_is_refused_before_anything_is_written()
    {
        var (photo, model) = (Painted(), new OnnxFile(Sound, Dark, Red).Save(_temp["m.onnx"]));
        File.Copy(photo, _temp["P.jpg"]);
        File.WriteAllBytes(_temp["cut.png"], File.ReadAllBytes(photo)[..400]);
        File.WriteAllText(_temp["pairs.csv"], "photo,u,v,x,y\np,1,2,3,four");
        (string[] Arguments, string Cause)[] cases =
        [
            ([model], "is no JPEG"),
            ([_temp["cut.png"]], "truncated"),
            ([photo, _temp["P.jpg"]], "same name"),
            ([photo, "--scale", "0"], "--scale takes"),
            ([photo, "--asset", "B7"], "go together"),
            ([photo, "--colmap", "."], "needs --asset"),
            ([photo, "--pairs", _temp["pairs.csv"]], "row 2 has no number under y"),
            ([photo, "--model", photo], "no ONNX model"),
            ([photo, "--model", model], "does not name them"),
            ([photo, "--model", model, "--classes", "a,b"], "3 classes, but 2 are named"),
        ];
        foreach (var (arguments, cause) in cases)
        {
            Assert.Contains(cause, (await Cracks(arguments)).Refusal());
        }

        Assert.Contains("could replace it", (await Infratwin.Run("cracks", photo, "--out", _temp.Root)).Refusal());
        Assert.False(Directory.Exists(_temp["out"]));
    }

    public void Dispose() => _temp.Dispose();

    private Task<Ran> Cracks(params string[] arguments) => Infratwin.Run(["cracks", .. arguments, "--out", _temp["out"]]);

    private JsonNode Result() => JsonNode.Parse(File.ReadAllText(_temp["out/cracks.json"]))!["photos"]![0]!;

    /// <summary>A black T with bars 5 pixels wide, and a red patch of 100 by 50.</summary>
    private string Painted()
    {
        using var picture = new SKBitmap(610, 300);
        picture.Erase(SKColors.Silver);
        picture.Erase(SKColors.Black, new(100, 50, 500, 55));
        picture.Erase(SKColors.Black, new(300, 55, 305, 155));
        picture.Erase(SKColors.Firebrick, new(400, 200, 500, 250));
        File.WriteAllBytes(_temp["p.png"], picture.Encode(SKEncodedImageFormat.Png, 100).ToArray());
        return _temp["p.png"];
    }
}
