using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using SkiaSharp;

namespace InfraTwin.Tests.Support;

/// <summary>The records of two inspections of a bridge, drawn by hand: a defect of each kind and in each state.</summary>
internal static class DrawnDamage
{
    public static DateOnly First { get; } = new(2022, 6, 1);

    public static DateOnly Second { get; } = new(2024, 6, 1);

    public static byte[] Picture { get; } = Gradient();

    public static Attachment Photo { get; } = new("../Süd <1>.png", Hashes.Of(Picture), Picture.Length);

    /// <summary>From the scans' coordinates to the model's.</summary>
    public static Affine Pose { get; } = Affine.Frame(new(1000, -2000, 30), Vec3.Up, new(0.6, 0.8, 0));

    public static byte[]? Content(Attachment attachment) => attachment.Hash == Photo.Hash ? Picture : null;

    /// <summary>
    /// On its first pier, defect-1 is a spall that grows and defect-2 one that is repaired. On its first element, defect-3 is a new
    /// crack with a photo, defect-4 a rejected spall, defect-5 efflorescence with a photo on a sphere, and defect-6 has no place.
    /// </summary>
    public static AssetModel Inspected(this AssetModel model, string text = "Team A")
    {
        var elements = model.Bridge.Elements;
        var (pier, deck) = (elements.FirstOrDefault(element => element.Type == ElementType.Pier) ?? elements[^1], elements[0]);
        var (small, large) = (Spall(pier, "defect-1", 0, 0.15, 0.03), Spall(pier, "defect-1", 0, 0.2, 0.05));
        var (mended, mistaken) = (Spall(pier, "defect-2", 1, 0.12, 0.03), Spall(deck, "defect-4", 2, 0.1, 0.02));
        var (crack, stain) = (Mark(deck, "defect-3", DefectType.Crack, 0), Mark(deck, "defect-5", DefectType.Efflorescence, 1));
        var joint = new Sighting(DefectType.JointDefect, deck.Id, Source.Person, 1)
        {
            Defect = "defect-6",
            Note = text,
            Measurements = [new("severity", Text: text), new(text, 4), new("rustStaining", Truth: true)],
        };
        large = large with { Texture = crack.Texture! with { Surface = Mark(pier, "", default, 0).Texture!.Surface } };
        Defect Of(Sighting last, params DefectState[] history) => new(last.Defect!, last.Type, last.Element, history);
        Examination[] log =
        [
            Scan(model, First, [small, mended]),
            Scan(model, Second, [large, mistaken]),
            new(Hashes.OfText("photos"), Second, Method.Photos, [crack, stain]) { Files = [Photo.Name] },
            new(Hashes.OfText("hand"), Second, Method.Hand, [joint]) { Inspector = text, Kind = "principal", Documents = [Photo] },
        ];
        Defect[] defects =
        [
            Of(large, new(First, DefectStatus.New, small), new(Second, DefectStatus.Grown, large)) with
            {
                Verdict = Verdict.Confirmed,
                Code = "2101",
                Causes = ["defect-6"],
                Growth = new Dictionary<string, double> { [Measures.Depth] = 0.01 },
            },
            Of(mended, new(First, DefectStatus.New, mended), new(Second, DefectStatus.Repaired, null)),
            Of(crack, new DefectState(Second, DefectStatus.New, crack)),
            Of(mistaken, new DefectState(Second, DefectStatus.New, mistaken)) with { Verdict = Verdict.Rejected },
            Of(stain, new DefectState(Second, DefectStatus.New, stain)),
            Of(joint, new DefectState(Second, DefectStatus.New, joint)),
        ];
        return model with { Damage = new(log, defects, [new(text, "chloride attack", ["defect-1", "defect-5"]) { Condition = "3" }]) };
    }

    /// <summary>A bowl in one of an element's largest faces.</summary>
    public static Sighting Spall(Element element, string id, int face, double radius, double depth)
    {
        var frame = Face(element, face);
        Vec3[] Ring(double share, double height) => [.. Polygon.Circle(2 * radius * share, 16).Select(at => frame.Point(at.WithZ(height)))];
        var cutter = TriangleMesh.Loft([Ring(0.3, -depth), Ring(0.75, -0.65 * depth), Ring(1, 0), Ring(1, 0.02)]);
        var lost = element.Mesh.Intersection(cutter);
        return new(DefectType.Spalling, element.Id, Source.Measured, 0.9)
        {
            Defect = id,
            Centre = frame.Origin,
            Normal = frame.Z,
            Shape = lost,
            Cutter = cutter,
            Measurements =
            [
                new(Measures.Area, Math.PI * radius * radius),
                new(Measures.Depth, depth) { Uncertainty = 0.001 },
                new(Measures.Volume, lost.Volume()) { Uncertainty = 0.0001 },
            ],
        };
    }

    private static Affine Face(Element element, int rank)
    {
        var faces = element.Mesh.Triangles()
            .Where(face => face.Normal.Z < 0.9)
            .OrderByDescending(face => Math.Round(face.Area, 3))
            .ToList();
        return Affine.Frame(faces[rank % faces.Count].Centre, faces[rank % faces.Count].Normal);
    }

    private static Sighting Mark(Element element, string id, DefectType type, int face)
    {
        var (frame, isCrack) = (Face(element, face), type == DefectType.Crack);
        Vec2[] corners = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
        var patch = new TriangleMesh([.. corners.Select(at => frame.Point((at * 0.4 - new Vec2(0.2, 0.2)).WithZ(0)))], [0, 1, 2, 0, 2, 3]);
        return new(type, element.Id, Source.Measured, 0.7)
        {
            Defect = id,
            Centre = frame.Origin,
            Normal = frame.Z,
            Shape = isCrack ? null : patch,
            Lines = isCrack
                ? [frame.Points([new(-0.2, 0, 0), new(0, 0.04, 0), new(0.2, -0.03, 0)]), frame.Points([new(0, 0.04, 0), new(0.05, 0.2, 0)])]
                : [],
            Measurements = isCrack
                ?
                [
                    new(Measures.Length, 0.58),
                    new(Measures.Width, 0.0004),
                    new(Measures.Direction, 1.5),
                    new(Measures.CrackClass, Text: "flexural"),
                ]
                : [new(Measures.Area, 0.16)],
            Attachments = [Photo],
            Texture = new(Photo, patch, isCrack ? corners : null),
        };
    }

    /// <summary>It sees nothing that faces up, and nothing of the last element. Surfaces are a few millimetres wavy.</summary>
    private static Examination Scan(AssetModel model, DateOnly date, Sighting[] spalls)
    {
        double Deviation(Vec3 at) => 0.003 * Math.Sin(at.X + at.Z)
            - spalls.Where(spall => (at - spall.Centre!.Value).Length < 0.2).Sum(spall => spall.Number(Measures.Depth)!.Value);
        ElementCheck Check(Element element)
        {
            var seen = element.Mesh.Triangles().Where(face => face.Normal.Z < 0.9).SelectMany(face => face.Samples(0.15)).ToList();
            var height = element.Mesh.Bounds().Size.Z;
            return new(element.Id, element.Mesh.Area(), seen.Sum(sample => sample.Area) / element.Mesh.Area())
            {
                Noise = 0.002,
                Threshold = 0.008,
                Dimensions = [new("height", height, height + 0.012), new("width", 1, null)],
                Deviations = SurfaceMap.Of(seen.ConvertAll(sample => (sample.Point, Deviation(sample.Point))), 0.3),
            };
        }

        var last = model.Bridge.Elements[^1];
        return new(Hashes.OfText($"{date}"), date, Method.Scan, spalls)
        {
            Inspector = "Team A",
            Files = [$"scan-{date.Year}.las"],
            Registration = new(Pose.ToNumbers(), CoordinateSystem.Unknown, 0.0031, 0.97, false),
            Elements = [.. model.Bridge.Elements.SkipLast(1).Select(Check), new(last.Id, last.Mesh.Area(), 0)],
        };
    }

    private static byte[] Gradient()
    {
        using var bitmap = new SKBitmap(64, 48);
        bitmap.Pixels = [.. Enumerable.Range(0, 64 * 48).Select(i => new SKColor((byte)(i % 64 * 4), (byte)(i / 64 * 5), 128))];
        using var data = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return data.ToArray();
    }
}
