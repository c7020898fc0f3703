using InfraTwin.Assets;
using InfraTwin.Extraction.Truss.Graph;
using InfraTwin.Extraction.Truss.Raw;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Truss;

/// <summary>Models a truss from a raw scan, or from points that are divided among its members. Nothing has an id yet.</summary>
/// <param name="catalogue">The user's sections, in place of the standard ones.</param>
internal sealed class TrussMethod(InputFile? catalogue = null)
{
    /// <inheritdoc cref="ICorridorMethod.Version"/>
    public const int Version = 1;

    private readonly Catalogue _catalogue = catalogue is null ? Catalogue.Standard : Catalogue.Read(catalogue);

    /// <exception cref="NothingFoundException">The scan shows no truss.</exception>
    public AssetModel Model(ThinCloud cloud, Vec3 origin, CoordinateSystem crs) =>
        TrussRecords.Of(RawTruss.Find(cloud.Thin(), origin), crs, _catalogue);

    /// <exception cref="NothingFoundException">A member, which it names, has too few points or meets no others.</exception>
    public AssetModel Model(List<MemberPoints> members, CoordinateSystem crs) =>
        TrussRecords.Of(SegmentedTruss.Find(members), crs, _catalogue);
}
