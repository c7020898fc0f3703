using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Extraction.Damage.Surfaces;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Losses;

/// <summary>Measures an element's hollows against its as-built surface, and draws them on its design.</summary>
/// <param name="subject">The element in the model.</param>
/// <param name="element">The same less an origin.</param>
/// <param name="points">Likewise.</param>
/// <param name="origin">That origin.</param>
internal sealed class Spalls(Subject subject, AsBuilt element, IReadOnlyList<Vec3> points, Vec3 origin)
{
    // Nodes across a spall: for its figures, and for its mesh.
    private const int Fine = 40, Coarse = 14;

    // Metres by which a point must differ from the others of its gauge to be a stray.
    private const double Stray = 0.05;

    /// <summary>Null if it has no volume after all.</summary>
    public Sighting? Measure(Hollow hollow)
    {
        var chart = Chart.Of(hollow.Deep.ConvertAll(gauge => (gauge.Foot + Normal(gauge) * gauge.Height, Normal(gauge))));
        (double Z, double Cosine)? Top(Vec3 at) => TopOver(chart, at);
        var soundings = hollow.Deep.SelectMany(gauge => Soundings(chart, gauge, true))
            .Concat(hollow.Rim.SelectMany(gauge => Soundings(chart, gauge, false)))
            .ToList();
        var deep = soundings.FindAll(each => each.IsDeep);
        if (deep.Count < 3)
        {
            return null;
        }

        var extent = Box.Around(deep.Select(each => each.At)).Size;
        var (size, apart) = (Math.Sqrt(extent.X * extent.Y), Math.Sqrt(extent.X * extent.Y * Math.PI / 4 / deep.Count));
        var floor = new Floor(chart, soundings, Top, Math.Max(Math.Max(apart, 0.01), size / Fine));
        var columns = floor.Columns().ToList();
        var (volume, area) = (columns.Sum(column => column.Volume), columns.Sum(column => column.Area));
        var coarse = new Floor(chart, soundings, Top, Math.Max(floor.Spacing, size / Coarse));
        var cutter = coarse.Cutter().Moved(element.OnDesign);
        if (!(volume > 0 && area > 0) || cutter.Corners.Length == 0)
        {
            return null;
        }

        // Of the sound surface under it, of the points' scatter, of where between two points its rim lies, and of what was shadowed.
        var noise = hollow.Deep.Average(gauge => gauge.Noise);
        double[] errors =
        [
            area * noise / 4,
            area * noise / Math.Sqrt(hollow.Deep.Count),
            volume * 0.2 * floor.Spacing / Math.Sqrt(area),
            0.3 * columns.Where(column => !column.IsSeen).Sum(column => column.Volume),
        ];
        var centre = columns.Aggregate(default(Vec3), (sum, column) => sum + column.At * (column.Volume / volume));

        // The deepest of many fine nodes is too deep by their noise, and coarse ones fill a narrow pit.
        var depth = Math.Max(coarse.Deepest, floor.Deepest - 2 * noise);
        var shape = element.Design.IsClosed() ? element.Design.Intersection(cutter) : cutter;
        return new(DefectType.Spalling, subject.Id, Source.Measured, Confidence(hollow, depth / noise))
        {
            Centre = element.OnDesign(centre) + origin,
            Normal = chart.Up(chart.Of(centre).X),
            Shape = (shape.Corners.Length > 0 ? shape : cutter).Moved(point => point + origin),
            Cutter = cutter.Moved(point => point + origin),
            Measurements =
            [
                new(Measures.Area, Math.Round(area, 5)) { Uncertainty = Math.Round(Math.Sqrt(area) * floor.Spacing, 5) },
                new(Measures.Depth, Math.Round(depth, 4)) { Uncertainty = Math.Round(noise, 4) },
                new(Measures.Volume, Math.Round(volume, 7)) { Uncertainty = Math.Round(errors.Aggregate(double.Hypot), 7) },
                new(Measures.Diameter, Math.Round(Math.Max(extent.X, extent.Y) + apart, 3)) { Uncertainty = Math.Round(floor.Spacing, 3) },
                .. SectionLoss([.. columns.Select(column => (column.At, column.Volume))], 2 * floor.Spacing),
            ],
        };
    }

    private static double Confidence(Hollow hollow, double sigmas) =>
        Math.Round(Math.Min(1, sigmas / (2 * Hollows.Sure)) * Math.Min(1, 0.4 + hollow.Deep.Count / 30.0), 2);

    private Vec3 Normal(Gauge gauge) => element.Surface.Normal(gauge.Triangle);

    /// <summary>
    /// Its points, as they would lie if the sound surface were the mesh's. A face that is steep in the chart tells nothing.
    /// </summary>
    private IEnumerable<Sounding> Soundings(Chart chart, Gauge gauge, bool isDeep) =>
        from index in gauge.Points
        let point = points[index] - Normal(gauge) * gauge.Sound
        let at = chart.Of(point)
        let height = (point - gauge.Foot).Dot(Normal(gauge))
        where Math.Abs(height + gauge.Depth) < Stray
        where Normal(gauge).Dot(chart.Up(at.X)) > Chart.Steepest || isDeep && -height > Hollows.Sure * gauge.Noise
        let top = TopOver(chart, at)
        where top is not null
        let isLow = -height > Hollows.Low * gauge.Noise
        select new Sounding(at, top.Value.Z - at.Z, isLow, isDeep && isLow);

    /// <summary>Where a ray from a little under a place leaves the element.</summary>
    private (double Z, double Cosine)? TopOver(Chart chart, Vec3 at)
    {
        var (from, up) = (chart.Point(at with { Z = at.Z - 0.05 }), chart.Up(at.X));
        var hit = element.Surface.Tree.Cast(from, up, 2 * AsBuilt.Reach);
        hit = hit is { } first && element.Surface.Normal(first.Triangle).Dot(up) < 0
            ? element.Surface.Tree.Cast(first.Point + up * 1e-6, up, 2 * AsBuilt.Reach)
            : hit;
        return hit is { } exit && element.Surface.Normal(exit.Triangle).Dot(up) is > Chart.Steepest and var cosine
            ? (chart.Of(exit.Point).Z, cosine)
            : null;
    }

    /// <summary>In the slice across the element's axis that has lost most. An open mesh has no section.</summary>
    private IEnumerable<Measurement> SectionLoss(List<(Vec3 At, double Volume)> columns, double slice)
    {
        var axis = subject.Axis();
        var stations = columns.Select(column => column.At.Dot(axis)).Extent(0).Steps(slice / 2);
        var areas = new double[stations.Length];
        foreach (var (at, volume) in columns)
        {
            var along = at.Dot(axis);
            for (var i = 0; i < areas.Length; i++)
            {
                areas[i] += Math.Abs(along - stations[i]) is var away && away < slice ? volume * (1 - away / slice) / slice : 0;
            }
        }

        var (station, lost) = stations.Zip(areas).MaxBy(each => each.Second);
        var section = element.Mesh.IsClosed() ? element.Mesh.SectionArea(axis, station) : 0;
        return section > lost ? [new(Measures.SectionLoss, Math.Round(lost / section, 5))] : [];
    }
}
