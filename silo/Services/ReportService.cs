using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Results;
using InfraTwin.Exchange.Solvers;
using InfraTwin.Scans.Crs;
using InfraTwin.Silo.Services.Views;

namespace InfraTwin.Silo.Services;

/// <summary>Answers what is worked out from one revision's records.</summary>
internal sealed class ReportService(AssetService assets)
{
    public async Task<IReadOnlyList<Doubt>> Doubts(string asset, int? revision)
    {
        var model = (await assets.Records(asset, revision)).Model;
        double Station(double distance) => Math.Round(model.Chainage.At(distance), 3);
        Doubt Of(ReviewItem item) => new(item.Id(), Station(item.Stations.Start), Station(item.Stations.End), item.Reason, item.Object);
        return [.. model.Review.Select(Of)];
    }

    /// <summary>Of the elements' own files, only those of the damaged.</summary>
    public async Task<IReadOnlyList<ListedFile>> Files(string asset, int number)
    {
        var (stored, records) = (await assets.Stored(asset, number), await assets.Records(asset, number));
        var isPlaced = Projection.Of(records.Model.Crs) is not null;
        return
        [
            .. stored.Files.Select(file => new ListedFile(Path.GetFileName(file.Key), "default")),
            .. RevisionFiles.Archives(records).Select(file => new ListedFile(file.Name, file.Format)),
            .. RevisionFiles.Exports(records).Concat(MeshFiles.Of(records, MeshFiles.Damaged(records.Model)))
                .Where(file => isPlaced || file.Format is not ("geojson" or "kml"))
                .Select(file => new ListedFile(file.Name, file.Format)),
        ];
    }

    /// <summary>The content of analysis.json.</summary>
    public async Task<byte[]> Analysis(string asset, int? revision, LoadsFile loads)
    {
        var records = await assets.Records(asset, revision);
        Refuse.Unless(records.Model.Kind == AssetKind.Truss, $"{asset} is no truss.", 404);
        return await Blocking.Run(() =>
        {
            var (frame, json) = (Frame.Of(records.Model, loads.For(asset, records.Model)), new MemoryStream());
            try
            {
                FrameJson.Write(json, records, frame, FrameSolver.Solve(frame));
                return json.ToArray();
            }
            catch (MechanismException fault)
            {
                throw new TwinException(422, $"{asset}: {fault.Message}.");
            }
        });
    }
}
