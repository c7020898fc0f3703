using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>A bridge's parts with their contacts, measured along an axis that runs on top of its deck.</summary>
internal sealed class Structure
{
    private readonly Vec2[] _deck;

    /// <param name="elements">One at least, each with triangles.</param>
    /// <param name="given">The model's axis. An author's may be that of another road, or have no heights.</param>
    public Structure(IReadOnlyList<Element> elements, Axis given)
    {
        Axis = given.Alignment;
        var shapes = elements.Select(Unrolled).ToList();
        var (min, max) = BoundsOfDeck(shapes);
        if (!elements.Any(element => element.IsScanned()) && (Math.Abs(max.Z) > 1 || min.Y > 0 || max.Y < 0))
        {
            Axis = BridgeAxis.Of([.. elements.Select(element => element.Mesh)]).Alignment;
            shapes = [.. elements.Select(Unrolled)];
        }

        (Deck, _deck) = (BoundsOfDeck(shapes), Footprint.HullOf(BridgeAxis.Deck(shapes).SelectMany(shape => shape.Hull)));
        Parts = [.. elements.Select((element, i) => new Part(i, element, shapes[i]))];
        Contacts.Find(Parts);
    }

    public Alignment Axis { get; }

    public List<Part> Parts { get; }

    /// <summary>Around the broadest parts, in station, offset and height.</summary>
    public Box Deck { get; }

    /// <summary>The bridge's, once a rule has told it.</summary>
    public string? Type { get; set; }

    /// <summary>How far a part's middle lies within the nearer end of the deck, however skewed that is. Negative beyond it.</summary>
    public double Inset(Part part)
    {
        var (station, offset, _) = part.Box.Centre;
        var level = Deck.Centre.Y + Math.Clamp(offset - Deck.Centre.Y, -0.45 * Deck.Size.Y, 0.45 * Deck.Size.Y);
        var ends = _deck.Zip([.. _deck[1..], _deck[0]]).Where(side => side.First.Y > level != side.Second.Y > level)
            .Select(side => double.Lerp(side.First.X, side.Second.X, (level - side.First.Y) / (side.Second.Y - side.First.Y)))
            .DefaultIfEmpty(double.NaN)
            .ToList();
        return Math.Min(station - ends.Min(), ends.Max() - station);
    }

    private static Box BoundsOfDeck(List<Footprint> shapes) =>
        Box.Around(BridgeAxis.Deck(shapes).SelectMany(shape => new[] { shape.Bounds.Min, shape.Bounds.Max }));

    private Footprint Unrolled(Element element)
    {
        var near = Axis.Locate(element.Mesh.Bounds().Centre.Plan).Station;
        return new(element.Mesh.Moved(vertex =>
        {
            var (station, offset) = Axis.Locate(vertex.Plan, near);
            return new(station, offset, vertex.Z - Axis.HeightAt(station));
        }));
    }
}
