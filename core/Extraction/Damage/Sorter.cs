using System.Runtime.CompilerServices;
using InfraTwin.Extraction.Damage.Surfaces;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Damage;

/// <summary>Gives each point of a placed scan to the element that is nearest, thinned finely. Threads may share it.</summary>
internal sealed class Sorter
{
    /// <summary>Of one element, about, however large it is.</summary>
    public const int MostPoints = 6_000_000;

    private readonly IReadOnlyList<Subject> _model;
    private readonly DistanceField _surfaces;
    private readonly int[] _owners;
    private readonly Vec3 _centre;

    public Sorter(IReadOnlyList<Subject> model)
    {
        (_model, _centre) = (model, model[0].Bounds.Centre);
        _surfaces = new([.. model.SelectMany(subject => subject.Mesh.Moved(point => point - _centre).Triangles())], AsBuilt.Reach);
        _owners = [.. model.SelectMany((subject, i) => Enumerable.Repeat(i, subject.Mesh.Corners.Length / 3))];
    }

    /// <summary>An empty one for each element.</summary>
    public ThinCloud[] NewClouds() => [.. _model.Select(CloudOf)];

    /// <summary>An empty one around the centre of its box, with cubes of 8 mm unless the element is too large for that.</summary>
    public static ThinCloud CloudOf(Subject subject)
    {
        var (box, most) = (subject.Bounds, ThinCloud.Cube * Math.Sqrt(MostPoints / subject.Mesh.Area()));
        var reach = Math.Min(ThinCloud.Reach / (box.Size.Plan.Length / 2 + 1), ThinCloud.HeightReach / (box.Size.Z / 2 + 1));
        return new(box.Centre, Math.Min(4, Math.Min(most, reach)));
    }

    /// <param name="batch">Of the scan.</param>
    /// <param name="toModel">From its coordinates as they are.</param>
    /// <param name="clouds">From <see cref="NewClouds"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PointBatch batch, Affine toModel, ThinCloud[] clouds)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            var point = toModel.Point(batch[i]);
            if (_surfaces.Nearest(point - _centre) is { } foot)
            {
                clouds[_owners[foot.Triangle]].Add(point);
            }
        }
    }
}
