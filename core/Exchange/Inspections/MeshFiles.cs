using System.Text;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Inspections;

/// <summary>
/// An element's watertight surface for finite-element tools, in metres on the map's axes from an origin that the file states.
/// </summary>
internal static class MeshFiles
{
    private static readonly string[] Formats = ["obj", "stl"];

    /// <summary>For each of some elements of a bridge, or else of all, its intact and its damaged state in each format.</summary>
    public static IEnumerable<(string Format, string Name, Action<Stream> Write)> Of(Revision revision, IEnumerable<string>? ids = null)
    {
        var view = new DamageView(revision);
        return
            from id in ids ?? revision.Model.Bridge.Elements.Select(element => element.Id)
            from format in Formats
            from isDamaged in (bool[])[false, true]
            let name = $"{id}{(isDamaged ? "-damaged" : "")}.{format}"
            select (format, name, (Action<Stream>)(stream => Write(stream, view, id, isDamaged, format)));
    }

    /// <summary>The ids of the elements that a user means by an id, a name or a GlobalId.</summary>
    public static IEnumerable<string> Named(Revision revision, string word) => revision.Model.Bridge.Elements
        .Where(each => word == each.Id || word == each.Authored?.GlobalId || word.Equals(each.Name, StringComparison.OrdinalIgnoreCase))
        .Select(element => element.Id)
        .ToList() is [_, ..] ids
            ? ids
            : throw new InputException(revision.Asset, $"it has no element '{word}'", "Give an id or a name from a bridge's result.json");

    /// <summary>The ids of those that have lost material.</summary>
    public static IEnumerable<string> Damaged(AssetModel model) => model.Bridge.Elements.Select(element => element.Id)
        .Intersect(model.Damage.Present().Where(defect => defect.Latest().Cutter is not null).Select(defect => defect.Element));

    private static void Write(Stream stream, DamageView view, string id, bool isDamaged, string format)
    {
        // Both states have one origin, so they lie on each other.
        var host = view.Host(id);
        var origin = host.Mesh!.Bounds().Centre.Rounded();
        host = host with { Mesh = host.Mesh.Triangles().Welded().Outward() };
        var mesh = Singles((isDamaged ? view.Damaged(host) : null) ?? host.Mesh, origin);
        if (!mesh.IsClosed())
        {
            throw new InputException(view.Revision.Asset, $"{host.Name} is an open surface in its model", "Import it as a solid");
        }

        Action<Stream, TriangleMesh, string, string> write = format == "obj" ? WriteObj : WriteStl;
        write(stream, mesh, id, $"metres from origin {origin.X + 0.0} {origin.Y + 0.0} {origin.Z + 0.0}");
    }

    /// <summary>A reader joins STL's corners where their floats are equal, so those that would be are joined here.</summary>
    private static TriangleMesh Singles(TriangleMesh mesh, Vec3 origin) =>
        mesh.Moved(vertex => vertex - origin).Moved(at => new((float)at.X + 0f, (float)at.Y + 0f, (float)at.Z + 0f)).Triangles().Welded();

    private static void WriteObj(Stream stream, TriangleMesh mesh, string id, string origin)
    {
        using var text = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true);
        text.Write($"# InfraTwin, Z up, {origin}\no {id}\n");
        Array.ForEach(mesh.Vertices, at => text.Write($"v {(float)at.X} {(float)at.Y} {(float)at.Z}\n"));
        foreach (var corners in mesh.Corners.Chunk(3))
        {
            text.Write($"f {corners[0] + 1} {corners[1] + 1} {corners[2] + 1}\n");
        }
    }

    private static void WriteStl(Stream stream, TriangleMesh mesh, string id, string origin)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(Encoding.ASCII.GetBytes($"InfraTwin, {origin}, {id}".PadRight(80)[..80]));
        writer.Write(mesh.Corners.Length / 3);
        foreach (var triangle in mesh.Triangles())
        {
            foreach (var (x, y, z) in (Vec3[])[triangle.Area > 0 ? triangle.Normal : default, triangle.A, triangle.B, triangle.C])
            {
                writer.Write((float)x);
                writer.Write((float)y);
                writer.Write((float)z);
            }

            writer.Write((ushort)0);
        }
    }
}
