using System.Text;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Las;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Support;

/// <summary>Files in memory.</summary>
internal static class Inputs
{
    public static InputFile Of(byte[] bytes, string name = "scan.las") => new(name, () => new MemoryStream(bytes, writable: false));

    public static InputFile Text(string text) => Of(Encoding.UTF8.GetBytes(text), "path.csv");

    public static byte[] Las(IEnumerable<ScanPoint> points, LasFormat? format = null, CoordinateSystem? crs = null, Vec3? origin = null)
    {
        var stream = new MemoryStream();
        var all = points.ToList();
        var near = all.FirstOrDefault().Position;
        using (
            var writer = new LasWriter(
                stream,
                format ?? new(),
                origin ?? new(Math.Round(near.X), Math.Round(near.Y), 0),
                crs ?? CoordinateSystem.Unknown))
        {
            all.ForEach(point => writer.Write(point.Position, point.Intensity, point.Time));
        }

        return stream.ToArray();
    }

    public static List<ScanPoint> Points(InputFile file)
    {
        using var reader = Scan.Open(file);
        return
        [
            .. reader.ReadAll()
                .SelectMany(batch =>
                    Enumerable.Range(0, batch.Count).Select(i => new ScanPoint(batch[i], (ushort)batch.Intensity[i], batch.Time[i]))),
        ];
    }

    /// <summary>A copy with a few bytes changed, mostly near the start, and sometimes cut short.</summary>
    public static byte[] Mutated(byte[] bytes, Noise noise)
    {
        var copy = bytes[..(noise.Next() < 0.2 ? (int)(noise.Next() * bytes.Length) + 1 : bytes.Length)];
        for (var changes = (int)noise.Between(1, 6); changes > 0; changes--)
        {
            copy[(int)(Math.Pow(noise.Next(), 2) * copy.Length)] = noise.Pick<byte>(0, 1, 127, 255, (byte)(noise.Next() * 256));
        }

        return copy;
    }
}
