using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Exports;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Reports;
using InfraTwin.Exchange.Results;

namespace InfraTwin.Exchange;

/// <summary>All that differs between the kinds of asset in the files written for them.</summary>
internal sealed record Presentation(
    Action<Stream, Revision, IfcForm> WriteIfc,
    Action<Stream, Revision, IntensityBackdrop?, Func<Attachment, byte[]?>?> WriteReport,
    Func<ResultWriter, AssetModel, IResultPart> Result,
    Func<AssetModel, IEnumerable<Product>> Products,
    Func<AssetModel, List<Layer>> Layers)
{
    public static Presentation Of(AssetModel model) => model.Kind switch
    {
        AssetKind.Road => new(
            IfcRoad.Write,
            RoadReport.Write,
            (json, road) => new RoadResult(json, road.Road),
            road =>
                [
                    .. RoadSegment.Of(road).SelectMany(segment => segment.Markings.Prepend(segment.Pavement)),
                    .. RoadsideProducts.Of(road),
                ],
            road => new RoadLayers(road).All()),
        AssetKind.Rail => new(
            IfcRailway.Write,
            RailReport.Write,
            (json, line) => new RailResult(json, line),
            line => new RailProducts(line).All(),
            line => new RailLayers(line).All()),
        AssetKind.Truss => new(
            IfcTruss.Write,
            TrussReport.Write,
            (json, bridge) => new TrussResult(json, bridge),
            bridge => [new TrussProducts(bridge).Whole()],
            bridge => new TrussLayers(bridge).All()),
        AssetKind.Bridge => new(
            IfcBridge.Write,
            BridgeReport.Write,
            (json, asset) => new BridgeResult(json, asset.Bridge),
            bridge => new BridgeProducts(bridge).All().Select(each => each.Product),
            bridge => new BridgeLayers(bridge).All()),
        _ => throw new ArgumentOutOfRangeException(nameof(model)),
    };
}
