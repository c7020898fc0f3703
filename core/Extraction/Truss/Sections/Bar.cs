using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Sections;

/// <summary>A straight stretch of a member as it was seen, in the bridge's frame.</summary>
/// <param name="Axis">Through the middle of its section.</param>
/// <param name="X">The direction of its section's width.</param>
/// <param name="Section">Its outer sizes, and its shape as far as that shows.</param>
/// <param name="Seen">The share of its length that has points.</param>
/// <param name="Bow">Metres by which its middle lies off the line between its ends.</param>
/// <param name="Noise">The scatter of its points about its faces, in metres.</param>
internal sealed record Bar(Segment Axis, Vec3 X, Section Section, double Seen, double Bow = 0, double Noise = 0)
{
    /// <summary>Metres of noise from which the walls of ordinary sections run together.</summary>
    public const double Blurred = 0.007;

    // Metres added to a section, for noise and for members that are riveted to each other's sides.
    private const double Slack = 0.08;

    /// <summary>Between two distances along its axis.</summary>
    public OrientedBox Box(double from, double to) =>
        OrientedBox.Around(Axis.Between(from, to), X, new(Section.Width + Slack, Section.Height + Slack));

    /// <summary>Level or, for an upright axis, across the bridge.</summary>
    public static Vec3 Unrolled(Segment axis) =>
        axis.Across(Math.Abs(axis.Direction.Z) > 0.95 ? new(0, 1, 0) : Vec3.Up.Cross(axis.Direction));
}
