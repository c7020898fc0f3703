namespace InfraTwin.Geometry;

/// <summary>A plan position by its distance along a curve and square to it, in metres. Offsets are positive to the left.</summary>
internal readonly record struct StationOffset(double Station, double Offset);
