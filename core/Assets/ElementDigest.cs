using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;

namespace InfraTwin.Assets;

/// <summary>What is kept of a bridge's element in its history. Its mesh may be large, so that stays in the revision's records.</summary>
/// <param name="Element">Without vertices and triangles.</param>
/// <param name="Min">The least corner of the box around those.</param>
/// <param name="Max">The greatest.</param>
/// <param name="Volume">In m³; null if the mesh is open.</param>
/// <param name="Shape">A hash of the mesh, so that any change to it counts.</param>
internal sealed record ElementDigest(Element Element, Vec3 Min, Vec3 Max, double? Volume, string Shape);
