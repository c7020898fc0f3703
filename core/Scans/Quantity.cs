using System.Text.RegularExpressions;

namespace InfraTwin.Scans;

/// <summary>What a column of a scan or a trajectory holds.</summary>
internal enum Quantity
{
    Ignored,
    X,
    Y,
    Z,
    Time,
    Intensity,
    Red,
    Green,
    Blue,

    /// <summary>0xRRGGBB.</summary>
    PackedColour,

    /// <summary>The same in the bits of a 32-bit float.</summary>
    FloatPackedColour,

    /// <summary>The id of the structural member that a point belongs to.</summary>
    Member,
    Longitude,
    Latitude,
}

internal static partial class Quantities
{
    public const int Count = (int)Quantity.Latitude + 1;

    // In order of preference, lower case, without units or punctuation.
    private static readonly (Quantity Quantity, string[] Names)[] Known =
    [
        (Quantity.X, ["easting", "east", "eastings", "x", "e", "posx", "xcoord", "rechtswert"]),
        (Quantity.Y, ["northing", "north", "northings", "y", "n", "posy", "ycoord", "hochwert"]),
        (Quantity.Z, ["z", "elevation", "height", "up", "altitude", "elev", "ele", "alt", "h", "u", "posz", "zcoord", "hell", "hmsl"]),
        (Quantity.Time, ["gpstime", "time", "timestamp", "t", "seconds", "sow", "utctime", "datetime"]),
        (Quantity.Intensity, ["intensity", "reflectance", "reflectivity", "amplitude", "i"]),
        (Quantity.Red, ["red", "r"]),
        (Quantity.Green, ["green", "g"]),
        (Quantity.Blue, ["blue", "b"]),
        (Quantity.PackedColour, ["rgb", "rgba"]),
        (Quantity.Member, ["member", "memberid", "instance", "instanceid", "segment", "segmentid"]),
        (Quantity.Longitude, ["longitude", "lon", "long", "lng"]),
        (Quantity.Latitude, ["latitude", "lat"]),
    ];

    /// <summary>Each quantity goes to the one column with the best name for it.</summary>
    public static Quantity[] Of(IEnumerable<string> columns)
    {
        var names = columns.Select(name => Decoration().Replace(name.ToLowerInvariant(), "")).ToList();
        var quantities = new Quantity[names.Count];
        foreach (var (quantity, known) in Known)
        {
            if (known.Select(name => names.IndexOf(name)).FirstOrDefault(column => column >= 0, -1) is >= 0 and var column)
            {
                quantities[column] = quantity;
            }
        }

        return quantities;
    }

    public static bool HasMapPosition(this Quantity[] quantities) =>
        quantities.Contains(Quantity.X) && quantities.Contains(Quantity.Y) && quantities.Contains(Quantity.Z);

    public static bool HasDegrees(this Quantity[] quantities) =>
        quantities.Contains(Quantity.Longitude) && quantities.Contains(Quantity.Latitude) && quantities.Contains(Quantity.Z);

    [GeneratedRegex(@"^(scalar|diffuse)_|[\W_]")]
    private static partial Regex Decoration();
}
