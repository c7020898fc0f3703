using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Extraction.Damage.Photos;
using InfraTwin.Extraction.Damage.Photos.Placing;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Photos;

/// <summary>Makes findings for an asset of what its photos show.</summary>
internal static class PhotoFindings
{
    // A drone may see one crack a hundred times.
    private const int MostPhotos = 4;

    /// <summary>It writes their textures to a folder, reading each photo once more.</summary>
    public static async Task<List<NewFinding>> Of(List<Photographed> defects, AssetModel model, string folder)
    {
        var textures = new Dictionary<int, NewTexture>();
        foreach (var decals in defects.Index().Where(each => each.Item.Decal is not null).GroupBy(each => each.Item.Decal!.Photo))
        {
            using var photo = Photo.Read(InputFile.At(decals.Key));
            foreach (var (index, (_, _, decal)) in decals)
            {
                var path = Path.Combine(folder, $"{Path.GetFileNameWithoutExtension(photo.Name)}-{index + 1}.jpg");
                await OutputFolder.Save(path, stream => Task.Run(() => Pictures.WritePart(stream, photo, decal!.Part)));
                textures[index] = new(path)
                {
                    Surface = Patch(decal!.Surface),
                    Coordinates = Array.ConvertAll(decal.Coordinates, double[] (uv) => [Math.Round(uv.X, 5), Math.Round(uv.Y, 5)]),
                };
            }
        }

        return [.. defects.Select((defect, index) => Finding(defect, model) with { Texture = textures.GetValueOrDefault(index) })];
    }

    private static NewFinding Finding(Photographed defect, AssetModel model)
    {
        var sighting = CrackClasses.Classed(model, defect.Sighting);
        return new()
        {
            Type = Wording.Word(sighting.Type),
            Element = sighting.Element,
            Position = Position(sighting.Centre!.Value),
            Lines = [.. sighting.Lines.Select(line => Array.ConvertAll(line, Position))],
            Patch = Patch(sighting.Shape!),
            Measurements = [.. sighting.Measurements.Select(each => Reading.Of(each.Name, each.Value(), each.Uncertainty))],
            Confidence = sighting.Confidence,
            Note = sighting.Note,
            Attachments = [.. defect.Photos.Take(MostPhotos)],
        };
    }

    private static double[] Position(Vec3 at) => [Math.Round(at.X, 4), Math.Round(at.Y, 4), Math.Round(at.Z, 4)];

    private static NewPatch Patch(TriangleMesh mesh) => new(Array.ConvertAll(mesh.Vertices, Position), [.. mesh.Corners.Chunk(3)]);
}
