using System.Buffers.Binary;
using System.Text;
using InfraTwin.Scans.E57;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Support;

/// <summary>Points as other programs would save them.</summary>
internal static class ScanFiles
{
    public static readonly string[] Formats =
    [
        "ply", "ply little", "ply big", "pcd", "pcd binary", "pcd compressed", "pts", "xyz", "csv", "csv utf-16", "obj", "e57",
    ];

    /// <summary>The intensity, 0 to 255, is a grey in an OBJ.</summary>
    public static byte[] Of(string format, IReadOnlyList<ScanPoint> points)
    {
        string Rows(Func<Vec3, int, string> row) => string.Concat(points.Select(point => row(point.Position, point.Intensity)));
        static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
        string Plain() => Rows((p, i) => $"{p.X:F3} {p.Y:F3} {p.Z:F3} {i}\n");
        string Sheet() => "Straße 5, run 2\r\n\r\nH [m];Intensity;Northing;Easting;Note\r\n"
            + Rows((p, i) => $"{p.Z:F3};{i};{p.Y:F3};{p.X:F3};ok\r\n".Replace('.', ',') + (i == 7 ? ";;;;\r\n# a stop\r\n" : ""));
        string Ply(string encoding) => $"ply\nformat {encoding} 1.0\nelement face 1\nproperty list uchar int vertex_indices\n"
            + $"element vertex {points.Count}\nproperty double x\nproperty double y\nproperty double z\n"
            + "property float scalar_Intensity\nend_header\n";
        string Pcd(string encoding) =>
            $"# .PCD\nVERSION .7\nFIELDS x y z intensity\nSIZE 8 8 8 4\nTYPE F F F F\nWIDTH {points.Count}\nHEIGHT 1\nDATA {encoding}\n";
        IEnumerable<byte[][]> Fields() => points.Select(point => new[]
        {
            BitConverter.GetBytes(point.Position.X), BitConverter.GetBytes(point.Position.Y), BitConverter.GetBytes(point.Position.Z),
            BitConverter.GetBytes((float)point.Intensity),
        });
        return format switch
        {
            "ply" => Utf8(Ply("ascii") + "3 0 1 2\n" + Plain()),
            "ply little" =>
            [
                .. Utf8(Ply("binary_little_endian")),
                3,
                .. new byte[12],
                .. Fields().SelectMany(row => row.SelectMany(field => field)),
            ],
            "ply big" =>
            [
                .. Utf8(Ply("binary_big_endian")),
                3,
                .. new byte[12],
                .. Fields().SelectMany(row => row.SelectMany(Enumerable.Reverse)),
            ],
            "pcd" => Utf8(Pcd("ascii") + Plain()),
            "pcd binary" => [.. Utf8(Pcd("binary")), .. Fields().SelectMany(row => row.SelectMany(field => field))],
            "pcd compressed" =>
            [
                .. Utf8(Pcd("binary_compressed")),
                .. Lzf([.. Enumerable.Range(0, 4).SelectMany(i => Fields().SelectMany(row => row[i]))]),
            ],
            "pts" => Utf8($"{points.Count}\r\n" + Rows((p, i) => $"{p.X:F3} {p.Y:F3} {p.Z:F3} {i} 1 2 3\r\n")),
            "xyz" => Utf8(Plain()),
            "csv" => [.. Encoding.UTF8.GetPreamble(), .. Utf8(Sheet())],
            "csv utf-16" => Encoding.Unicode.GetBytes(Sheet()),
            "obj" => Utf8("mtllib a.mtl\n" + Rows((p, i) => $"v {p.X:F3} {p.Y:F3} {p.Z:F3} {i} {i} {i}\nvn 0 0 1\n") + "f 1 2 3\n"),
            _ => E57(points),
        };
    }

    /// <summary>Writes the checksum of every whole page.</summary>
    public static byte[] WithChecksums(byte[] e57)
    {
        for (var page = 0; page + Pages.Size <= e57.Length; page += Pages.Size)
        {
            BinaryPrimitives.WriteUInt32BigEndian(e57.AsSpan(page + Pages.Payload), Pages.Checksum(e57.AsSpan(page, Pages.Payload)));
        }

        return e57;
    }

    /// <summary>Only literal runs; other writers' files exercise the copies.</summary>
    private static byte[] Lzf(byte[] bytes)
    {
        byte[] packed = [.. bytes.Chunk(32).SelectMany(run => run.Prepend((byte)(run.Length - 1)))];
        return [.. BitConverter.GetBytes(packed.Length), .. BitConverter.GetBytes(bytes.Length), .. packed];
    }

    /// <summary>
    /// Two scans, each turned a quarter round and moved, with an invalid point, and with fields out of step between packets.
    /// </summary>
    private static byte[] E57(IReadOnlyList<ScanPoint> points)
    {
        static long Physical(long logical) => logical / Pages.Payload * Pages.Size + logical % Pages.Payload;
        var (file, xml) = (new List<byte>(new byte[48]), "");
        foreach (var scan in points.Chunk((points.Count + 1) / 2))
        {
            var origin = scan[0].Position;
            var rows = scan.Select(point => (Local: (point.Position - origin) * 1000, point.Intensity, Invalid: 0))
                .Prepend((default, 0, 2))
                .ToList();
            byte[] Packed(int bits, Func<(Vec3 Local, ushort Intensity, int Invalid), double> value) =>
            [
                .. rows.Select(row => (long)Math.Round(value(row)))
                    .SelectMany(number => Enumerable.Range(0, bits).Select(bit => (int)(number >> bit) & 1))
                    .Chunk(8)
                    .Select(octet => (byte)octet.Select((bit, i) => bit << i).Sum()),
            ];
            const int Half = 1 << 26;
            byte[][] streams =
            [
                Packed(27, row => row.Local.Y + Half), Packed(27, row => Half - row.Local.X), Packed(27, row => row.Local.Z + Half),
                Packed(16, row => row.Intensity), Packed(2, row => row.Invalid),
            ];
            string Axis(string name) => $"""<cartesian{name} type="ScaledInteger" minimum="{-Half}" maximum="{Half - 1}" scale="0.001"/>""";
            xml += $"""
                <vectorChild><pose><rotation><w>{Math.Sqrt(0.5)}</w><x/><y/><z>{Math.Sqrt(0.5)}</z></rotation>
                <translation><x>{origin.X}</x><y>{origin.Y}</y><z>{origin.Z}</z></translation></pose>
                <points fileOffset="{Physical(file.Count)}" recordCount="{rows.Count}"><prototype>{Axis("X")}{Axis("Y")}{Axis("Z")}
                <intensity type="Integer" minimum="0" maximum="65535"/><cartesianInvalidState type="Integer" minimum="0" maximum="2"/>
                </prototype></points></vectorChild>
                """;
            file.AddRange([1, .. new byte[15], .. BitConverter.GetBytes(Physical(file.Count + 32)), .. new byte[8]]);
            for (var packet = 0; streams[0].Length > packet * 999; packet++)
            {
                var pieces = Array.ConvertAll(streams, stream => stream.Skip(packet * 999).Take(999).ToArray());
                byte[] body =
                [
                    5,
                    0,
                    .. pieces.SelectMany(piece => BitConverter.GetBytes((ushort)piece.Length)),
                    .. pieces.SelectMany(piece => piece),
                ];
                file.AddRange([1, 0, .. BitConverter.GetBytes((ushort)(body.Length + 3)), .. body]);
            }
        }

        var text = Encoding.UTF8.GetBytes(
            $"""<e57Root xmlns="http://www.astm.org/COMMIT/E57/2010-e57-v1.0"><data3D>{xml}</data3D></e57Root>"""
        );
        byte[] pages = [.. file.Concat(text).Chunk(Pages.Payload).SelectMany(page => page.Concat(new byte[Pages.Size - page.Length]))];
        long[] header = [BitConverter.ToInt64("ASTM-E57"u8), 1, pages.Length, Physical(file.Count), text.Length, Pages.Size];
        Buffer.BlockCopy(header, 0, pages, 0, 48);
        return WithChecksums(pages);
    }
}
