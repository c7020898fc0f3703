using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Reports.Pictures;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Inspections;

/// <summary>A look at a point along a unit vector, which takes in a radius around it.</summary>
internal sealed record Shot(Vec3 Target, Vec3 Ahead, double Radius)
{
    /// <summary>What stands in front of the ball of that radius is cut away.</summary>
    public Camera Camera(int width, int height)
    {
        var (view, scale) = (Reports.Pictures.Camera.Looking(Target, Ahead.Plan.Unit, -Math.Asin(Ahead.Z)), height / (2 * Radius));
        var corner = Target - view.Right * (width / scale / 2) - view.Down * Radius;
        return view with { Origin = corner, Scale = scale, Width = width, Height = height, Depths = new(-Radius, double.PositiveInfinity) };
    }
}

/// <summary>Pictures of an inspected structure and of its defects.</summary>
internal sealed class DamagePictures
{
    // Radians. A close-up is a little oblique, so that a hollow has shading and an edge shows both its faces.
    private const double Aside = 0.3, Steepest = 1.2;

    // Metres: the least that a close-up shows around a defect, and the depth that tells a hollow from its rim.
    private const double LeastRadius = 0.3, Rim = 0.001;

    private static readonly Finish Concrete = new("Concrete", 0.9, 0.89, 0.86);

    private readonly DamageView _view;
    private readonly List<(Host Host, Lazy<Func<Vec3, double?>>[] Maps)> _checked;

    public DamagePictures(DamageView view)
    {
        var checks = view.LastScans().SelectMany(scan => scan.Elements).ToLookup(check => check.Element);
        var thresholds = checks.SelectMany(all => all).Select(check => check.Threshold).OfType<double>().DefaultIfEmpty(0.01);
        (_view, Scale) = (view, DeviationScale.Around(thresholds.Median()));
        var model = view.Revision.Model;
        _checked =
        [
            .. from finding in model.Bridge.OnSite(model.Axis).Concat<IFinding>(model.Truss.Members)
            let host = view.Host(finding.Id)
            where host.Mesh is not null
            let maps = checks[host.Id].Select(check => check.Deviations).OfType<SurfaceMap>()
            select (host, maps.Select(map => new Lazy<Func<Vec3, double?>>(map.Unpack)).ToArray()),
        ];
    }

    public DeviationScale Scale { get; }

    /// <summary>The scale of its close-up, which spans its own depth; null unless it is a hollow.</summary>
    public static DeviationScale? DepthScale(Defect defect) =>
        defect.Latest() is { Cutter: not null } loss ? DeviationScale.Around((loss.Number(Measures.Depth) ?? 0) / 3) : null;

    /// <summary>The whole structure, coloured by the last scans' deviations if it has any.</summary>
    public Picture Overview(Camera view, int width, int greatestHeight)
    {
        var meshes = _checked.ConvertAll(each => (each.Host.Mesh!, Concrete));
        Finish Paint(int mesh, Vec3 point, int x, int y)
        {
            double? deviation = null;
            foreach (var map in _checked[mesh].Maps)
            {
                deviation ??= map.Value(point);
            }

            return Scale.Of(deviation, x, y);
        }

        return new(view.Framing(meshes.Select(each => each.Item1), width, greatestHeight), meshes, _view.LastScans() is [] ? null : Paint);
    }

    /// <summary>From outside its surface. One without a place shows its element.</summary>
    public Shot ShotOf(Defect defect)
    {
        var sighting = defect.Latest();
        var meshes = sighting.Meshes() is [_, ..] own ? own : [.. new[] { _view.Host(defect).Mesh }.OfType<TriangleMesh>()];
        var box = Box.Around(meshes.SelectMany(mesh => mesh.Vertices).DefaultIfEmpty(_view.Centre(defect)));
        var across = Vec2.FromAngle(_view.Revision.Model.Axis.Alignment.DirectionAt(_view.Place(defect).Station)).Left;
        var inward = sighting.Normal is { Length: > 0 } normal ? normal.Unit * -1 : across.WithZ(-0.3).Unit;
        var heading = (inward.Plan.Length > 0.2 ? inward.Plan.Unit : across).Turned(Aside);
        var rise = Math.Clamp(Math.Asin(Math.Clamp(inward.Z, -1, 1)) - Aside / 2, -Steepest, Steepest);
        var radius = Math.Max(LeastRadius, box.Size.Length * (sighting.Centre is null ? 0.45 : 0.7));
        return new(box.Centre, (heading * Math.Cos(rise)).WithZ(Math.Sin(rise)), radius);
    }

    /// <summary>A defect on its element, as it was last seen. Lost material is cut out, and coloured by its depth.</summary>
    public (Camera Camera, byte[] Png) CloseUp(Defect defect, Shot shot, int width, int height)
    {
        var (sighting, host, camera) = (defect.Latest(), _view.Host(defect).Mesh, shot.Camera(width, height));
        if (host is null || sighting.Cutter is null)
        {
            var marks = sighting.Meshes().Select(mesh => (mesh, DefectShapes.Finish));
            return (camera, new Picture(camera, host is null ? marks : marks.Append((host, Concrete))).Png());
        }

        var (intact, scale) = (new TriangleTree(host.Triangles()), DepthScale(defect)!);
        var cut = sighting.Cutter.Bounds();
        Finish? Paint(int mesh, Vec3 point, int x, int y) =>
            cut.Holds(point, Rim) && intact.Nearest(point)?.Distance is > Rim and var depth ? scale.Of(-depth) : null;
        return (camera, new Picture(camera, [(host.Minus(sighting.Cutter), Concrete)], Paint).Png());
    }
}
