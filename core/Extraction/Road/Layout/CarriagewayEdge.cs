using InfraTwin.Assets.Roads;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>One side of the road at each whole station of the surface. Offsets are metres left of the route.</summary>
/// <param name="Side">Which.</param>
/// <param name="Offsets">Of the carriageway's edge.</param>
/// <param name="PavementOffsets">Of the pavement's edge, which is never inside the carriageway's.</param>
/// <param name="Types">What bounds the carriageway.</param>
/// <param name="Measured">Whether that was seen at this station, rather than bridged.</param>
internal sealed record CarriagewayEdge(Side Side, double[] Offsets, double[] PavementOffsets, EdgeType[] Types, bool[] Measured);
