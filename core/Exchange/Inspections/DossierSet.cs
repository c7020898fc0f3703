using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Inspections;

/// <summary>A dossier as a property set: the records' stored form, gzipped, in lines of Base64.</summary>
internal static class DossierSet
{
    public const string Name = "InfraTwin_InspectionLog";

    private const string Format = "json+gzip+base64, version 1";

    // STEP allows a string 32,769 bytes.
    private const int LineBytes = 12_000;

    // Inflated: the records, and again all their maps.
    private const int MostBytes = 256 << 20;

    // By reflection, which leaves a property that an earlier release did not write at its default.
    private static readonly JsonSerializerOptions Options = new(RecordsJson.Default.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        RespectNullableAnnotations = true,
    };

    public static PropertySet Of(Dossier dossier)
    {
        var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(zip, dossier, Options);
        }

        var bytes = packed.ToArray();
        var lines = bytes.Chunk(LineBytes).Select(line => Measure.Text(Convert.ToBase64String(line))).ToList();
        return new(Name, ("Format", Measure.Label(Format)), ("Hash", Measure.Label(Hashes.Of(bytes))), ("Data", lines));
    }

    /// <exception cref="InvalidDataException">With the cause, if it cannot be used.</exception>
    public static Dossier Read(StepInstance set)
    {
        StepInstance? Property(string name) => set.Members().FirstOrDefault(property => property.Text("Name") == name);
        try
        {
            var lines = Property("Data")?.Items("ListValues").Select(line => StepInstance.TextOf(line) ?? "") ?? [];
            var (bytes, room) = (Convert.FromBase64String(string.Concat(lines)), (long)MostBytes);
            Demand(Property("Format")?.Text("NominalValue") == Format, "is of another format");
            Demand(Property("Hash")?.Text("NominalValue") == Hashes.Of(bytes), "has been changed");
            Measured(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress), ref room);
            var dossier = JsonSerializer.Deserialize<Dossier>(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress), Options);
            Demand(dossier is not null && IsSound(dossier), "contradicts itself");
            room = MostBytes;
            var checks = dossier!.Examinations.SelectMany(each => each.Elements);
            foreach (var map in checks.Select(check => check.Deviations).OfType<SurfaceMap>())
            {
                Measured(new DeflateStream(new MemoryStream(map.Packed), CompressionMode.Decompress), ref room);
            }

            return dossier;
        }
        catch (Exception fault) when (fault is FormatException or JsonException or ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException("is damaged");
        }
    }

    private static void Demand(bool isMet, string otherwise)
    {
        if (!isMet)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private static void Measured(Stream inflated, ref long room)
    {
        using (inflated)
        {
            for (var buffer = new byte[1 << 14]; inflated.Read(buffer) is > 0 and var count;)
            {
                Demand((room -= count) >= 0, $"is larger than {MostBytes >> 20} MiB");
            }
        }
    }

    private static bool IsSound(Dossier dossier) =>
        dossier is { FromMap.Length: 12, Objects: not null, Examinations: not null, Corrections: not null }
        && dossier.Objects.All(known => known is { Id: not null })
        && dossier.Examinations.All(each => each is { Id: not null, Sightings: not null, Registration: null or { Matrix.Length: 12 } }
            && each.Sightings.All(IsSound)
            && each.Elements.All(check => check is { Element: not null, Deviations: null or { Cell: > 0, Packed: not null } }))
        && dossier.Corrections.All(each => each is { Type: CorrectionType.Group, Group: { Name: not null, Defects: not null } }
            or { Type: CorrectionType.Confirm or CorrectionType.Reject, Subject: not null }
            or { Type: CorrectionType.Edit, Subject: not null, Edit: not null })
        && dossier.Attachments().All(each => Hashes.IsOne(each.Hash));

    private static bool IsSound(Sighting sighting) => sighting is { Defect: not null, Element: not null }
        && new[] { sighting.Shape, sighting.Cutter, sighting.Texture?.Surface }.OfType<TriangleMesh>().All(IsSound)
        && sighting.Lines.All(line => line?.All(IsOnEarth) == true)
        && (sighting.Texture?.Coordinates is not { } coordinates || coordinates.Length == sighting.Texture.Surface.Vertices.Length);

    private static bool IsSound(TriangleMesh mesh) => mesh is { Vertices: not null, Corners.Length: > 0 } && mesh.Corners.Length % 3 == 0
        && mesh.Corners.All(corner => corner >= 0 && corner < mesh.Vertices.Length) && mesh.Vertices.All(IsOnEarth);

    private static bool IsOnEarth(Vec3 point) => point.Length < 1e8;
}
