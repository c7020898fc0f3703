using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Conditions;

/// <summary>An object of a model as an owner counts it: of a kind, and so much of that kind's unit.</summary>
internal sealed record Counted(IFinding Object, ElementKind Kind, double Total)
{
    public const string Area = "m2", Length = "m", Each = "each";

    // Metres. Inspectors count a defect for at least a foot, and a crack as a foot wide.
    private const double Foot = 0.3048;

    public string Name => (Object as Element)?.Title() ?? (Object as Member)?.Title() ?? Object.Id;

    /// <summary>The worst states take their share first, and state 1 has what is left of the share that was inspected.</summary>
    public ElementCondition Quantities(IEnumerable<(Defect Defect, int State)> defects, double inspected)
    {
        var (states, left) = (new double[ElementCondition.StateCount], Total);
        foreach (var (defect, state) in defects.Where(each => each.State > 1).OrderByDescending(each => each.State))
        {
            var quantity = Math.Min(left, Math.Round(Extent(defect), 3));
            (states[state - 1], left) = (states[state - 1] + quantity, left - quantity);
        }

        states[0] = Kind.Unit == Each ? inspected > 0 ? left : 0 : Math.Max(0, left - (1 - inspected) * Total);
        return new(Kind.Number, Kind.Unit, Total, Array.ConvertAll(states, each => Math.Round(each, 3))) { Name = Kind.Name };
    }

    private double Extent(Defect defect)
    {
        double? Size(string name) => defect.Reading(name)?.Number;
        var (length, isCrack) = (Size(Measures.Length), defect.Type == DefectType.Crack);
        return Kind.Unit switch
        {
            Area when isCrack => Foot * Math.Max(Foot, length ?? 0),
            Area => Math.Max(
                Foot * Foot,
                Size(Measures.Area) ?? length * Size(Measures.Width) ?? Math.PI / 4 * Math.Pow(Size(Measures.Diameter) ?? 0, 2)),
            Length => Math.Max(Foot, length * Math.Abs(Math.Cos(Size(Measures.Direction) ?? 0)) ?? Size(Measures.Diameter) ?? 0),
            _ => Total,
        };
    }
}

/// <summary>Counts a model's objects in a scheme's kinds and units.</summary>
internal sealed class Takeoff(AssetModel model, Scheme scheme)
{
    private readonly bool _isSlab = model.Bridge.IsSlab();

    // Owners count a truss by the length of its two planes, which is shared out among the members in those.
    private readonly double _planeShare = 2 * model.Axis.Alignment.Length / model.Truss.Members.Where(IsInPlane).Sum(LengthOf);

    public Counted Count(IFinding finding)
    {
        var words = Words(finding);
        var kind = scheme.Elements.FirstOrDefault(each => each.Of.Intersect(words, StringComparer.OrdinalIgnoreCase).Any());
        var isLinear = finding is not Element && finding.Trace().Skip(1).Any();
        kind ??= new([], words[0], words[0], isLinear ? Counted.Length : Counted.Each);
        var total = (finding, kind.Unit) switch
        {
            (_, Counted.Each) => 1,
            (Element { Type: ElementType.Deck } deck, Counted.Area) => PlanArea(deck),
            (Element element, Counted.Area) => element.Mesh.Area(),
            (Element { Type: ElementType.Deck or ElementType.Girder or ElementType.Parapet } along, _) => along.Station.Length,
            (Element across, _) => PlanLength(across),
            (Member member, Counted.Area) => LengthOf(member) * 2 * (member.Section.Width + member.Section.Height),
            (Member member, _) => LengthOf(member) * (IsInPlane(member) ? _planeShare : 1),
            _ => finding.Stations().Length,
        };

        // A corridor's objects have no area.
        return new(
            finding,
            kind.Unit == Counted.Area && !model.Kind.IsStructure() ? kind with { Unit = Counted.Length } : kind,
            Math.Round(total, 3));
    }

    private static bool IsInPlane(Member member) => member.Role is MemberRole.Chord or MemberRole.Post or MemberRole.Diagonal;

    private static double LengthOf(Member member) => Polyline.Length(member.Points);

    private static double PlanLength(Element element)
    {
        var corner = element.Mesh.Vertices[0];
        var axis = Moments.Of(element.Mesh.Vertices.Select(vertex => vertex - corner)).InPlan().Direction;
        return BeamPlace.Ends(element, axis.WithZ(0), corner).Length;
    }

    /// <summary>The upward faces of a hollow deck cover it more than once, so its length and width are a limit.</summary>
    private double PlanArea(Element deck)
    {
        var offsets = Array.ConvertAll(deck.Mesh.Vertices, vertex => model.Axis.Alignment.Locate(vertex.Plan).Offset);
        var upward = deck.Mesh.Triangles().Sum(face => Math.Max(0, (face.B - face.A).Cross(face.C - face.A).Z / 2));
        return Math.Min(upward, deck.Station.Length * (offsets.Max() - offsets.Min()));
    }

    /// <summary>All that a scheme may call it; the first is its plain type.</summary>
    private string[] Words(IFinding finding)
    {
        if (finding is not Element element)
        {
            return [(finding is Member member ? $"{member.Role}" : finding.GetType().Name).ToLowerInvariant()];
        }

        var type = element.Type.ToString().ToLowerInvariant();
        var finer = (element.Type, element.Role.ObjectType) switch
        {
            (ElementType.Deck, _) when _isSlab => "slab",
            (_, "PRIMARY_BOX_GIRDER") => "box girder",
            (_, "WALL_PIER") => "pier wall",
            (ElementType.Footing, _) when model.Bridge.Supports.Any(line => line.Number == element.Role.Support && !line.IsAbutment) =>
                "pier footing",
            _ => type,
        };
        string[] plain = [type, finer, element.Role.ObjectType ?? type];
        var isSteel = element.Authored?.Material?.Contains("steel", StringComparison.OrdinalIgnoreCase) == true;
        return isSteel ? [.. plain, $"steel {type}", $"steel {finer}"] : plain;
    }
}
