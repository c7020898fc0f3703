using InfraTwin.Client;
using InfraTwin.Grains;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>Records findings, and answers questions about inspections and defects.</summary>
internal sealed class InspectionService(
    IGrainFactory grains,
    AssetService assets,
    CorrectionService changes,
    IBlobStore blobs,
    AuditTrail audit,
    TimeProvider time)
{
    /// <summary>Bytes of JSON. Traced cracks have many points.</summary>
    public const int LargestRequest = 32 << 20;

    /// <param name="asset">Its name.</param>
    /// <param name="requests">They make one revision, or none if anything is wrong with one.</param>
    /// <param name="actor">Who sends them.</param>
    /// <param name="open">The file at a location; by default one that a server can reach.</param>
    public async Task<AssetRevision> Record(
        string asset, IReadOnlyList<NewExamination> requests, string actor, Func<string, Task<InputFile>>? open = null)
    {
        Refuse.Unless(
            requests.Count is > 0 and <= CorrectionService.MostAtOnce
                && requests.All(request => request?.Findings?.Contains(null) == false)
                && requests.Sum(request => request.Findings.Count) <= ExaminationReader.MostFindings,
            $"Give 1 to {CorrectionService.MostAtOnce:N0} examinations, with at most {ExaminationReader.MostFindings:N0} findings.");
        var stored = (await assets.Stored(asset))[^1];
        var latest = await assets.Records(asset, stored.Number);
        var files = await Enclosures.Of(requests.SelectMany(request => request.Locations()), open ?? changes.Open);
        var reader = new ExaminationReader(latest, files, time.Today());
        var examinations = await Blocking.Run(() => reader.Read(requests));
        Refuse.Unless(reader.Faults is [], string.Join('\n', Fault.Lines(reader.Faults)), 422);
        if (!examinations.ExceptBy(latest.Model.Damage.Examinations.Select(known => known.Id), sent => sent.Id).Any())
        {
            return AssetAnswers.Of(stored);
        }

        var id = Hashes.OfText($"findings\n{latest.Asset}\n{string.Join('\n', examinations.Select(examination => examination.Id))}");
        await audit.Record(actor, "findings.add", $"{latest.Asset}: {id}");
        var examined = await Blocking.Run(() =>
            new Examined(id, blobs.Write(BlobKeys.Examinations(id), stream => Assets.RevisionFile.Write(stream, examinations)))
            {
                Kept = files.Store(blobs, blobs.Read(stored.Manifest, Manifest.Read), id),
            });
        return await changes.Revised(asset, () => grains.GetGrain<IModelInspections>(latest.Asset).Record(examined));
    }

    public async Task<IReadOnlyList<AssetInspection>> Inspections(string asset, int? revision) =>
        DamageAnswers.Inspections((await assets.Records(asset, revision)).Model.Damage);

    public async Task<IReadOnlyList<AssetDefect>> Defects(string asset, DefectQuery query) =>
        DamageAnswers.Defects((await assets.Records(asset, query.Revision, query.Inspection)).Model)
            .FindAll(defect => query.Element is null || defect.Element == query.Element);

    public async Task<AssetDefect> Defect(string asset, string id) =>
        (await Defects(asset, new())).FirstOrDefault(defect => defect.Id == id)
        ?? throw new TwinException(404, $"{asset} has no such defect.");

    /// <summary>Only what the latest revision names as an attachment, though the asset keeps other blobs too.</summary>
    public async Task<(Stream Content, string Name)> OpenAttachment(string asset, string hash)
    {
        var stored = (await assets.Stored(asset))[^1];
        var attachment = (await assets.Records(asset, stored.Number)).Model.Damage.Attachments().FirstOrDefault(each => each.Hash == hash);
        var blob = await Blocking.Run(() => blobs.Read(stored.Manifest, Manifest.Read).WithHash(hash));
        Refuse.Unless(attachment is not null && blob is not null, $"{asset} has no such attachment.", 404);
        return (await Blocking.Run(() => blobs.OpenRead(assets.Checked(blob).Key)), attachment.Name);
    }
}
