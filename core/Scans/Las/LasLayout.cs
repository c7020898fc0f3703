namespace InfraTwin.Scans.Las;

/// <summary>Byte positions and sizes from the ASPRS LAS specification, versions 1.0 to 1.4. All numbers are little-endian.</summary>
internal static class LasLayout
{
    public const int GlobalEncoding = 6;
    public const int Version = 24;
    public const int Software = 58;
    public const int HeaderSize = 94;
    public const int PointsOffset = 96;
    public const int RecordCount = 100;
    public const int PointFormat = 104;
    public const int PointLength = 105;
    public const int LegacyPointCount = 107;
    public const int Scale = 131;
    public const int Offset = 155;
    public const int Bounds = 179;
    public const int WaveformsOffset = 227;
    public const int ExtendedRecordsOffset = 235;
    public const int ExtendedRecordCount = 243;
    public const int PointCount = 247;

    public const int ShortestHeader = 227;
    public const int Version14Header = 375;
    public const int RecordHeader = 54;
    public const int ExtendedRecordHeader = 60;

    public const int StandardTimeFlag = 1;
    public const int WktFlag = 16;
    public const int CompressedFlags = 0xC0;

    public const string ProjectionUser = "LASF_Projection";
    public const string CompressionUser = "laszip encoded";
    public const ushort WktRecord = 2112;
    public const ushort GeoKeysRecord = 34735;

    public const int PointIntensity = 12;
    public const int PointReturns = 14;

    /// <summary>In point formats from 6 on.</summary>
    public const int PointClass = 16;

    /// <summary>By point format, without extra bytes.</summary>
    public static ReadOnlySpan<byte> PointLengths => [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

    public static int ClassOf(ReadOnlySpan<byte> record, int format) => format < 6 ? record[PointClass - 1] & 31 : record[PointClass];

    /// <summary>Where a point's source id is.</summary>
    public static int PointSource(int format) => format < 6 ? 18 : 20;

    /// <summary>Where a point's time is; 0 for the formats without one.</summary>
    public static int PointTime(int format) => format is 0 or 2 ? 0 : format < 6 ? 20 : 22;

    /// <summary>Where a point's red, green and blue are; 0 for the formats without them.</summary>
    public static int PointColour(int format) => format switch { 2 => 20, 3 or 5 => 28, 7 or 8 or 10 => 30, _ => 0 };
}
