using System.Runtime.CompilerServices;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Deck;

/// <summary>What stands under a deck in one line.</summary>
/// <param name="Station">Where an abutment's face, or the middle of the piers, crosses the frame's axis.</param>
/// <param name="Shear">Stations that it gains for each metre to the left: the tangent of its skew.</param>
/// <param name="Behind">For an abutment, the sign of the way into its bank; 0 for piers.</param>
/// <param name="Faces">Its flat surfels, below the superstructure.</param>
internal sealed record SupportRow(double Station, double Shear, int Behind, List<Placed> Faces)
{
    public double StationAt(double offset) => Station + Shear * offset;
}

/// <summary>Finds the rows of supports, and gives stations that follow their skew.</summary>
internal sealed class SupportRows
{
    // Metres: between the faces of one row; of the widest gap under a superstructure; and that a deck may reach beyond an abutment's face.
    private const double SameRow = 2.6, Gap = 1.5, Overhang = 4.5;

    private readonly Vec2[] _shears;

    public SupportRows(Site site)
    {
        double Depth(Placed each) => site.BottomAt(each.At.X) - each.At.Z;
        var below = site.All
            .Where(each => each.Local.IsFlat && Depth(each) > 0.15)
            .Where(each => site.Offsets.Widened(3).Contains(each.At.Y) && site.Stations.Widened(3).Contains(each.At.X))
            .ToDictionary(each => each.Surfel);
        var patches = site.Surfels.Patches(below.Keys, 2)
            .Select(patch => patch.ConvertAll(surfel => below[surfel]))
            .Select(patch => (All: patch, Across: patch.FindAll(each => each.IsTransverse && site.Offsets.Contains(each.At.Y))))
            .Where(patch => patch.Across.Count * Surfels.Area > 0.7 && IsBuilt(site, patch.All))
            .ToList();
        var shear = Sharpest([.. patches.SelectMany(patch => patch.Across)], new(-1.1, 1.1), 0.25);
        All =
        [
            .. from row in Flood.Runs(patches, patch => patch.Across.Select(each => each.At.X - shear * each.At.Y).Median(), SameRow)
            let across = row.SelectMany(patch => patch.Across).ToList()
            where across.Min(Depth) < Gap && across.Max(Depth) - across.Min(Depth) > 0.4
            select Row(site, across, [.. row.SelectMany(patch => patch.All)], shear),
        ];

        // Nothing behind an abutment carries this deck.
        var abutments = All.FindAll(row => row.Behind != 0);
        All.RemoveAll(row => abutments.Exists(abutment => abutment.Behind * (row.Station - abutment.Station) > 0));
        var knots = All.Select(row => new Vec2(row.Station, row.Shear)).DefaultIfEmpty(default).ToArray();
        _shears = [knots[0] - new Vec2(1, 0), .. knots, knots[^1] + new Vec2(1, 0)];
    }

    /// <summary>In order.</summary>
    public List<SupportRow> All { get; }

    public double ShearAt(double station) => _shears.At(station);

    /// <summary>The station at which the skew line through a place crosses the axis.</summary>
    public double Along(Vec3 local) => local.X - local.Y * ShearAt(local.X - local.Y * ShearAt(local.X));

    /// <summary>Among leaves a few surfels are flat by chance; on a wall most are.</summary>
    public static bool IsBuilt(Surfels surfels, IEnumerable<Surfel> patch) =>
        patch.Where((_, i) => i % 8 == 0).SelectMany(surfel => surfels.Around(surfel.At, 1)).Average(near => near.Mean.IsFlat ? 1 : 0)
        > 0.5;

    private static bool IsBuilt(Site site, List<Placed> patch) => IsBuilt(site.Surfels, patch.Select(each => each.Surfel));

    /// <summary>The shear under which faces fall into the fewest stations.</summary>
    private static double Sharpest(List<Placed> faces, Interval angles, double bin)
    {
        var places = faces.Where((_, i) => i % (faces.Count / 4000 + 1) == 0).Select(each => each.At).ToArray();
        return angles.Steps(bin / 20)
            .OrderBy(angle => Math.Abs(angle - angles.Middle))
            .Select(Math.Tan)
            .MaxBy(shear => Sharpness(places, shear, bin));
    }

    /// <summary>The sum of the squared counts in bins of stations, which overlap by half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sharpness(Vec3[] places, double shear, double bin)
    {
        var (halves, least, most, sum) = (new int[places.Length], 0, 0, 0.0);
        for (var i = 0; i < places.Length; i++)
        {
            halves[i] = (int)Math.Floor((places[i].X - shear * places[i].Y) / bin * 2);
            (least, most) = (Math.Min(least, halves[i]), Math.Max(most, halves[i]));
        }

        var counts = new int[most - least + 2];
        foreach (var half in halves)
        {
            counts[half - least]++;
            counts[half - least + 1]++;
        }

        foreach (double count in counts)
        {
            sum += count * count;
        }

        return sum;
    }

    private static SupportRow Row(Site site, List<Placed> across, List<Placed> faces, double usual)
    {
        var width = across.Max(each => each.At.Y) - across.Min(each => each.At.Y);
        var shear = width < 2.5 ? usual : Sharpest(across, new Interval(Math.Atan(usual), Math.Atan(usual)).Widened(0.3), 0.06);
        var stations = across.ConvertAll(each => each.At.X - shear * each.At.Y);
        var extent = new Interval(stations.Quantile(0.02), stations.Quantile(0.98));

        // An abutment is a wall at the deck's end, and its back is not seen.
        var deck = site.Soffits.ConvertAll(each => each.At).FindAll(at => at.Z < -0.1 || site.BottomAt(at.X) > -0.1);
        int Beyond(int sign) => deck.Count(at => sign * (at.X - shear * at.Y - extent.Middle) > Overhang);
        var behind = Beyond(1) < Beyond(-1) ? 1 : -1;
        var face = stations.CountBy(station => Math.Round(station / 0.2)).MaxBy(bin => bin.Value).Key * 0.2;
        var front = stations.FindAll(station => Math.Abs(station - face) < 0.3);
        return Beyond(behind) * Surfels.Area < 2 && width > site.Offsets.Length / 3 && front.Count > 0.62 * stations.Count
            ? new(front.Median(), shear, behind, faces)
            : new(extent.Middle, shear, 0, faces);
    }
}
