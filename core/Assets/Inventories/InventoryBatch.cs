using System.Text.Json;
using System.Text.Json.Serialization;

namespace InfraTwin.Assets.Inventories;

/// <summary>Records as they are sent and stored: JSON under their property names, which are part of the store's format.</summary>
internal sealed record InventoryBatch(IReadOnlyList<InventoryRecord> Records)
{
    /// <summary>The name of the file that they came from.</summary>
    public string? Source { get; init; }

    public DateOnly Imported { get; init; }

    /// <summary>The text of the owner's scheme, by which these assets are rated from now on.</summary>
    public string? Scheme { get; init; }

    public static InventoryBatch From(byte[] bytes) =>
        JsonSerializer.Deserialize(bytes, InventoryJson.Default.InventoryBatch)
        ?? throw new InvalidDataException("The stored inventory is empty.");

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, InventoryJson.Default.InventoryBatch);
}

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web, UseStringEnumConverter = true, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(InventoryBatch))]
internal sealed partial class InventoryJson : JsonSerializerContext;
