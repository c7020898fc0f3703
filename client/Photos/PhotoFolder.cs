using System.Text.Json;
using InfraTwin.Extraction.Damage.Photos;
using InfraTwin.Extraction.Damage.Photos.Placing;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Photos;

/// <summary>The folder that takes the pictures and tables of some photos.</summary>
internal sealed class PhotoFolder(string folder)
{
    private const string Overlays = "overlays", Faces = "rectified", Classes = "classes", Decals = "textures";

    public string Textures => Path.Combine(folder, Decals);

    /// <summary>The photos that paths stand for, checked as far as can be done quickly. A folder gives those right in it.</summary>
    public List<string> Find(IEnumerable<string> paths)
    {
        static bool IsPhoto(string path) => Path.GetFileName(path) is not ['.', ..]
            && Path.GetExtension(path).ToLowerInvariant() is ".jpg" or ".jpeg" or ".png" or ".webp" or ".bmp";
        static List<string> In(string path) =>
            Directory.GetFiles(path).Where(IsPhoto).Order(StringComparer.Ordinal).ToList() is [_, ..] some
                ? some
                : throw new InputException(path, "it holds no JPEG, PNG, WebP or BMP photo", "Name the folder that they are right in");

        OutputFolder.Check(folder);
        List<string> photos = [.. paths.SelectMany(path => Directory.Exists(path) ? In(path) : [path]).DistinctBy(Path.GetFullPath)];
        photos.ForEach(path => Photo.Check(InputFile.At(path)));
        if (photos.GroupBy(Path.GetFileNameWithoutExtension, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is
            { } twins)
        {
            throw new InputException(twins.Last(), $"its mask would have the same name as that of {twins.First()}", "Rename one");
        }

        // A mask in the folder would be taken for a photo by the next run, if it did not replace one.
        string[] own =
        [
            .. new[] { "", Overlays, Faces, Decals }.Select(name =>
                Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Combine(folder, name)))),
        ];
        return
            photos.Find(path => own.Contains(Path.GetDirectoryName(Path.GetFullPath(path)), StringComparer.OrdinalIgnoreCase)) is { } inside
            ? throw new InputException(inside, "it lies where the results go, which could replace it", "Give another --out")
            : photos;
    }

    public async Task SavePictures(Photo photo, Detection detection, PhotoPlacement? placement)
    {
        var name = Path.GetFileNameWithoutExtension(photo.Name);
        Task Save(string path, Action<Stream> write) =>
            OutputFolder.Save(Path.Combine(folder, path), stream => Task.Run(() => write(stream)));
        foreach (var (index, kind) in detection.Classes.Index())
        {
            await Save(Path.Combine(index == 0 ? "" : Path.Combine(Classes, kind.Name), $"{name}.png"), stream =>
                Pictures.WriteMask(stream, photo, detection, index + 1));
        }

        await Save(Path.Combine(Overlays, $"{name}.jpg"), stream => Pictures.WriteOverlay(stream, photo, detection));
        if (placement is Rectified face)
        {
            await Save(Path.Combine(Faces, $"{name}.jpg"), stream => face.WritePicture(stream, photo));
        }
    }

    public Task SaveTables(List<PhotoResult> photos, Terminal terminal) => OutputFolder.SaveAll(
        folder,
        [
            ("cracks.json", stream => JsonSerializer.Serialize(stream, new { photos }, JsonSerializerOptions.Web)),
            ("cracks.csv", stream => PhotoResult.WriteCsv(stream, photos)),
        ],
        terminal);
}
