using System.Xml.Linq;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.E57;

/// <summary>
/// ASTM E2807: XML that describes each scan, and for each a run of packets that hold some bytes of every field. A part's cursor
/// is its scan, its first packet, and how many bytes of each field come before that packet.
/// </summary>
internal sealed class E57Reader : IScanReader
{
    public const int LargestXml = 1 << 25;
    private const int FileHeader = 48, SectionHeader = 32, PacketHeader = 6, DataPacket = 1;

    private readonly Pages _pages;
    private readonly Setup[] _setups;
    private readonly PointBatch _batch = new();

    public E57Reader(string name, Stream stream)
    {
        var header = stream.ReadAt(0, FileHeader);
        long At(int position) => ReadInt64LittleEndian(header.AsSpan(position));
        _pages = At(16) <= stream.Length ? new(stream) : throw new EndOfStreamException();
        if (header[8] != 1 || At(40) != Pages.Size || At(32) is < 0 or > LargestXml)
        {
            throw new InputException(
                name, $"it is not E57 version 1 with at most {LargestXml >> 20} MiB of XML, or is damaged", "Export it again, or in parts");
        }

        var root = Parse(_pages.Read(Pages.Logical(At(24)), (int)At(32)));
        _setups = [.. root.Element(root.Name.Namespace + "data3D")?.Elements().Select(scan => new Setup(scan)) ?? []];
        if (_setups.Sum(setup => (double)setup.Count) > 8.0 * _pages.Length)
        {
            throw new InvalidDataException("it claims more points than it has bits");
        }

        // The standard fixes the unit, but writers put feet in all the same when the system is in feet.
        var crs = Epsg.Parse(root.Element(root.Name.Namespace + "coordinateMetadata")?.Value ?? "");
        Header = new(
            _setups.Length == 1 ? "E57" : $"E57, {_setups.Length} scans",
            _setups.Sum(setup => setup.Count),
            crs ?? CoordinateSystem.Unknown)
        {
            ImpliesMetres = true,
        };
    }

    public ScanHeader Header { get; }

    public IEnumerable<ScanPart> Split(long points)
    {
        foreach (var (index, setup) in _setups.Index().Where(setup => setup.Item.Count > 0))
        {
            var position = Pages.Logical(ReadInt64LittleEndian(_pages.Read(setup.Section, SectionHeader)[16..]));
            var before = new long[setup.Fields.Length];
            foreach (var part in ScanPart.Evenly(0, setup.Count, points))
            {
                // On to the first packet that holds any of the part.
                while (part.First > 0 && Packet(setup, position) is var (length, sizes)
                    && setup.Wanted.All(i => i < 0 || before[i] + sizes[i] <= part.First * setup.Fields[i].Bits / 8))
                {
                    (position, before) = (position + length, [.. before.Zip(sizes, (sum, size) => sum + size)]);
                }

                yield return part with { Cursor = [index, position, .. before] };
            }
        }
    }

    public IEnumerable<PointBatch> Read(ScanPart part, int atATime)
    {
        var (setup, position, before) = (_setups[part.Cursor![0]], part.Cursor[1], part.Cursor[2..]);
        var queues = setup.Fields
            .Select((field, i) => setup.Wanted.Contains(i) ? new FieldQueue(field, part.First * field.Bits - 8 * before[i]) : null)
            .ToArray();
        var wanted = Array.ConvertAll(setup.Wanted, i => i < 0 ? null : queues[i]);
        var values = new double[wanted.Length];
        for (var left = part.Count; left > 0;)
        {
            var count = Math.Min(Math.Min(left, atATime), wanted.Min(queue => queue?.Count ?? long.MaxValue));
            if (count == 0)
            {
                position += Distribute(setup, position, queues);
                continue;
            }

            for (_batch.Count = 0, left -= count; count > 0; count--, setup.Add(_batch, values))
            {
                for (var i = 0; i < wanted.Length; i++)
                {
                    values[i] = wanted[i]?.Next() ?? 0;
                }
            }

            yield return _batch;
        }
    }

    private static XElement Parse(ArraySegment<byte> xml)
    {
        // Some writers pad it with zeros.
        var length = xml.AsSpan().TrimEnd((byte)0).Length;
        using (var check = Xml.Open(new MemoryStream(xml.Array!, xml.Offset, length)))
        {
            while (check.Next())
            {
            }
        }

        using var reader = Xml.Open(new MemoryStream(xml.Array!, xml.Offset, length));
        return XDocument.Load(reader).Root!;
    }

    /// <summary>Hands a packet's bytes to their fields, and gives its length.</summary>
    private int Distribute(Setup setup, long position, FieldQueue?[] queues)
    {
        var (length, sizes) = Packet(setup, position);
        var bytes = _pages.Read(position, length);
        for (var (i, at) = (0, PacketHeader + 2 * sizes.Length); i < sizes.Length; at += sizes[i++])
        {
            queues[i]?.Append(sizes[i] == 0 ? [] : bytes.AsSpan(at, sizes[i]));
        }

        return length;
    }

    /// <summary>A packet's length, and its bytes for each field: none in an index or an empty packet.</summary>
    private (int Length, int[] Sizes) Packet(Setup setup, long position)
    {
        var sizes = new int[setup.Fields.Length];
        var head = _pages.Read(position, PacketHeader + 2 * sizes.Length);
        var (isData, length) = (head[0] == DataPacket, ReadUInt16LittleEndian(head[2..]) + 1);
        for (var i = 0; isData && i < sizes.Length; i++)
        {
            sizes[i] = ReadUInt16LittleEndian(head[(PacketHeader + 2 * i)..]);
        }

        return
            head[0] > 2 || length < 4 || isData && (ReadUInt16LittleEndian(head[4..]) != sizes.Length || head.Count + sizes.Sum() > length)
            ? throw new InvalidDataException("a packet of points does not match its description, or some are missing")
            : (length, sizes);
    }
}
