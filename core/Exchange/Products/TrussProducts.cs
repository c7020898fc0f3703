using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>A truss as one assembly of members, each drawn from node to node.</summary>
internal sealed class TrussProducts(AssetModel model) : Assemblies(model)
{
    private static readonly Finish Painted = new("Steel", 0.36, 0.45, 0.52), Bent = new("Bent", 0.84, 0.16, 0.37);

    public Product Whole() => new("truss-assembly", "IfcElementAssembly", "TRUSS", $"{Model.Truss.Pattern} truss", 0)
    {
        Parts = [.. Model.Truss.Members.Select(Of)],
        Sets = [new("Pset_ElementAssemblyCommon", PropertySet.Existing)],
    };

    private Product Of(Member member)
    {
        var (section, finish) = (member.Section, member.Bow is not null ? Bent : member.Source == Source.Inferred ? Inferred : Painted);
        var type = member.Role == MemberRole.Diagonal ? "BRACE" : member.Role.ToString().ToUpperInvariant();
        Prism Bar(Segment piece) => new(piece.Start, piece.End, piece.Across(member.X), section.Outline(), finish) { Section = section };
        return new(member.Id, "IfcMember", type, member.Name ?? $"{member.Role} {member.Id}", member.Station.Start)
        {
            Id = member.Id,
            Bodies = [.. member.Pieces().Select(Bar)],
            Material = Painted.Name,
            Sets =
            [
                new("Pset_MemberCommon", PropertySet.Existing, ("LoadBearing", Measure.Boolean(true))),
                new("Qto_MemberBaseQuantities", ("Length", Polyline.Length(member.Points))),
                new(
                    "InfraTwin_Survey",
                    [
                        .. Measure.Of(member),
                        ("Role", Measure.Label(Wording.Word(member.Role))),
                        ("Assumed", Measure.Text(string.Join("; ", section.Assumptions()))),
                        ("Bow", member.Bow is { } bow ? Measure.Length(bow) : null),
                    ]),
            ],
        };
    }
}
