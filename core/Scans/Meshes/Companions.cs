using InfraTwin.Scans.Tables;

namespace InfraTwin.Scans.Meshes;

/// <summary>The material libraries and pictures that were delivered with meshes. They are known by name, without folders.</summary>
internal sealed class Companions(IEnumerable<InputFile> files)
{
    private readonly ILookup<string, InputFile> _byName = files.ToLookup(file => Plain(file.Name), StringComparer.OrdinalIgnoreCase);

    public static Companions None { get; } = new([]);

    public static bool IsOne(string name) => Path.GetExtension(name).ToLowerInvariant() is ".mtl" or ".jpg" or ".jpeg" or ".png" or ".webp";

    /// <summary>Null if it was not delivered.</summary>
    /// <exception cref="InputException">Several were.</exception>
    public InputFile? Find(string path) => _byName[Plain(path)].ToList() switch
    {
        [] => null,
        [var only] => only,
        [var first, var second, ..] => throw new InputException(
            first.Name, $"a mesh names it, but {second.Name} has the same name", "Give the meshes' pictures and materials different names"),
    };

    /// <summary>The paths of the files that a scan names; none unless it is a mesh with pictures.</summary>
    public List<string> NamedBy(InputFile scan)
    {
        using var stream = scan.Open();
        var text = Scan.AsText(scan.Name, stream);
        return Scan.FirstWord(text) switch
        {
            "ply" => [.. PlyFaces.Pictures(text!)],
            var word when Obj.Begins(word) => [.. Obj.Libraries(text!).SelectMany(WithPictures)],
            _ => [],
        };
    }

    private static string Plain(string path) => path[(path.LastIndexOfAny(['/', '\\', ':']) + 1)..].Trim('"');

    private IEnumerable<string> WithPictures(string library) =>
        [library, .. Find(library) is { } file ? Obj.Materials(file).Select(material => material.Picture) : []];
}
