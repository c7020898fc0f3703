using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Tracing;

/// <summary>
/// The built-in detector: a crack is a long, thin, dark line that wanders. It is sought tile by tile in the photo, and for wider
/// cracks in the photo halved again and again. Nothing in it is trained.
/// </summary>
internal sealed class CrackTracer : IDetector
{
    // Pixels. Tiles overlap by enough for a short end of a crack or a joint to be known for what it is.
    private const int Tile = 640, Overlap = 96, CoarsestCell = 16, SmallestSide = 96;

    // Evidence. A plain crack gains about 1 a pixel; chance lines in texture seldom reach the first figure.
    private const double LeastStrand = 30, LeastCrack = 100;

    // Each holds about 100 MB.
    private const int MostThreads = 4;

    public Detection Detect(Photo photo, CancellationToken cancellation)
    {
        var tiles =
            from cell in Enumerable.Range(0, 1 + int.Log2(CoarsestCell)).Select(level => 1 << level)
            where cell == 1 || Math.Min(photo.Width, photo.Height) / cell >= SmallestSide
            from rows in Tiling.Of(photo.Height / cell, Tile, Overlap)
            from columns in Tiling.Of(photo.Width / cell, Tile, Overlap)
            select (columns, rows, cell);
        var strands = tiles.ToList().AsParallel().AsOrdered().WithCancellation(cancellation)
            .WithDegreeOfParallelism(Math.Min(MostThreads, Environment.ProcessorCount))
            .SelectMany(tile => Strands(photo, tile.columns, tile.rows, tile.cell));
        List<Crack> cracks =
        [
            .. from network in Network.Join(strands.ToList(), (strand, share) => strand.Evidence * share >= LeastStrand)
            let evidence = LeastStrand + network.Strands.Sum(each => Math.Max(0, each.Strand.Evidence * each.Share - LeastStrand))
            where evidence >= LeastCrack
            let crack = new Crack(network.Branches, Confidence.Of(1 - LeastCrack / evidence))
            orderby crack.Length() descending
            select crack,
        ];
        return new([DamageClass.Crack], Pictures.Labels(photo, cracks), cracks, []);
    }

    /// <summary>The first is about half a step of a photo's 256. A crack that is many pixels wide is dark, unlike a run of water.</summary>
    private static double Faintest(int cell) => cell switch { 1 => 0.004, 2 => 0.03, _ => 0.06 };

    private static List<Traced> Strands(Photo photo, Band columns, Band rows, int cell)
    {
        const int Rim = Ridges.Rim;
        const double Reach = 5;
        var light = photo.Light(columns.Start - Rim, rows.Start - Rim, columns.Length + 2 * Rim, rows.Length + 2 * Rim, cell);
        var corner = new Vec3(columns.Start - Rim, rows.Start - Rim, 0);
        return
        [
            .. from path in Sweep.Paths(Ridges.Evidence(light, Faintest(cell)), LeastStrand)
            from stretch in Stretches.Of(path)
            let evidence = stretch.Steps.Sum(step => step.Gain)
            where evidence >= LeastStrand
            let knots = Profiles.Along(light, stretch.Steps.ConvertAll(step => step.At + new Vec2(Rim, Rim)), Reach)
            select Weighed(
                [.. knots.Select(knot => new Knot((knot.At + corner) * cell, knot.Width * cell))],
                evidence,
                cell,
                stretch.IsStraight),
        ];
    }

    private static Traced Weighed(Knot[] knots, double evidence, int cell, bool isStraight)
    {
        // Cells: the width that the filters suit, and the length of a straight line that is surely a joint.
        const double Suited = 1.5, Joint = 200;

        // A line that is thinner than that is better traced in smaller cells.
        var rank = evidence * (cell == 1 ? 1 : Math.Pow(Math.Min(1, knots.Select(knot => knot.Width).Median() / cell / Suited), 2));
        var line = new Segment(knots[0].At, knots[^1].At);
        if (!isStraight || line.Length < Joint * cell)
        {
            return new(knots, rank, evidence, cell) { IsCrack = !isStraight };
        }

        // A joint goes on where a crack that met it has taken its end, or where it is too faint or ragged to show itself straight.
        IEnumerable<Knot> Beyond(Knot end, Knot before) =>
            new Interval(0, Joint * cell)
                .Steps(3 * cell)
                .Skip(1)
                .Select(along => end with { At = end.At + (end.At - before.At).Unit * along });
        var middle = knots[knots.Length / 2];
        return new([.. Beyond(knots[0], middle).Reverse(), .. knots, .. Beyond(knots[^1], middle)], 3 * rank, evidence, cell)
        {
            IsCrack = false,
        };
    }

    private sealed record Traced(Knot[] Knots, double Rank, double Evidence, int Cell) : Strand(Knots, Rank, 2.5 * Cell, 20 * Cell);
}
