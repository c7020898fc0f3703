using System.Runtime.InteropServices;

namespace InfraTwin.Scans.Crs;

/// <summary>A GeoTIFF key directory: rows of four 16-bit numbers (key, location, count, value) after a header row.</summary>
internal static class GeoTiffKeys
{
    private const ushort ModelType = 1024, GeographicCrs = 2048, ProjectedCrs = 3072, LinearUnits = 3076;
    private const ushort VerticalCrs = 4096, VerticalUnits = 4099;
    private const ushort ProjectedModel = 1, GeographicModel = 2, UserDefined = 32767;

    public static CoordinateSystem Read(ReadOnlySpan<byte> directory)
    {
        var numbers = MemoryMarshal.Cast<byte, ushort>(directory);
        var keys = new Dictionary<ushort, int?>();
        for (var row = 4; row + 4 <= numbers.Length; row += 4)
        {
            if (numbers[row + 1] == 0 && numbers[row + 3] is not (0 or UserDefined))
            {
                keys[numbers[row]] = numbers[row + 3];
            }
        }

        var geographic = keys.GetValueOrDefault(ModelType) == GeographicModel && !keys.ContainsKey(ProjectedCrs);
        var code = keys.GetValueOrDefault(geographic ? GeographicCrs : ProjectedCrs);
        return new()
        {
            Epsg = code,
            Unit = geographic ? CoordinateUnit.Degree : UnitOf(keys.GetValueOrDefault(LinearUnits)) ?? Epsg.Find(code ?? 0)?.Unit,
            VerticalUnit = UnitOf(keys.GetValueOrDefault(VerticalUnits))
                ?? Epsg.Find(keys.GetValueOrDefault(VerticalCrs) ?? 0)?.VerticalUnit,
        };
    }

    /// <summary>The directory of a projected system with an EPSG code.</summary>
    public static byte[] Write(CoordinateSystem crs)
    {
        ReadOnlySpan<ushort> numbers =
        [
            1, 1, 0, 4,
            ModelType, 0, 1, ProjectedModel,
            ProjectedCrs, 0, 1, (ushort)(crs.Epsg ?? UserDefined),
            LinearUnits, 0, 1, CodeOf(crs.Unit),
            VerticalUnits, 0, 1, CodeOf(crs.VerticalUnit),
        ];
        return MemoryMarshal.AsBytes(numbers).ToArray();
    }

    private static CoordinateUnit? UnitOf(int? code) => code is >= 9001 and <= 9003 ? (CoordinateUnit)(code - 9001) : null;

    private static ushort CodeOf(CoordinateUnit? unit) => unit is null or CoordinateUnit.Degree ? UserDefined : (ushort)(9001 + (int)unit);
}
