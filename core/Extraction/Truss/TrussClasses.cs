using InfraTwin.Assets;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Truss;

/// <summary>Gives points their class from a truss's finished model. It is for one thread.</summary>
internal sealed class TrussClasses
{
    // Metres added to a section for noise.
    private const double Skin = 0.04;

    private readonly Surroundings _surroundings;
    private readonly StationIndex<(OrientedBox Box, Interval Stations)> _members;

    public TrussClasses(AssetModel model, IEnumerable<Vec3> points)
    {
        _members = new(
            from member in model.Truss.Members
            from piece in member.Pieces()
            let size = new Vec2(member.Section.Width + Skin, member.Section.Height + Skin)
            select (OrientedBox.Around(piece, piece.Across(member.X), size), member.Station.Widened(1)),
            member => member.Stations);
        _surroundings = new(model.Axis.Alignment);
        _surroundings.Learn(points, IsMember);
    }

    public PointClass Of(Vec3 point) => _surroundings.Places(point)
        .Select(place => IsMember(point, place) ? PointClass.TrussMember : _surroundings.Natural(point, place))
        .FirstOrDefault(PointClass.Other);

    private bool IsMember(Vec3 point, StationOffset place) => _members.At(place.Station).Any(member => member.Box.Contains(point));
}
