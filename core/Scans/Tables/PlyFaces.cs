using System.Globalization;
using InfraTwin.Scans.Meshes;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans.Tables;

/// <summary>The faces of a PLY mesh, with pictures as MeshLab and the photogrammetry tools name them.</summary>
internal static class PlyFaces
{
    private const string PictureComment = "comment TextureFile ";
    private const int LongestList = 1024;

    public static long Count(TextFile file) => Ply.ReadHeader(file).Elements.Find(element => element.Name == "face")?.Count ?? 0;

    public static IEnumerable<string> Pictures(TextFile file) => file.Lines()
        .Take(Ply.MostHeaderLines)
        .TakeWhile(line => line.Text != "end_header")
        .Where(line => line.Text.StartsWith(PictureComment, StringComparison.OrdinalIgnoreCase))
        .Select(line => line.Text[PictureComment.Length..].Trim());

    public static SurfaceMesh Read(TextFile file)
    {
        var mesh = new SurfaceMesh();
        mesh.AddVertices(Ply.Open(file));
        mesh.Pictures.AddRange(Pictures(file));
        var (encoding, elements, start) = Ply.ReadHeader(file);
        var before = elements.TakeWhile(element => element.Name != "face").ToList();
        var faces = elements[before.Count];
        var next = encoding == "ascii" ? Words(file, start, before) : Numbers(file.Stream, start, before, encoding == "binary_big_endian");
        var (lists, corners) = (faces.Properties.ConvertAll(_ => new List<double>()), new List<Corner>());
        List<double> Named(params string[] names) =>
            lists.ElementAtOrDefault(faces.Properties.FindIndex(p => names.Contains(p.Name))) ?? [];
        var (indices, texels, picture) = (Named("vertex_indices", "vertex_index"), Named("texcoord"), Named("texnumber"));
        for (var row = 0; row < faces.Count; row++)
        {
            foreach (var ((_, type, length), list) in faces.Properties.Zip(lists))
            {
                list.Clear();
                for (var count = length is null ? 1 : next(length.Value); list.Count < count;)
                {
                    list.Add(count <= LongestList ? next(type) : throw new InvalidDataException("a face has too many corners"));
                }
            }

            var hasTexels = texels.Count == 2 * indices.Count;
            corners.Clear();
            corners.AddRange(
                indices.Select(
                    (vertex, i) => new Corner((int)vertex, hasTexels ? new((float)texels[2 * i], (float)texels[2 * i + 1]) : default)));
            mesh.AddFace(corners, hasTexels ? (int)picture.FirstOrDefault() : -1);
        }

        return mesh;
    }

    private static Func<Scalar, double> Words(TextFile file, long start, List<Ply.Element> before)
    {
        var words = file.Lines(start)
            .Skip((int)Math.Min(before.Sum(element => element.Count), int.MaxValue))
            .SelectMany(line => line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .GetEnumerator();
        return _ => !words.MoveNext() ? throw new EndOfStreamException()
            : double.TryParse(words.Current, CultureInfo.InvariantCulture, out var value) ? value
            : throw new InvalidDataException("a face holds something other than numbers");
    }

    private static Func<Scalar, double> Numbers(Stream file, long start, List<Ply.Element> before, bool bigEndian)
    {
        var position = before.Aggregate(start, (at, element) => Ply.After(element, file, at, bigEndian));
        file.Position = position <= file.Length ? position : throw new EndOfStreamException();
        var (stream, bytes) = (new BufferedStream(file, 1 << 16), new byte[sizeof(long)]);
        return type =>
        {
            stream.ReadExactly(bytes, 0, type.Size);
            return type.Read(bytes, bigEndian);
        };
    }
}
