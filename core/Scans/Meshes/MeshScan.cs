using System.Numerics;
using InfraTwin.Geometry;

namespace InfraTwin.Scans.Meshes;

/// <summary>A mesh as a scan: points spread evenly over its faces, coloured from its pictures or else from its vertices.</summary>
internal sealed class MeshScan : IScanReader
{
    /// <summary>Points a square metre, which puts four across the narrowest road marking.</summary>
    public const int Density = 1600;

    /// <summary>Square metres.</summary>
    public const int LargestArea = 1_000_000;

    // Roberts' sequence, from the plastic number: any run of it covers a square evenly.
    private const double StepU = 0.7548776662466927, StepV = 0.5698402909980532;

    private readonly SurfaceMesh _mesh;
    private readonly Lazy<Picture?>[] _pictures;
    private readonly PointBatch _batch = new();

    // For each face, the number of points up to its last.
    private readonly long[] _ends;

    /// <param name="name">For messages.</param>
    /// <param name="header">Of its vertices.</param>
    /// <param name="mesh">It is only read.</param>
    /// <param name="companions">Where its pictures are.</param>
    /// <param name="unit">Metres in a unit of its coordinates.</param>
    public MeshScan(string name, ScanHeader header, SurfaceMesh mesh, Companions companions, double unit)
    {
        (_mesh, _ends) = (mesh, new long[mesh.Faces.Count]);
        _pictures =
        [
            .. mesh.Pictures.Select(path => new Lazy<Picture?>(() => companions.Find(path) is { } file ? Picture.Of(file) : null)),
        ];
        var area = 0.0;
        for (var i = 0; i < _ends.Length; i++)
        {
            _ends[i] = (long)((area += mesh.AreaOf(mesh.Faces[i]) * unit * unit) * Density);
        }

        Header = area <= LargestArea
            ? header with { Points = _ends.LastOrDefault() }
            : throw new InputException(
                name, $"the mesh covers more than {LargestArea:N0} m²", "Cut it into parts, or name its unit with --crs");
    }

    public ScanHeader Header { get; }

    public IEnumerable<ScanPart> Split(long points) => ScanPart.Evenly(0, Header.Points, points);

    public IEnumerable<PointBatch> Read(ScanPart part, int atATime)
    {
        var (next, end) = (part.First, Math.Min(part.First + part.Count, Header.Points));
        for (var face = FaceOf(next); next < end;)
        {
            for (_batch.Count = 0; _batch.Count < atATime && next < end; next++)
            {
                while (_ends[face] <= next)
                {
                    face++;
                }

                var (u, v) = (next * StepU % 1, next * StepV % 1);
                Add(_mesh.Faces[face], u + v <= 1 ? u : 1 - u, u + v <= 1 ? v : 1 - v);
            }

            yield return _batch;
        }
    }

    /// <summary>At or before the face that holds a point.</summary>
    private int FaceOf(long point) => Array.BinarySearch(_ends, point) is var found && found < 0 ? ~found : found;

    private void Add(Face face, double u, double v)
    {
        var (a, b, c, picture) = face;
        Vec3 Towards(Corner corner) => _mesh.Vertices[corner.Vertex] - _mesh.Vertices[a.Vertex];
        var (i, shares) = (_batch.Count++, new Vector3((float)(1 - u - v), (float)u, (float)v));
        (_batch.X[i], _batch.Y[i], _batch.Z[i]) = _mesh.Vertices[a.Vertex] + Towards(b) * u + Towards(c) * v;
        var shade = _mesh.Shades[a.Vertex] * shares.X + _mesh.Shades[b.Vertex] * shares.Y + _mesh.Shades[c.Vertex] * shares.Z;
        _batch.Intensity[i] = shade.W;
        _batch.Colour[i] = picture >= 0 && _pictures[picture].Value is { } pixels
            ? pixels.At(a.Texel * shares.X + b.Texel * shares.Y + c.Texel * shares.Z)
            : (shade.X, shade.Y, shade.Z);
    }
}
