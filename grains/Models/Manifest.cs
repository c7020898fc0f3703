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

    /// <summary>
    /// Oldest first, if a corridor has had several. The model is then theirs together, and the rest the last to arrive's.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SurveyLayer[]? Surveys { get; init; }

    /// <summary>The x, y and z that a structure's thinned parts count from.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? Origin { get; init; }

    public static Manifest Read(Stream stream) =>
        JsonSerializer.Deserialize(stream, ManifestJson.Default.Manifest)
        ?? throw new InvalidDataException("The stored manifest is empty.");

    public void Write(Stream stream) => JsonSerializer.Serialize(stream, this, ManifestJson.Default.Manifest);

    /// <summary>Of a corridor, oldest first; none for anything else.</summary>
    /// <param name="date">Of the revision.</param>
    public SurveyLayer[] Layers(DateOnly date) =>
        Surveys ?? (Route is null || Model is null ? [] : [new(date, Route, Model, Parts, Tiles) { IsBase = true }]);

    public Manifest Keeping(Blob[] more) => more is [] ? this : this with { Kept = [.. (Kept ?? []).Union(more)] };

    /// <summary>The content of an attachment.</summary>
    public Blob? WithHash(string hash) => Array.Find(Kept ?? [], blob => blob.Hash == hash);

    public IEnumerable<Blob> Blobs() =>
    [
        .. Log ?? [],
        .. Kept ?? [],
        .. (Surveys ?? []).SelectMany(survey => survey.Route == Route ? [survey.Model] : survey.Blobs()),
        .. new[] { Route, Model, Source }.OfType<Blob>(),
        .. Parts.Select(part => part.Points),
        .. Tiles.SelectMany(tile => new[] { tile.Image, tile.Findings }),
    ];
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
