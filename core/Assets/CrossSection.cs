using InfraTwin.Geometry;

namespace InfraTwin.Assets;

/// <summary>A surface from its right edge to its left. Every section of one surface has equally many points.</summary>
internal sealed record CrossSection(double Station, Vec3[] Points);
