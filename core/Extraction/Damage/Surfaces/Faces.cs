using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>A mesh parted at its creases. A face is flat, or as round as a column's side.</summary>
internal sealed class Faces
{
    // The cosine of 25 degrees.
    private const double Smooth = 0.906;

    public Faces(TriangleMesh mesh)
    {
        var (normals, corners) = (mesh.Triangles().Select(triangle => triangle.Normal).ToArray(), mesh.Corners);
        (int From, int To) Side(int corner) => (corners[corner], corners[corner - corner % 3 + (corner + 1) % 3]);
        var owners = Enumerable.Range(0, corners.Length).ToLookup(Side, corner => corner / 3);
        IEnumerable<int> Across(int corner) => owners[(Side(corner).To, Side(corner).From)];
        Members = Flood.Groups([.. Enumerable.Range(0, normals.Length)], (_, triangle) =>
            Enumerable.Range(3 * triangle, 3).SelectMany(Across).Where(other => normals[other].Dot(normals[triangle]) > Smooth));
        Of = new int[normals.Length];
        foreach (var (face, triangle) in Members.SelectMany((members, face) => members.Select(triangle => (face, triangle))))
        {
            Of[triangle] = face;
        }

        Creases =
        [
            .. from corner in Enumerable.Range(0, corners.Length)
            from other in Across(corner)
            where Of[corner / 3] < Of[other]
            select (Side(corner).From, Side(corner).To, Of[corner / 3], Of[other]),
        ];
    }

    /// <summary>The triangles of each face.</summary>
    public List<List<int>> Members { get; }

    /// <summary>The face of each triangle.</summary>
    public int[] Of { get; }

    /// <summary>The two vertices and the two faces of each.</summary>
    public List<(int From, int To, int First, int Second)> Creases { get; }
}
