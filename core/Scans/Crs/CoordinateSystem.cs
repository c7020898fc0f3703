using InfraTwin.Geometry;

namespace InfraTwin.Scans.Crs;

internal enum CoordinateUnit
{
    Metre,
    Foot,
    UsSurveyFoot,
    Degree,
}

/// <summary>A scan's coordinate system, as far as the file states it. Plan and height may be in different units.</summary>
internal sealed record CoordinateSystem
{
    public static CoordinateSystem Unknown { get; } = new();

    public string? Name { get; init; }

    /// <summary>Of the horizontal system.</summary>
    public int? Epsg { get; init; }

    public string? Wkt { get; init; }

    public CoordinateUnit? Unit { get; init; }

    public CoordinateUnit? VerticalUnit { get; init; }

    /// <summary>The shortest text that identifies the system; null if nothing does.</summary>
    public string? Label() => Epsg is { } code ? $"EPSG:{code}" : Name;

    /// <summary>
    /// Metres in a unit of each axis. Heights follow the plan's unit unless they have their own, and no unit means metres.
    /// </summary>
    public Vec3 ToMetres() => new(Unit.Metres(), Unit.Metres(), (VerticalUnit ?? Unit).Metres());

    /// <summary>False where both name a system and the names differ. Units of length may differ within one system.</summary>
    public bool AgreesWith(CoordinateSystem other) => Unit == CoordinateUnit.Degree == (other.Unit == CoordinateUnit.Degree)
        && (Epsg is not null && other.Epsg is not null ? Epsg == other.Epsg : Name is null || other.Name is null || Name == other.Name);
}

internal static class CoordinateUnits
{
    public static double Metres(this CoordinateUnit? unit) => unit switch
    {
        CoordinateUnit.Foot => 0.3048,
        CoordinateUnit.UsSurveyFoot => 1200.0 / 3937,
        _ => 1,
    };

    public static string? Text(this CoordinateUnit? unit) => unit switch
    {
        CoordinateUnit.Metre => "metre",
        CoordinateUnit.Foot => "foot",
        CoordinateUnit.UsSurveyFoot => "US survey foot",
        CoordinateUnit.Degree => "degree",
        _ => null,
    };

    /// <summary>The two feet differ by two parts in a million, and files round their factors.</summary>
    public static CoordinateUnit? OfLength(double metres) =>
        new CoordinateUnit?[] { CoordinateUnit.Metre, CoordinateUnit.Foot, CoordinateUnit.UsSurveyFoot }
            .FirstOrDefault(unit => Math.Abs(metres / unit.Metres() - 1) < 9e-7);
}
