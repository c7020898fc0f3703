using InfraTwin.Geometry;

namespace InfraTwin.Assets.Resurveys;

internal enum ChangeType
{
    Gone,
    New,
    Leaning,
    Bent,
    Faded,
    Moved,
    Gauge,
    Cant,

    /// <summary>Of a defect, as is the next.</summary>
    Grown,
    Repaired,

    /// <summary>Its type, section or shape is another.</summary>
    Altered,

    /// <summary>Of a grown defect, looking back.</summary>
    Smaller,
}

/// <summary>A difference between two revisions, in the stations of the second.</summary>
/// <param name="Type">What has happened.</param>
/// <param name="Kind">Of object: "sign", "lamp", "mast", "guardrail", "marking", "track", "member", "element" or "defect".</param>
/// <param name="Object">Its id.</param>
/// <param name="Stations">As far as it reaches.</param>
/// <param name="Place">Where it is greatest.</param>
/// <param name="Amount">
/// Radians of lean; the share of paint that is lost; metres bent or moved; metres by which gauge or cant has risen; or null.
/// Looking back, all but a move have the other sign.
/// </param>
internal sealed record Change(ChangeType Type, string Kind, string Object, Interval Stations, Vec3 Place, double? Amount = null);

/// <summary>What the last survey of a corridor has covered and changed.</summary>
/// <param name="Since">The number of the revision that it is held against.</param>
/// <param name="Date">Of the survey.</param>
/// <param name="Stations">That it covered.</param>
/// <param name="Drift">The most by which it was moved onto the earlier ones, in metres.</param>
/// <param name="Changes">In order of station.</param>
internal sealed record Resurveyed(int Since, DateOnly Date, Interval Stations, double Drift, IReadOnlyList<Change> Changes)
{
    /// <summary>The latest date of all its surveys, which may have arrived out of order.</summary>
    public DateOnly Latest { get; init; }
}
