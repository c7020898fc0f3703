using System.Xml;
using InfraTwin.Scans.E57;
using InfraTwin.Scans.Las;
using InfraTwin.Scans.Tables;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans;

/// <summary>An open scan in any format. Whatever is wrong with it comes out as an <see cref="InputException"/>.</summary>
internal sealed class Scan : IDisposable
{
    public const long MostPoints = 1L << 38;

    private readonly string _name;
    private readonly Stream _stream;
    private readonly IScanReader _reader;

    private Scan(string name, Stream stream, string? columns)
    {
        (_name, _stream) = (name, stream);
        _reader = Guarded(() => Choose(name, stream, columns));
        if (Header.Points > MostPoints)
        {
            throw new InputException(
                name,
                $"it claims {Header.Points:N0} points, and at most {MostPoints:N0} are read",
                "Export it in parts");
        }
    }

    public ScanHeader Header => _reader.Header;

    /// <param name="file">Its content says what format it is in.</param>
    /// <param name="columns">Their names, if it is plain text, in place of any that it has.</param>
    public static Scan Open(InputFile file, string? columns = null)
    {
        var stream = file.Open();
        try
        {
            return new(file.Name, stream, columns);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <inheritdoc cref="IScanReader.Split"/>
    public List<ScanPart> Split(long points) => Guarded(() => _reader.Split(Math.Max(1, points)).ToList());

    /// <inheritdoc cref="IScanReader.Read"/>
    public IEnumerable<PointBatch> Read(ScanPart part, int atATime = PointBatch.Capacity)
    {
        using var batches = Guarded(() => _reader.Read(part, atATime).GetEnumerator());
        for (Func<bool> next = batches.MoveNext; Guarded(next);)
        {
            yield return batches.Current;
        }
    }

    public IEnumerable<PointBatch> ReadAll() => Split(MostPoints).SelectMany(part => Read(part));

    public void Dispose() => _stream.Dispose();

    private static IScanReader Choose(string name, Stream stream, string? columns)
    {
        var start = stream.ReadAt(0, (int)Math.Min(stream.Length, 8)).AsSpan();
        return start.IsEmpty ? throw InputException.Incomplete(name, "the file is empty")
            : start.StartsWith("LASF"u8) ? new LasReader(name, stream)
            : start.StartsWith("ASTM-E57"u8) ? new E57Reader(name, stream)
            : Choose(new TextFile(name, stream), columns);
    }

    private static IScanReader Choose(TextFile text, string? columns) =>
        text.Lines()
            .Take(TextScan.MostLinesBeforePoints)
            .FirstOrDefault(line => !line.Text.StartsWith('#'))
            .Text?.Split(' ', '\t')[0] switch
        {
            "ply" => Ply.Open(text),
            "VERSION" or "FIELDS" => Pcd.Open(text),
            "v" or "vt" or "vn" or "mtllib" or "usemtl" or "o" or "g" => TextScan.OpenObj(text),
            _ => TextScan.Open(text, columns),
        };

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (EndOfStreamException)
        {
            throw InputException.Incomplete(_name, "the file is truncated");
        }
        catch (Exception fault) when (fault is InvalidDataException or XmlException)
        {
            throw new InputException(_name, $"the file is damaged: {fault.Message.TrimEnd('.')}", "Copy or export it again");
        }
    }
}
