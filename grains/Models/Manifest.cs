using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;

namespace InfraTwin.Grains.Models;

/// <summary>All that a survey stored on the way to its revision, so that its tiles can be found and checked without their grains.</summary>
/// <remarks>An asset that has only been designed has none of it.</remarks>
internal sealed record Manifest(Blob? Route, Blob? Model, TiledPart[] Parts, ExaminedTile[] Tiles, string[]? Warnings = null)
{
    /// <summary>The IFC file that the model was imported from, as it was delivered.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Blob? Source { get; init; }

    /// <summary>Lists of the asset's examinations as they arrived, with their defects' ids. Every later revision has them too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Blob[]? Log { get; init; }

    /// <summary>What came with those and with corrections, such as attachments. Every later revision has them too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Blob[]? Kept { get; init; }

    public static Manifest Read(Stream stream) =>
        JsonSerializer.Deserialize(stream, ManifestJson.Default.Manifest)
        ?? throw new InvalidDataException("The stored manifest is empty.");

    public void Write(Stream stream) => JsonSerializer.Serialize(stream, this, ManifestJson.Default.Manifest);

    public Manifest Keeping(Blob[] more) => more is [] ? this : this with { Kept = [.. (Kept ?? []).Union(more)] };

    /// <summary>The content of an attachment.</summary>
    public Blob? WithHash(string hash) => Array.Find(Kept ?? [], blob => blob.Hash == hash);

    public IEnumerable<Blob> Blobs() =>
        [
            .. Log ?? [],
            .. Kept ?? [],
            .. new[] { Route, Model, Source }.OfType<Blob>(),
            .. Parts.Select(part => part.Points),
            .. Tiles.SelectMany(tile => new[] { tile.Image, tile.Findings }),
        ];
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
