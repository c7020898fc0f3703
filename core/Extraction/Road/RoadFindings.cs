using System.Text.Json.Serialization;
using InfraTwin.Assets;
using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Extraction.Road.Surface;

namespace InfraTwin.Extraction.Road;

/// <summary>What one tile shows of a road, over its core alone, in the route's frame.</summary>
/// <param name="Tile">Its index.</param>
/// <param name="Rows">One a metre; null where no pavement lies under the scanner.</param>
/// <param name="Strokes">Paint that runs along the road.</param>
/// <param name="Bars">Paint that runs across it. Their "along" is the offset, and their "across" the station.</param>
/// <param name="Roadside">What stands beside it or spans it.</param>
internal sealed record RoadFindings(int Tile, SurfaceRow?[] Rows, List<Stroke> Strokes, List<Stroke> Bars, RoadsideFindings Roadside);

[JsonSourceGenerationOptions(Converters = [typeof(IntervalJson), typeof(Vec2Json), typeof(Vec3Json)])]
[JsonSerializable(typeof(RoadFindings))]
internal sealed partial class RoadFindingsJson : JsonSerializerContext;
