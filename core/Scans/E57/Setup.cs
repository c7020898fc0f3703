using System.Xml.Linq;
using InfraTwin.Geometry;

namespace InfraTwin.Scans.E57;

/// <summary>One of the scans in an E57 file: how its points are stored, and where the scanner stood.</summary>
internal sealed class Setup
{
    public const int MostFields = 256;

    // What is read of a point, in this order.
    private const int Invalid = 3, Time = 4, Intensity = 5, Red = 6;
    private static readonly string[] Cartesian = ["cartesianX", "cartesianY", "cartesianZ", "cartesianInvalidState"],
        Spherical = ["sphericalRange", "sphericalAzimuth", "sphericalElevation", "sphericalInvalidState"],
        Others = ["timeStamp", "intensity", "colorRed", "colorGreen", "colorBlue"];

    private readonly bool _isSpherical;
    private readonly Vec3 _translation, _axis;
    private readonly double _cosine, _start;

    public Setup(XElement scan)
    {
        XElement? At(params string[] path) =>
            path.Aggregate((XElement?)scan, (parent, name) => parent?.Element(scan.Name.Namespace + name));
        double Number(params string[] path) => Field.Number(At(path)?.Value, 0);
        Vec3 Vector(string name) => new(Number("pose", name, "x"), Number("pose", name, "y"), Number("pose", name, "z"));

        var leaves = At("points", "prototype")?.Descendants().Where(element => !element.HasElements) ?? [];
        Fields = [.. leaves.Take(MostFields + 1).Select(Field.Of)];
        _isSpherical = !Array.Exists(Fields, field => field.Name == Cartesian[0]);
        Wanted =
        [
            .. (_isSpherical ? Spherical : Cartesian).Concat(Others).Select(name => Array.FindIndex(Fields, field => field.Name == name)),
        ];
        if (!long.TryParse(At("points")?.Attribute("recordCount")?.Value, out var count) || count is < 0 or > Scan.MostPoints
            || !long.TryParse(At("points")?.Attribute("fileOffset")?.Value, out var offset)
            || Fields.Length > MostFields
            || count > 0 && Wanted.AsSpan(0, 3).Contains(-1))
        {
            throw new InvalidDataException($"a scan has no count of points, no coordinates, or more than {MostFields} fields");
        }

        (Count, Section, _start) = (count, Pages.Logical(offset), Number("acquisitionStart", "dateTimeValue"));
        var (axis, cosine) = (Vector("rotation"), Number("pose", "rotation", "w"));
        var norm = Math.Sqrt(axis.Dot(axis) + cosine * cosine);
        (_translation, _axis, _cosine) =
            norm > 0 ? (Vector("translation"), axis / norm, cosine / norm) : (Vector("translation"), default, 1);
    }

    public long Count { get; }

    /// <summary>The logical position of its binary section.</summary>
    public long Section { get; }

    /// <summary>In the order of their byte streams.</summary>
    public Field[] Fields { get; }

    /// <summary>The fields that <see cref="Add"/> takes, in its order; -1 for one that is absent.</summary>
    public int[] Wanted { get; }

    /// <summary>Adds a point, unless it is invalid.</summary>
    public void Add(PointBatch batch, ReadOnlySpan<double> fields)
    {
        var point = _isSpherical
            ? Vec2.FromAngle(fields[1]).WithZ(0) * (fields[0] * Math.Cos(fields[2])) + Vec3.Up * (fields[0] * Math.Sin(fields[2]))
            : new(fields[0], fields[1], fields[2]);
        point += _axis.Cross(_axis.Cross(point) + point * _cosine) * 2 + _translation;

        // Times should count from the scan's start, but some writers give them on the GPS clock.
        var time = Wanted[Time] >= 0 && fields[Time] < Trajectories.GpsTime.Day ? _start + fields[Time] : fields[Time];
        if (fields[Invalid] == 0)
        {
            batch.Add([0, point.X, point.Y, point.Z, time, fields[Intensity], fields[Red], fields[Red + 1], fields[Red + 2], 0, 0, 0]);
        }
    }
}
