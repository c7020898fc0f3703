using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Deck;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Substructure;

/// <summary>The piers of a scan that shows no deck: what stands tall, smooth and thick.</summary>
internal static class LonePiers
{
    // Metres: more than a car's height and a post's width; less than a house's depth.
    private const double Lowest = 2, Narrowest = 0.45, Thickest = 4;

    /// <summary>And the direction in which the widest of them faces.</summary>
    public static (List<Piece> Pieces, Vec2 Facing) Find(Surfels surfels, GroundCells ground)
    {
        var patches = surfels.Patches(surfels.All.FindAll(surfel => surfel.Mean.IsFlat && !ground.Holds(surfel.Mean)), 2)
            .FindAll(patch =>
                patch.Count(surfel => surfel.Mean.IsUpright) * Surfels.Area > Lowest * Narrowest && SupportRows.IsBuilt(surfels, patch));

        // The two faces of a wall whose ends were not seen.
        var middles = patches.ToDictionary(patch => patch, patch => Moments.Of(patch.Select(surfel => surfel.At)).Mean);
        var rows = (
            from near in Flood.Groups(patches, (_, patch) =>
                patches.Where(other => (middles[other] - middles[patch]).Plan.Length < Thickest / 2))
            let faces = near.SelectMany(patch => patch).ToList()
            let upright = faces.Where(face => face.Mean.IsUpright).Select(face => face.At).ToList()
            let frame = new PlanFrame(Moments.Of(upright).Mean with { Z = 0 }, Moments.Of(upright).InPlan().Direction)
            let size = Box.Around(upright.Select(frame.Local)).Size
            where size is { X: > Narrowest, Y: > Narrowest / 2 and < Thickest, Z: > Lowest }
            orderby size.X descending
            select (Faces: faces, Frame: frame)
        ).ToList();
        return (
            [.. rows.SelectMany(row => new Piers(surfels, ground, row.Frame, _ => true).Fit(row.Faces))],
            rows.Count > 0 ? rows[0].Frame.Heading.Left : default);
    }
}
