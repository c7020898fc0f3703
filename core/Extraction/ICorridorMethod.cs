using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Extraction.Rail;
using InfraTwin.Extraction.Road;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction;

/// <summary>How one kind of corridor is modelled. The pipeline knows a tile's findings only as bytes, so it serves every kind.</summary>
internal interface ICorridorMethod
{
    /// <summary>Raised with every change to what the method finds, so that old findings are not mixed with new.</summary>
    int Version { get; }

    /// <param name="kind">Of the asset.</param>
    /// <param name="classifier">What `infratwin train` has made, if it is to be used.</param>
    /// <param name="gauge">A track's nominal gauge in metres, if it is known.</param>
    static ICorridorMethod For(AssetKind kind, InputFile? classifier = null, double? gauge = null) => kind switch
    {
        AssetKind.Road => new RoadMethod(new(), classifier is null ? null : BarrierClassifier.Read(classifier)),
        AssetKind.Rail => new RailMethod(new() { Gauge = gauge }),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>What one tile shows. The result does not depend on the order of the points.</summary>
    (byte[] Findings, PlanImage Image) Examine(int tile, IEnumerable<ArraySegment<TilePoint>> points);

    /// <summary>
    /// The model from the findings of the tiles, in order, and from the corrections that need them. Nothing has an id yet.
    /// </summary>
    /// <exception cref="NothingFoundException">The survey shows no such corridor.</exception>
    AssetModel Assemble(Route route, CoordinateSystem crs, IEnumerable<byte[]> findings, params IReadOnlyList<Correction> corrections);

    /// <summary>Gives a point its class from a finished model. It is for one thread.</summary>
    /// <param name="model">Of the corridor.</param>
    /// <param name="points">All of the survey's, in metres. They are passed over once, to find ground and plants.</param>
    Func<Vec3, PointClass> Classes(AssetModel model, IEnumerable<Vec3> points);
}

/// <summary>The scan does not show the kind of asset that was asked for. The message is the cause, without a full stop.</summary>
internal sealed class NothingFoundException(string message) : Exception(message);
