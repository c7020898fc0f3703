using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Exports;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Reports.Pictures;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Reports;

/// <summary>The pictures of a bridge, coloured by type: two in 3D, its elevation, its plan and a cross-section.</summary>
internal sealed class BridgeViews(Page page, AssetModel model)
{
    private const int Width = 1200, Tallest = 520;

    // Metres beyond a support's line that still show all of it.
    private const double PastSupport = 3;

    private readonly List<(TriangleMesh Mesh, Finish Finish)> _meshes =
        [.. model.Bridge.OnSite(model.Axis).Select(element => (element.Mesh, BridgeProducts.FinishOf(element.Type)))];

    public void Draw()
    {
        var (start, end) = (model.Axis.PointAt(0), model.Axis.PointAt(model.Axis.Alignment.Length));
        var across = (end - start).Plan.Unit.Left;
        page.Write($"""<h2>Views</h2><div class="key">""");
        foreach (var (name, red, green, blue) in _meshes.Select(each => each.Finish).Distinct())
        {
            page.Write($"""<span><b style="background:rgb({red * 255:F0} {green * 255:F0} {blue * 255:F0})"></b>{name}</span>""");
        }

        page.Write($"</div>");

        // Off the middle, where there is often a crossbeam.
        var longest = model.Bridge.Spans.MaxBy(span => span.Length);
        var stations = longest is null ? model.Axis.Alignment.Stations : BridgeLayers.Stations(model.Bridge, longest);
        var cut = double.Lerp(stations.Start, stations.End, 0.6);
        var ahead = Camera.Looking(model.Axis.PointAt(cut), Vec2.FromAngle(model.Axis.Alignment.DirectionAt(cut)), 0);
        View[] views =
        [
            new("From above", Camera.Looking(start, across.Turned(-0.6), 0.42)),
            new("From below", Camera.Looking(start, across.Turned(0.6), -0.36)),
            new("Elevation, from the right", Camera.Looking(start, across, 0), Elevation),
            new("Plan", Camera.Looking(start, across, Math.PI / 2), Plan),
            new(
                $"Cross-section at {Wording.Station(model.Chainage.At(cut), 1)}, looking ahead",
                ahead with { Depths = new(0, stations.End - cut + PastSupport) },
                _ => { }),
        ];
        foreach (var ((camera, png), (title, _, annotate)) in views.SelectAhead(Drawn).Zip(views))
        {
            page.Write($"<h3>{title}</h3>");
            page.Picture(title, camera, png);
            if (annotate is not null)
            {
                page.ScaleBar(camera, 12);
                annotate(camera);
            }

            page.Write($"</svg>\n");
        }
    }

    private void Elevation(Camera camera)
    {
        foreach (var support in model.Bridge.Supports)
        {
            page.Label(camera.Project(model.Axis.PointAt(support.Station)).Plan with { Y = 18 }, $"{support.Number}");
        }

        foreach (var span in model.Bridge.Spans.Where(span => span.Length * camera.Scale > 70))
        {
            var middle = model.Axis.PointAt(BridgeLayers.Stations(model.Bridge, span).Middle);
            page.Label(camera.Project(middle).Plan with { Y = 18 }, $"← {span.Length:F1} m →");
        }

        // It may be known all over the plan, so each few pixels show its mean.
        var ground = (model.Bridge.Ground ?? []).Select(camera.Project).GroupBy(point => Math.Floor(point.X / camera.Scale / 2));
        page.Line("series-5", ground.OrderBy(near => near.Key).Select(near => new Vec2(near.Average(p => p.X), near.Average(p => p.Y))));
    }

    private void Plan(Camera camera)
    {
        page.Line("limit", model.Axis.Trace().Select(point => camera.Project(point).Plan));
        foreach (var support in model.Bridge.Supports)
        {
            var ends = Array.ConvertAll(BridgeLayers.Ends(model, support), end => camera.Project(end).Plan);
            page.Line("limit", ends);
            page.Label(ends[1] with { Y = 18 }, $"{support.Number}");
        }
    }

    private (Camera Camera, byte[] Png) Drawn(View view)
    {
        var camera = view.Direction.Framing(_meshes.Select(each => each.Mesh), Width, Tallest);
        return (camera, new Picture(camera, _meshes).Png());
    }

    /// <summary>One that is annotated is true to scale, and gets a scale bar.</summary>
    private sealed record View(string Title, Camera Direction, Action<Camera>? Annotate = null);
}
