using System.Numerics;
using InfraTwin.Geometry;

namespace InfraTwin.Scans.Meshes;

/// <summary>A corner of a face: its vertex, and its place in the face's picture, from the bottom left.</summary>
internal readonly record struct Corner(int Vertex, Vector2 Texel = default);

/// <summary>A triangle, with the index of its picture or -1.</summary>
internal readonly record struct Face(Corner A, Corner B, Corner C, int Picture);

/// <summary>A whole mesh in memory, in its file's own units.</summary>
internal sealed class SurfaceMesh
{
    /// <summary>About 600 MB. A mesh with more is as dense as a scan, and its vertices serve.</summary>
    public const int MostFaces = 10_000_000;

    public List<Vec3> Vertices { get; } = [];

    /// <summary>Red, green, blue and intensity of each vertex.</summary>
    public List<Vector4> Shades { get; } = [];

    public List<Face> Faces { get; } = [];

    /// <summary>The names of the picture files, without folders.</summary>
    public List<string> Pictures { get; } = [];

    public void AddVertices(IScanReader reader)
    {
        foreach (var batch in reader.Split(Scan.MostPoints).SelectMany(part => reader.Read(part, PointBatch.Capacity)))
        {
            for (var i = 0; i < batch.Count; i++)
            {
                Vertices.Add(batch[i]);
                Shades.Add(new(batch.Colour[i].Red, batch.Colour[i].Green, batch.Colour[i].Blue, batch.Intensity[i]));
            }
        }
    }

    /// <summary>A polygon, as a fan of triangles.</summary>
    public void AddFace(List<Corner> corners, int picture)
    {
        if (corners.Exists(corner => (uint)corner.Vertex >= Vertices.Count))
        {
            throw new InvalidDataException("a face names a vertex that is missing or has no position");
        }

        for (var i = 2; i < corners.Count; i++)
        {
            Faces.Add(
                Faces.Count < 2 * MostFaces
                    ? new(corners[0], corners[i - 1], corners[i], (uint)picture < Pictures.Count ? picture : -1)
                    : throw new InvalidDataException($"its polygons make more than {2 * MostFaces:N0} triangles"));
        }
    }

    public double AreaOf(Face face) =>
        (Vertices[face.B.Vertex] - Vertices[face.A.Vertex]).Cross(Vertices[face.C.Vertex] - Vertices[face.A.Vertex]).Length / 2;
}
