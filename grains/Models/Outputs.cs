using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Reports;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Grains.Models;

/// <summary>Hands the writers of a revision's files what they need beside its records. It reads blobs, and so blocks.</summary>
internal sealed class Outputs(IBlobStore blobs, Manifest manifest)
{
    /// <summary>The elements of an imported model, before any correction.</summary>
    public IReadOnlyList<Element> Imported() =>
        manifest.Source is null ? [] : blobs.Read(manifest.Model!, RevisionFile.ReadModel).Bridge.Elements;

    /// <summary>Those that are stored with a revision.</summary>
    /// <param name="revision">Its records.</param>
    /// <param name="scan">If result.json is to be in the coordinates of that examination's scan.</param>
    public IReadOnlyList<(string Name, Action<Stream> Write)> Of(Revision revision, Examination? scan = null) =>
        RevisionFiles.Of(revision, Backdrop(revision.Date), Source(revision), scan, Content);

    /// <summary>Null unless the asset is an imported model.</summary>
    public ModelSource? Source(Revision revision) => manifest.Source is { } blob && revision.Model.Bridge.Imported is { } imported
        ? new(new(imported.File, () => blobs.OpenRead(blob.Key)), Imported())
        : null;

    /// <summary>Null if an imported model named it but did not carry it.</summary>
    public byte[]? Content(Attachment attachment) => manifest.WithHash(attachment.Hash) is { } blob ? blobs.ReadAll(blob) : null;

    /// <summary>Each survey's pictures over those of the one before. Null unless it is a surveyed corridor.</summary>
    private IntensityBackdrop? Backdrop(DateOnly date)
    {
        IntensityBackdrop? backdrop = null;
        foreach (var survey in manifest.Layers(date))
        {
            var images = survey.Tiles.ToDictionary(tile => tile.Tile, tile => tile.Image);
            PlanImage? ImageOf(int tile) => images.TryGetValue(tile, out var image) ? blobs.Read(image, PlanImage.Read) : null;
            backdrop = new(blobs.Read(survey.Route, RouteFile.Read), ImageOf, backdrop);
        }

        return backdrop;
    }
}
