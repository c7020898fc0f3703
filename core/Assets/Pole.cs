using InfraTwin.Geometry;

namespace InfraTwin.Assets;

/// <summary>An upright shaft, from the middle of its foot. Sizes are metres.</summary>
internal sealed record Pole(Vec3 Foot, double Height, double Diameter);
