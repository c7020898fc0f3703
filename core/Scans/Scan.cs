using System.Xml;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.E57;
using InfraTwin.Scans.Las;
using InfraTwin.Scans.Meshes;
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

    private Scan(string name, Stream stream, Func<IScanReader> choose)
    {
        (_name, _stream) = (name, stream);
        _reader = Guarded(choose);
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
    public static Scan Open(InputFile file, string? columns = null) => Open(file, stream => Choose(file.Name, stream, columns));

    /// <summary>Like <see cref="Open(InputFile, string?)"/>, but a mesh gives points all over its faces, not its vertices.</summary>
    /// <param name="file">The scan.</param>
    /// <param name="columns">Their names.</param>
    /// <param name="companions">Where a mesh's pictures are.</param>
    /// <param name="unit">Of its coordinates.</param>
    /// <param name="scale">By which they will be multiplied as well.</param>
    public static Scan OpenSurface(InputFile file, string? columns, Companions companions, CoordinateUnit? unit, double scale = 1) =>
        Open(file, stream => Surface(file, stream, columns, companions, (unit, scale)));

    /// <summary>Null for the formats that begin with a binary signature.</summary>
    public static TextFile? AsText(string name, Stream stream) => Signature(stream) is null ? new(name, stream) : null;

    /// <summary>That of the first line that is no comment, which tells the formats of text apart.</summary>
    public static string? FirstWord(TextFile? text) =>
        text?.Lines().Take(TextScan.MostLinesBeforePoints).FirstOrDefault(line => !line.Text.StartsWith('#')).Text?.Split(' ', '\t')[0];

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

    private static Scan Open(InputFile file, Func<Stream, IScanReader> choose)
    {
        var stream = file.Open();
        try
        {
            return new(file.Name, stream, () => choose(stream));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static IScanReader Surface(
        InputFile file,
        Stream stream,
        string? columns,
        Companions companions,
        (CoordinateUnit? Unit, double Scale) size)
    {
        var vertices = Choose(file.Name, stream, columns);
        var text = AsText(file.Name, stream);
        var isPly = FirstWord(text) == "ply";
        var faces = isPly ? PlyFaces.Count(text!) : Obj.Begins(FirstWord(text)) ? Obj.Faces(text!) : 0;
        if (faces is 0 or > SurfaceMesh.MostFaces || size.Unit == CoordinateUnit.Degree)
        {
            vertices.Header.Warnings.UnionWith(faces == 0 ? [] : [$"{file.Name} is too large, or in degrees: only its vertices are read."]);
            return vertices;
        }

        var named = companions.NamedBy(file);
        vertices.Header.Warnings.UnionWith(
            named.Where(path => companions.Find(path) is null)
                .Select(path => $"{file.Name} names {path}, which was not delivered as MTL, JPEG, PNG or WebP."));
        var mesh = Recent<SurfaceMesh>.Of(file, string.Join('\n', named), _ => isPly ? PlyFaces.Read(text!) : Obj.Read(text!, companions));

        // Points with a few stray faces are a cloud all the same.
        return 100L * mesh.Faces.Count < mesh.Vertices.Count || mesh.Faces.Count == 0
            ? vertices
            : new MeshScan(file.Name, vertices.Header, mesh, companions, size.Unit.Metres() * size.Scale);
    }

    private static string? Signature(Stream stream) => stream.ReadAt(0, (int)Math.Min(stream.Length, 8)).AsSpan() switch
    {
        var start when start.StartsWith("LASF"u8) => "LAS",
        var start when start.StartsWith("ASTM-E57"u8) => "E57",
        _ => null,
    };

    private static IScanReader Choose(string name, Stream stream, string? columns) => Signature(stream) switch
    {
        "LAS" => new LasReader(name, stream),
        "E57" => new E57Reader(name, stream),
        _ => stream.Length > 0 ? Choose(new TextFile(name, stream), columns) : throw InputException.Incomplete(name, "the file is empty"),
    };

    private static IScanReader Choose(TextFile text, string? columns) => FirstWord(text) switch
    {
        "ply" => Ply.Open(text),
        "VERSION" or "FIELDS" => Pcd.Open(text),
        var word when Obj.Begins(word) => TextScan.OpenObj(text),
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
