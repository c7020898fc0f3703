using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>An element while it is being enriched: what geometry says of it, and what has been concluded so far.</summary>
/// <param name="index">In its structure.</param>
/// <param name="element">As it was found.</param>
/// <param name="local">Its shape as station, offset and height above the axis.</param>
internal sealed class Part(int index, Element element, Footprint local)
{
    public int Index => index;

    public Element Element => element;

    public Footprint Local => local;

    public Box Box => local.Bounds;

    /// <summary>Negative if its mesh is inside out.</summary>
    public double Volume { get; } = element.Mesh.Volume();

    public List<Part> Touches { get; } = [];

    /// <summary>Where it rests on others.</summary>
    public List<Seat> Seats { get; } = [];

    public List<Part> Carries { get; } = [];

    public ElementType Type { get; set; } = element.Source == Source.Person ? element.Type : ElementType.Other;

    public string? ObjectType { get; set; }

    /// <summary>The names of the rules behind those two.</summary>
    public List<string> Rules { get; } = element.Source == Source.Person ? ["retyped"] : [];

    public int? Span { get; set; }

    public int? Support { get; set; }

    public string Name { get; set; } = "";

    /// <summary>The girders of its span or the piers of its support, itself among them, from left to right.</summary>
    public IReadOnlyList<Part> Row { get; set; } = [];

    public bool IsSuperstructure => Type is ElementType.Deck or ElementType.Girder or ElementType.Crossbeam or ElementType.Parapet;

    public IEnumerable<Part> On => Seats.Select(seat => seat.Lower);

    /// <summary>Counter-clockwise from outside, whichever way its mesh has them.</summary>
    public IEnumerable<Triangle> Faces() => element.Mesh.Triangles().Select(face => Volume < 0 ? new(face.A, face.C, face.B) : face);

    /// <summary>About a spacing apart, however finely it is meshed.</summary>
    public IEnumerable<(Vec3 Point, Vec3 Normal)> Samples(double spacing)
    {
        var owed = spacing * spacing / 2;
        foreach (var face in Faces())
        {
            foreach (var (point, area) in face.Samples(spacing))
            {
                if ((owed -= area) <= 0)
                {
                    owed += spacing * spacing;
                    yield return (point, face.Normal);
                }
            }
        }
    }
}

/// <summary>Where one part rests on a lower: the usual gap in metres, and points on the lower's top, on the map.</summary>
internal sealed record Seat(Part Lower, double Gap, Vec3[] Points)
{
    public Vec3 Centre => Points.Aggregate((a, b) => a + b) / Points.Length;
}
