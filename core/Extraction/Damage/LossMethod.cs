using InfraTwin.Assets.Inspections;
using InfraTwin.Extraction.Damage.Losses;
using InfraTwin.Extraction.Damage.Surfaces;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage;

/// <summary>Holds one element's points against it: its as-built faces, then the sound surface, then what lies under that.</summary>
internal static class LossMethod
{
    /// <inheritdoc cref="ICorridorMethod.Version"/>
    public const int Version = 2;

    /// <summary>Gives an examination of that element alone, without id or date.</summary>
    /// <param name="subject">The element.</param>
    /// <param name="points">Those nearest to it, less the centre of its box.</param>
    /// <param name="model">All elements, for what hides its faces.</param>
    /// <param name="leastDepth">In metres, however little noise there is.</param>
    /// <param name="cancellation">Stops it between its steps.</param>
    public static Examination Examine(
        Subject subject,
        IReadOnlyList<Vec3> points,
        IEnumerable<Subject> model,
        double leastDepth,
        CancellationToken cancellation = default)
    {
        var (box, origin) = (subject.Bounds, subject.Bounds.Centre);
        var element = new AsBuilt(subject.Mesh.Moved(point => point - origin), points);
        cancellation.ThrowIfCancellationRequested();
        var gauges = new Gauges(element.Surface, points, 1, AsBuilt.Proud / 2);
        cancellation.ThrowIfCancellationRequested();

        // The shallow rims of hollows draw the first surface down, so the second leaves them out.
        var sound = new SoundSurface(element, gauges.All);
        sound.Fit();
        var hollows = Hollows.Find(element, gauges, leastDepth);
        if (hollows.Count > 0)
        {
            var unsound = hollows.SelectMany(hollow => hollow.Deep).SelectMany(gauge => gauges.Around(gauge.Cube, 1));
            unsound.ToList().ForEach(gauge => gauge.IsUnsound = true);
            sound.Fit();
            hollows = Hollows.Find(element, gauges, leastDepth);
        }

        cancellation.ThrowIfCancellationRequested();
        var others = new TriangleTree(model.Where(other => other.Id != subject.Id && other.Bounds.OverlapsInPlan(box, 0.1))
            .SelectMany(other => other.Mesh.Moved(point => point - origin).Triangles()));
        hollows.RemoveAll(hollow => hollow.IsJoint(others));
        var (area, inspected, map) = Coverage.Of(element, gauges, others, origin);
        var noise = map is null ? (double?)null : gauges.All.Select(gauge => gauge.Noise).Median();
        var check = new ElementCheck(subject.Id, Math.Round(area, 2), Math.Round(inspected, 3))
        {
            Noise = noise is { } sigma ? Math.Round(sigma, 4) : null,
            Threshold = noise is { } usual ? Math.Round(Hollows.Threshold(usual, leastDepth), 4) : null,
            Dimensions = Dimensions.Of(element),
            Shift = Dimensions.Shift(element),
            Deviations = map,
        };
        var spalls = hollows.Where(hollow => hollow.IsRinged).Select(new Spalls(subject, element, points, origin).Measure);
        var unlike = hollows.Where(hollow => !hollow.IsRinged).Sum(hollow => hollow.Deep.Count) * Gauges.Cell * Gauges.Cell;
        var doubt = $"{unlike:F2} m² of {subject.Name} lie inside the model with no sound rim. It may be damage, or a wrong model.";
        return new("", default, Method.Scan, [.. spalls.OfType<Sighting>()]) { Elements = [check], Doubts = unlike > 0.05 ? [doubt] : [] };
    }
}
