using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Graph;

/// <summary>A member before it is joined to the others: one bar or, for a chord, several in order along the bridge.</summary>
internal sealed record Piece(string? Name, MemberRole Role, List<Bar> Bars, Source Source = Source.Measured)
{
    // Sines of the angles within which a member is upright, lies in a main plane, and is square across.
    private const double Upright = 0.17, InPlane = 0.3, Square = 0.25;

    public Segment Span => new(Bars[0].Axis.Start, Bars[^1].Axis.End);

    /// <summary>Whether other members may end on it.</summary>
    public bool Carries => Role is MemberRole.Chord or MemberRole.Post or MemberRole.Strut;

    /// <summary>Of a member that is no chord, by its direction in the bridge's frame.</summary>
    public static MemberRole RoleOf(Vec3 direction) =>
        Math.Abs(direction.Y) < InPlane ? Math.Abs(direction.X) < Upright ? MemberRole.Post : MemberRole.Diagonal
        : double.Hypot(direction.X, direction.Z) < Square ? MemberRole.Strut
        : MemberRole.Brace;

    public Bar BarNear(Vec3 point) => Bars.MinBy(bar => bar.Axis.DistanceTo(point))!;
}
