using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Deck;

/// <summary>A scan in its deck's frame, without the ground, and the room that the superstructure takes up in it.</summary>
internal sealed class Site
{
    // Metres: of the strips in which the underside is followed; and more than half of what a pier cap or a crossbeam hides of one.
    private const double Strip = 0.25, Bridged = 3;

    // Metres of a deck that a parapet may keep out of its footprint.
    private const double Edge = 1.2;

    private readonly double[] _bottom;

    public Site(Surfels surfels, Footprint deck, GroundCells ground, DeckFrame frame)
    {
        (Surfels, Ground, Frame) = (surfels, ground, frame);
        var tops = frame.Place(deck.Tops.Values).ConvertAll(top => top.At);
        Stations = new(tops.Min(top => top.X), tops.Max(top => top.X));
        Offsets = tops.Select(top => top.Y).Extent(0.005).Widened(Edge);
        Ceiling = tops.Select(top => top.Z).Quantile(0.85) + 2.2;
        All = frame.Place(surfels.All.Where(surfel => !ground.Holds(surfel.Mean))).FindAll(each => each.At.Z < Ceiling);
        Soffits = All.FindAll(each => each.Local.IsLevel && IsOnDeck(each.At) && IsAloft(each));
        _bottom = FindBottom();
    }

    public Surfels Surfels { get; }

    public GroundCells Ground { get; }

    public DeckFrame Frame { get; }

    /// <summary>Of the footprint, which misses what lies on the abutments.</summary>
    public Interval Stations { get; }

    /// <summary>Somewhat wider than the deck.</summary>
    public Interval Offsets { get; }

    /// <summary>The height above which nothing is a parapet.</summary>
    public double Ceiling { get; }

    public List<Placed> All { get; }

    /// <summary>The level surfels that may be the superstructure's.</summary>
    public List<Placed> Soffits { get; }

    public bool IsOnDeck(Vec3 local) => Stations.Contains(local.X) && Offsets.Contains(local.Y);

    /// <summary>The height of the lowest girder or slab, to some centimetres; at the point of a haunch, to some decimetres.</summary>
    public double BottomAt(double station) => Smoothing.Interpolate(_bottom, station / Cell.Size);

    /// <summary>A superstructure deeper than three metres is still well above the ground.</summary>
    private bool IsAloft(Placed each) =>
        each.At.Z > -3 || each.At.Z > -12 && !(each.Surfel.At.Z - Ground.HeightAt(each.Surfel.At, 4) < -0.6 * each.At.Z);

    private double[] FindBottom()
    {
        var (count, reach) = ((int)(Frame.Route.Length / Cell.Size) + 1, (int)(Bridged / Cell.Size));
        var strips = Soffits.GroupBy(each => (int)Math.Floor(each.At.Y / Strip), each => each.At)
            .Select(strip => strip.ToLookup(at => (int)Math.Round(at.X / Cell.Size), at => at.Z))
            .ToList();
        double[] Usual(ILookup<int, double> strip, int i) =>
            [.. Enumerable.Range(i - reach, 2 * reach + 1).Where(strip.Contains).Select(near => strip[near].Min())];
        var lowest = Enumerable.Range(0, count).Select(i => strips.Select(strip => Usual(strip, i))
            .Where(heights => heights.Length > 1.5 * reach)
            .Select(heights => heights.Median())
            .DefaultIfEmpty(double.NaN)
            .Min());

        // Towards the ends, an abutment hides the underside of all but the edges.
        var held = Smoothing.FillGaps([.. lowest]);
        var inner = Stations.Widened(-Math.Min(0.45 * Stations.Length, 2 * Bridged));
        double At(double station) => Smoothing.Interpolate(held, station / Cell.Size) is var z && double.IsNaN(z) ? 0 : z;
        return [.. held.Select((_, i) => Math.Min(At(i * Cell.Size), At(Math.Clamp(i * Cell.Size, inner.Start, inner.End))))];
    }
}
