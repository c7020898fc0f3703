using InfraTwin.Assets;
using InfraTwin.Extraction.Road;
using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction;

/// <summary>How one kind of corridor is modelled. The pipeline knows a tile's findings only as bytes, so it serves every kind.</summary>
internal interface ICorridorMethod
{
    /// <summary>Raised with every change to what the method finds, so that old findings are not mixed with new.</summary>
    int Version { get; }

    static ICorridorMethod For(AssetKind kind) => kind switch
    {
        AssetKind.Road => new RoadMethod(new()),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>What one tile shows. The result does not depend on the order of the points.</summary>
    (byte[] Findings, PlanImage Image) Examine(int tile, IEnumerable<ArraySegment<TilePoint>> points);

    /// <summary>The model from the findings of all tiles that hold points, in order. Its findings have no ids yet.</summary>
    /// <exception cref="NothingFoundException">The survey shows no such corridor.</exception>
    AssetModel Assemble(Route route, CoordinateSystem crs, IEnumerable<byte[]> findings);
}

/// <summary>The scan does not show the kind of asset that was asked for. The message is the cause, without a full stop.</summary>
internal sealed class NothingFoundException(string message) : Exception(message);
