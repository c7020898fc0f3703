using System.Text;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Meshes;
using SkiaSharp;

namespace InfraTwin.Tests.Scans;

/// <summary>A rectangle of 2 by 1, whose picture is red in the north-west quarter and blue elsewhere.</summary>
public class MeshTests
{
    private const string Obj = "mtllib my road.mtl\nv 0 0 5\nv 2 0 5\nv 2 1 5\nv 0 1 5\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl b\n"
        + "f 1/1 2/2/1 -2/-2 4/4\n";

    private const string PlyHeader = "ply\nformat ascii 1.0\ncomment TextureFile Top.png\nelement vertex 4\n"
        + "property float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_indices\n"
        + "property list uchar float texcoord\nend_header\n";

    private static readonly float[] Vertices = [0, 0, 5, 2, 0, 5, 2, 1, 5, 0, 1, 5], Texels = [0, 0, 1, 0, 1, 1, 0, 1];

    public static TheoryData<string> Formats => ["obj", "ply", "ply binary"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Points_cover_the_faces_evenly_in_the_colours_of_the_picture(string format)
    {
        var points = Points(Bytes(format), Delivered(), 500);
        Assert.Equal(points, Points(Bytes(format), Delivered(), 100_000));
        Assert.All(points.CountBy(point => ((int)(point.Place.X * 2), (int)(point.Place.Y * 2))), cell =>
            Assert.InRange(cell.Value, 385, 415));
        Assert.All(points, point => Assert.Equal((5, point.Place is { X: < 1, Y: >= 0.5 } ? 255 : 0), (point.Place.Z, point.Red)));
    }

    [Fact]
    public void A_mesh_in_feet_has_as_many_points_a_square_metre()
    {
        using var scan = Scan.OpenSurface(Inputs.Text(Obj), null, Delivered(), CoordinateUnit.Foot);
        Assert.Equal((long)(2 * 0.3048 * 0.3048 * MeshScan.Density), scan.Header.Points);
    }

    [Fact]
    public void A_missing_library_is_named() =>
        Assert.Contains(
            "names my road.mtl, which was not delivered",
            Assert.Single(CheckedScan.Of(Inputs.Text(Obj), null).Header.Warnings));

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_mesh_gives_points_or_a_clear_error(string format) => FormatTests.Mutate(Bytes(format), 500, bytes => bytes);

    internal static byte[] Png(int width, int height, Func<int, int, SKColor> colour)
    {
        using var bitmap = new SKBitmap(width, height);
        bitmap.Pixels = [.. Enumerable.Range(0, width * height).Select(i => colour(i % width, i / width))];
        return bitmap.Encode(SKEncodedImageFormat.Png, 100).ToArray();
    }

    private static byte[] Bytes(string format) =>
        format switch
        {
            "obj" => Encoding.UTF8.GetBytes(Obj),
            "ply" => Encoding.UTF8.GetBytes(
                $"{PlyHeader}{string.Join('\n', Vertices.Chunk(3).Select(v => string.Join(' ', v)))}\n"
                    + $"4 0 1 2 3 8 {string.Join(' ', Texels)}\n"
            ),
            _ =>
            [
                .. Encoding.UTF8.GetBytes(PlyHeader.Replace("ascii", "binary_little_endian")),
                .. Vertices.SelectMany(BitConverter.GetBytes),
                4,
                .. Enumerable.Range(0, 4).SelectMany(BitConverter.GetBytes),
                8,
                .. Texels.SelectMany(BitConverter.GetBytes),
            ],
        };

    private static Companions Delivered() => new(
    [
        Inputs.Of("newmtl a\nmap_Kd other.png\nnewmtl b\n\tmap_Kd C:\\maps\\top.png\n"u8.ToArray(), "folder/my road.mtl"),
        Inputs.Of(Png(2, 2, (x, y) => (x, y) == (0, 0) ? SKColors.Red : SKColors.Blue), "folder/maps/top.png"),
    ]);

    private static List<(Vec3 Place, float Red)> Points(byte[] mesh, Companions companions, int partSize)
    {
        using var scan = Scan.OpenSurface(Inputs.Of(mesh), null, companions, null);
        var batches = scan.Split(partSize).SelectMany(part => scan.Read(part));
        return [.. batches.SelectMany(batch => Enumerable.Range(0, batch.Count).Select(i => (batch[i], batch.Colour[i].Red)))];
    }
}
