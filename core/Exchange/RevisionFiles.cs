using InfraTwin.Assets;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Reports;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange;

/// <summary>The files that users get for a revision.</summary>
internal static class RevisionFiles
{
    /// <summary>Each file's name and how to write it, the slowest first. They can be written at the same time.</summary>
    /// <param name="revision">The records.</param>
    /// <param name="route">The frame of the survey's tiles.</param>
    /// <param name="images">By tile; null where a tile held no points.</param>
    public static IReadOnlyList<(string Name, Action<Stream> Write)> Of(Revision revision, Route route, Func<int, PlanImage?> images) =>
    [
        ("report.html", stream => RoadReport.Write(stream, revision, new(route, images))),
        ("model.ifc", stream => IfcRoad.Write(stream, revision)),
        ("result.json", stream => ResultJson.Write(stream, revision)),
    ];
}
