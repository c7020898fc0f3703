using System.Text.Json.Serialization;
using InfraTwin.Assets;
using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Extraction.Road.Surface;

namespace InfraTwin.Extraction.Road;

/// <summary>What one tile shows of a road, over its core alone, in the route's frame.</summary>
/// <param name="Tile">Its index.</param>
/// <param name="Rows">One a metre; null where no pavement lies under the scanner.</param>
/// <param name="Strokes">Paint that runs along the road.</param>
/// <param name="Bars">Paint that runs across it. Their "along" is the offset, and their "across" the station.</param>
internal sealed record RoadFindings(int Tile, SurfaceRow?[] Rows, List<Stroke> Strokes, List<Stroke> Bars);

[JsonSourceGenerationOptions(Converters = [typeof(IntervalJson)])]
[JsonSerializable(typeof(RoadFindings))]
internal sealed partial class RoadFindingsJson : JsonSerializerContext;
