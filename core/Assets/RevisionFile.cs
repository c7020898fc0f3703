using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Assets;

/// <summary>
/// The stored form of the records: JSON under their property names. Those names are part of the store's format, so a
/// property may be added with a default, but never renamed or removed.
/// </summary>
internal static class RevisionFile
{
    public const string Name = "records.json";

    public static void Write(Stream stream, Revision revision) => JsonSerializer.Serialize(stream, revision, RecordsJson.Default.Revision);

    public static void Write(Stream stream, AssetModel model) => JsonSerializer.Serialize(stream, model, RecordsJson.Default.AssetModel);

    public static void Write(Stream stream, IReadOnlyList<Examination> examinations) =>
        JsonSerializer.Serialize(stream, examinations, RecordsJson.Default.IReadOnlyListExamination);

    public static IReadOnlyList<Examination> ReadExaminations(Stream stream) =>
        JsonSerializer.Deserialize(stream, RecordsJson.Default.IReadOnlyListExamination) ?? [];

    public static Revision ReadRevision(Stream stream) =>
        JsonSerializer.Deserialize(stream, RecordsJson.Default.Revision) ?? throw new InvalidDataException("The stored revision is empty.");

    public static AssetModel ReadModel(Stream stream) =>
        JsonSerializer.Deserialize(stream, RecordsJson.Default.AssetModel) ?? throw new InvalidDataException("The stored model is empty.");

    public static string ToText(CoordinateSystem crs) => JsonSerializer.Serialize(crs, RecordsJson.Default.CoordinateSystem);

    public static string ToText(IReadOnlyList<Correction> corrections) =>
        JsonSerializer.Serialize(corrections, RecordsJson.Default.IReadOnlyListCorrection);

    public static string ToText(Member member) => JsonSerializer.Serialize(member, RecordsJson.Default.Member);

    public static Member MemberFromText(string text) => JsonSerializer.Deserialize(text, RecordsJson.Default.Member)!;

    public static string ToText(ElementDigest digest) => JsonSerializer.Serialize(digest, RecordsJson.Default.ElementDigest);

    public static ElementDigest DigestFromText(string text) => JsonSerializer.Deserialize(text, RecordsJson.Default.ElementDigest)!;

    public static IReadOnlyList<Correction> CorrectionsFromText(string text) =>
        JsonSerializer.Deserialize(text, RecordsJson.Default.IReadOnlyListCorrection) ?? [];

    public static CoordinateSystem CrsFromText(string text) =>
        JsonSerializer.Deserialize(text, RecordsJson.Default.CoordinateSystem) ?? CoordinateSystem.Unknown;
}

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(Vec2Json), typeof(Vec3Json), typeof(IntervalJson)])]
[JsonSerializable(typeof(Revision)), JsonSerializable(typeof(ElementDigest))]
internal sealed partial class RecordsJson : JsonSerializerContext;
