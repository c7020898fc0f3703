using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Damage.Placing;

/// <summary>What is known of where a scan lies. Each mapping leads from its coordinates to the model's.</summary>
/// <param name="Scales">Whether its scale is unknown, within a factor of three.</param>
/// <param name="Given">From a person's point pairs. Nothing else is then searched.</param>
/// <param name="Likely">These settle a tie, the first before the others: the last scan's mapping, or that of one coordinate system.</param>
internal sealed record Hints(bool Scales, Affine? Given, IReadOnlyList<Affine> Likely);

/// <summary>The parts of a <see cref="Assets.Inspections.Registration"/>, and a line for each thing that is in doubt.</summary>
internal sealed record Placement(Affine ToModel, double Error, double Matched, bool IsAmbiguous, List<string> Doubts);

/// <summary>Lays a scan on a model: a coarse search, a quick fit of its best places, and a full fit of the best of those.</summary>
internal sealed class Registrar
{
    // Of the scanned faces near the model, the share on it below which it is another structure, and below which it is in doubt.
    private const double Foreign = 0.75, Doubtful = 0.85;

    // The share of the best score that is a tie.
    private const double Tie = 0.97;

    // Metres: within which a like-facing surface should be the model's, and beyond which two poses differ.
    private const double Near = 1.5, Apart = 0.2;

    private readonly Sample[] _few, _many;
    private readonly CoarseSearch _search;
    private readonly Icp _icp;
    private readonly Hints _hints;
    private readonly int[] _owners;

    // The work is done with the scan and the model each around the origin.
    private readonly Affine _fromScan, _toModel;

    private Registrar(List<Sample> flat, Vec3 origin, IReadOnlyList<Subject> model, Hints hints)
    {
        var (middle, centre) = (Middle(flat.ConvertAll(sample => sample.At)), Middle([.. model.Select(each => each.Bounds.Centre)]));
        var triangles = model.SelectMany(each => each.Mesh.Moved(point => point - centre).Triangles()).ToList();
        flat = flat.ConvertAll(sample => sample with { At = sample.At - middle });

        // Shuffled, since the last voters decide which places are looked at.
        _few = [.. Patches.Balanced(flat, 400).Index().OrderBy(each => each.Index * 0.6180339887 % 1).Select(each => each.Item)];
        (_many, _search, _hints) = (Patches.Balanced(flat, 6000), new(triangles), hints);
        _icp = new(new(triangles), triangles.Sum(triangle => triangle.Area), hints.Scales);
        _owners = [.. model.SelectMany((each, i) => Enumerable.Repeat(i, each.Mesh.Corners.Length / 3))];
        (_fromScan, _toModel) = (Affine.Shift((origin + middle) * -1), Affine.Shift(centre));
    }

    /// <exception cref="NothingFoundException">It is not a scan of this model.</exception>
    public static Placement Place(ThinCloud cloud, Vec3 origin, IReadOnlyList<Subject> model, Hints hints, CancellationToken cancellation)
    {
        var flat = new Surfels(cloud.Thin()).All.Select(surfel => surfel.Mean).Where(sample => sample.IsFlat).ToList();
        return flat.Count < 50
            ? throw new NothingFoundException("it shows too little smooth surface to be laid on the model")
            : new Registrar(flat, origin, model, hints).Place(cancellation);
    }

    /// <summary>By which some points of a scan would spread as far as the model does.</summary>
    public static double RoughScale(List<Vec3> scan, IReadOnlyList<Subject> model)
    {
        static double Spread(List<Vec3> points) => Middle(points) is var middle ? points.Select(p => (p - middle).Length).Median() : 0;
        var spacing = Math.Sqrt(model.Sum(subject => subject.Mesh.Area()) / 2000);
        var samples = model.SelectMany(subject => subject.Mesh.Triangles()).SelectMany(triangle => triangle.Samples(spacing));
        return Spread([.. samples.Select(sample => sample.Point)]) / Spread(scan) is > 0 and < 1e6 and var scale ? scale : 1;
    }

    private static Vec3 Middle(List<Vec3> points) =>
        new(points.Select(p => p.X).Median(), points.Select(p => p.Y).Median(), points.Select(p => p.Z).Median());

    private Placement Place(CancellationToken cancellation)
    {
        Affine Local(Affine pose) => _toModel.Inverse() * pose * _fromScan.Inverse();
        var likely = (_hints.Given is { } given ? [given] : _hints.Likely).Select(Local).ToList();
        var fits = likely.AsParallel().AsOrdered().Select(pose => Finished(_icp.Fit(_many, pose, 0.5, 12))).ToList();
        if (_hints.Given is null)
        {
            fits.AddRange(Searched(_search.Turns(_many), cancellation));
            fits.AddRange(fits.Count > 0 && Matched(fits.MaxBy(fit => fit.Score).Pose) > Doubtful
                ? []
                : Searched(CoarseSearch.Headings(), cancellation));
        }

        var most = fits.Select(fit => fit.Score).DefaultIfEmpty().Max();
        var tied = fits.Where(fit => fit.Score >= Tie * most).OrderByDescending(fit => fit.Score).Select(fit => fit.Pose).ToList();
        var expected = likely.SelectMany(hint => tied.Where(pose => Between(pose, hint) < 1).OrderBy(pose => Between(pose, hint))).ToList();

        // A scanner is levelled, and so is nearly every model.
        tied = tied.FindAll(pose => pose.Z.Unit.Z > 0.95) is [_, ..] upright ? upright : tied;
        var best = expected.Concat(tied).FirstOrDefault(Affine.Identity);
        return Judged(best, isSettled: expected.Count > 0, hasRival: tied.Exists(pose => Between(pose, best) > 2 * Apart));
    }

    private Placement Judged(Affine pose, bool isSettled, bool hasRival)
    {
        var (on, matched) = (_icp.Matches(_many, pose, Icp.On).ToList(), Matched(pose));
        if (on.Count < 30 || matched < (_hints.Given is null ? Foreign : Foreign / 2))
        {
            throw new NothingFoundException(on.Count < 30
                ? "none of it lies on the model"
                : $"it is not of this structure: at best, {matched * 100:F0}% of its faces near the model lie on it");
        }

        var slides = Moments.Of(on.SelectMany(match => new[] { match.Normal, match.Normal * -1 })).InSpace().Minor < 0.05;
        (bool Applies, string Text)[] doubts =
        [
            (
                !isSettled && hasRival,
                "The scan fits the model as well in another place, so its defects may be misplaced. Give point pairs."),
            (!isSettled && !hasRival && slides, "Nothing in the scan fixes it along the structure. Give point pairs."),
            (matched < Doubtful, $"Only {matched * 100:F0}% of the scanned faces near the model lie on it. The model may be wrong."),
        ];
        return new(
            _toModel * pose * _fromScan,
            Math.Sqrt(on.Average(match => match.Height * match.Height)),
            matched,
            !isSettled && (hasRival || slides),
            [.. doubts.Where(doubt => doubt.Applies).Select(doubt => doubt.Text)]);
    }

    private List<(Affine Pose, double Score)> Searched(List<Affine> turns, CancellationToken cancellation)
    {
        double[] scales = _hints.Scales ? [.. Enumerable.Range(-20, 41).Select(step => Math.Pow(1.055, step))] : [1];
        var rough = turns.SelectMany(_ => scales, (turn, scale) => Affine.Turn(default, scale) * turn)
            .AsParallel().AsOrdered().WithCancellation(cancellation)
            .SelectMany(turn => _search.Vote(_few, turn))
            .ToList()
            .GroupBy(peak => Math.Round(peak.Pose.X.Length, 3))
            .SelectMany(peaks => peaks.OrderByDescending(peak => peak.Votes).Take(_hints.Scales ? 10 : 80))
            .AsParallel().AsOrdered()
            .Select(peak => _icp.Fit(_few, peak.Pose, 2 * _search.Cell, 14))
            .ToList();
        var best = new List<Affine>();
        foreach (var pose in rough.OrderByDescending(pose => _icp.Score(_few, pose)).TakeWhile(_ => best.Count < 6))
        {
            best.AddRange(best.TrueForAll(known => Between(known, pose) > Apart) ? [pose] : []);
        }

        return [.. best.AsParallel().AsOrdered().Select(pose => Finished(Jolted(pose)))];
    }

    /// <summary>A fit can settle with the top of a slab on its underside, and only a jump gets it out.</summary>
    private Affine Jolted(Affine pose) => Patches.Directions(_few, 3).Aggregate(pose, (best, direction) => Enumerable.Range(-12, 25)
        .OrderBy(Math.Abs)
        .Select(step => Affine.Shift(best.Direction(direction).Unit * (step * Icp.On)) * best)
        .MaxBy(shifted => _icp.Score(_few, shifted)));

    private (Affine Pose, double Score) Finished(Affine pose) =>
        _icp.Fit(_many, pose, 2 * Icp.On, 6) is var fitted ? (fitted, _icp.Score(_many, fitted)) : default;

    /// <summary>Any two bridges share a deck and a soffit, so each side of each element counts alike, once it has some pieces.</summary>
    private double Matched(Affine pose) => _icp.Matches(_many, pose, Near)
        .GroupBy(match => (_owners[match.Triangle], (match.Normal * 0.8 + new Vec3(0.5, 0.5, 0.5)).Floor()))
        .Where(side => side.Count() >= 5)
        .Select(side => side.Average(match => Math.Abs(match.Height) < Icp.On ? 1.0 : 0))
        .DefaultIfEmpty()
        .Average();

    /// <summary>How far apart two poses put the scan, as a root mean square.</summary>
    private double Between(Affine a, Affine b) =>
        Math.Sqrt(_few.Average(each => Math.Pow((a.Point(each.At) - b.Point(each.At)).Length, 2)));
}
