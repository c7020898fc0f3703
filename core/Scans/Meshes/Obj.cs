using System.Globalization;
using System.Numerics;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans.Meshes;

/// <summary>The faces of a Wavefront OBJ, and the pictures that its materials name.</summary>
internal static class Obj
{
    // Bytes: a face with its share of the vertices takes at least this many.
    private const int BytesAFace = 45;

    public static bool Begins(string? word) => word is "v" or "vt" or "vn" or "mtllib" or "usemtl" or "o" or "g";

    /// <summary>About how many there are. Faces come last, so the end of the file tells whether there are any.</summary>
    public static long Faces(TextFile file) =>
        file.Lines(Math.Max(0, file.Stream.Length - TextFile.LongestLine)).Any(line => After("f", line) is not null)
            ? file.Stream.Length / BytesAFace + 1
            : 0;

    public static IEnumerable<string> Libraries(TextFile file) =>
        file.Lines().Take(TextScan.MostLinesBeforePoints).Select(line => After("mtllib", line)).OfType<string>();

    /// <summary>Each material of a library that has a picture, with that picture's path.</summary>
    public static List<(string Material, string Picture)> Materials(InputFile library)
    {
        using var stream = library.Open();
        var (materials, current) = (new List<(string, string)>(), "");
        foreach (var line in new TextFile(library.Name, stream).Lines())
        {
            current = After("newmtl", line) ?? current;

            // A path may hold spaces, unless options stand before it.
            materials.AddRange(After("map_Kd", line) is { } map ? [(current, map[0] == '-' ? map.Split(' ')[^1] : map)] : []);
        }

        return materials;
    }

    public static SurfaceMesh Read(TextFile file, Companions companions)
    {
        var mesh = new SurfaceMesh();
        mesh.AddVertices(TextScan.OpenObj(file));
        var materials = Libraries(file).Select(companions.Find).OfType<InputFile>().SelectMany(Materials).ToList();
        mesh.Pictures.AddRange(materials.Select(material => material.Picture));
        var (texels, corners, vertices, picture) = (new List<Vector2>(), new List<Corner>(), 0, -1);
        foreach (var line in file.Lines())
        {
            InputException Fault() => file.Fault(line, "is no proper face or texture position", "Export it again");
            float Number(string text) => float.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : throw Fault();

            // From 1, or back from the latest if negative.
            int Index(string text, int count) => int.TryParse(text, out var i) && i != 0 ? i > 0 ? i - 1 : count + i : throw Fault();
            switch (line.Text is ['v', ' ' or '\t', ..] ? ["v"] : line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            {
                case ["v"]:
                    vertices++;
                    break;
                case ["vt", var u, var v, ..]:
                    texels.Add(new(Number(u), Number(v)));
                    break;
                case ["usemtl", ..]:
                    picture = materials.FindIndex(material => material.Material == After("usemtl", line));
                    break;
                case ["f", .. var fields]:
                    corners.Clear();
                    foreach (var indices in fields.TakeWhile(field => field[0] != '#').Select(field => field.Split('/')))
                    {
                        var texel = indices is [_, [_, ..] given, ..] ? texels.ElementAtOrDefault(Index(given, texels.Count)) : default;
                        corners.Add(new(Index(indices[0], vertices), texel));
                    }

                    mesh.AddFace(corners, texels.Count > 0 ? picture : -1);
                    break;
            }
        }

        return mesh;
    }

    private static string? After(string keyword, Line line) =>
        line.Text.TrimStart('\t') is var text && text.StartsWith(keyword, StringComparison.OrdinalIgnoreCase)
            && text[keyword.Length..] is [' ' or '\t', ..] rest && rest.Trim() is [_, ..] value
            ? value
            : null;
}
