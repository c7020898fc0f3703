using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Designs;
using InfraTwin.Exchange.Import;
using InfraTwin.Grains;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Webhooks;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Silo.Services.Inspections;
using InfraTwin.Silo.Services.Network;

namespace InfraTwin.Silo.Services;

/// <summary>Makes and withdraws corrections, of which a design is one, and imports models. Each answers with the latest revision.</summary>
internal sealed class CorrectionService(
    IGrainFactory grains,
    AssetService assets,
    SurveyService surveys,
    ListedCorrections listed,
    IInputs inputs,
    IBlobStore blobs,
    AuditTrail audit,
    ServiceOptions options,
    TimeProvider time)
{
    public const int MostAtOnce = 1000;

    public async Task<IReadOnlyList<AssetCorrection>> List(string asset)
    {
        if (await IsOnlyListed(asset))
        {
            return await listed.List(asset);
        }

        var all = (await assets.Records(asset)).Corrections;
        return
        [
            .. all.Select(c => new AssetCorrection(c.Number, Wording.Word(c.Type), c.Summary, c.Author, c.Made, c.Note)
            {
                OverruledBy = c.OverruledBy(all),
            }),
        ];
    }

    public async Task<AssetRevision> Add(
        string asset, IReadOnlyList<NewCorrection> requests, string actor, Func<string, Task<InputFile>>? open = null)
    {
        Refuse.Unless(
            requests.Count is > 0 and <= MostAtOnce && !requests.Contains(null),
            $"Give 1 to {MostAtOnce:N0} corrections at a time.");
        if (await IsOnlyListed(asset))
        {
            return await listed.Add(asset, requests, actor);
        }

        var stored = (await assets.Stored(asset))[^1];
        var latest = await assets.Records(asset, stored.Number);
        var files = await Enclosures.Of(requests.SelectMany(request => request.Attachments ?? []).OfType<string>(), open ?? Open);
        var defects = new DefectCorrections(latest.Model.Damage, files, time.Today());
        var scheme = Scheme.Of(latest.Corrections);
        var corrections = await Blocking.Run(() => requests.Index()
            .Where(request => !Correction.IsInForce(latest.Corrections, CorrectionReader.HashOf(defects.Settled(request.Item))))
            .Select(each => new CorrectionReader(latest.Model, each.Item, $"Entry {each.Index + 1}", actor, defects, scheme).Read())
            .DistinctBy(correction => correction.Request)
            .ToList());
        await audit.Record(
            actor,
            "correction.add",
            $"{latest.Asset}: {string.Join("; ", corrections.Select(correction => correction.Summary))}");
        var kept = await Blocking.Run(() => files.Store(blobs, blobs.Read(stored.Manifest, Manifest.Read), stored.Survey));
        return await Amend(asset, latest.Model.Kind, corrections, null, kept);
    }

    /// <summary>The file at a location that a server can reach.</summary>
    public async Task<InputFile> Open(string location) => inputs.Open(await surveys.ResolveFile(location));

    public async Task<AssetRevision> Withdraw(string asset, int number, string actor)
    {
        if (await IsOnlyListed(asset))
        {
            return await listed.Withdraw(asset, number, actor);
        }

        var latest = await assets.Records(asset);
        Refuse.Unless(number > 0 && number <= latest.LastCorrection, $"{latest.Asset} has no correction {number}.", 404);
        await audit.Record(actor, "correction.withdraw", $"{latest.Asset}: {number}");
        return await Amend(asset, latest.Model.Kind, [], number);
    }

    public async Task<AssetRevision> Import(string asset, NewImport import, string actor)
    {
        Refuse.Unless(import.Files.Count is 1 or 2 && !import.Files.Contains(null), "An import is one file, or the two tables.");
        return await Import(asset, await Task.WhenAll(import.Files.Select(Open)), import, actor);
    }

    public async Task<AssetRevision> Import(string asset, IReadOnlyList<InputFile> files, NewImport import, string actor)
    {
        var kind = Names.Kind(import.Kind ?? "road");
        Refuse.Unless(kind != AssetKind.Truss, "An import makes a road, a railway or a bridge.");
        var latest = await Grain(asset).Revisions() is [_, ..] ? (await assets.Records(asset)).Model : null;
        if ((kind == AssetKind.Bridge || latest is null or { Bridge.Imported: not null })
            && await Blocking.Run(() => ModelFile.IsMeant(files, import.Kind, import.Alignment)))
        {
            Refuse.Unless(latest is null or { Kind: AssetKind.Bridge }, $"{asset} is no bridge. Give the model another asset's name.");
            return await ImportModel(Names.Checked(asset), files[0], import, actor);
        }

        var design = await Blocking.Run(() => DesignFile.Read(files, import.Alignment, import.Crs));
        if (latest is { Axis.Deviations.Count: > 0 } built && await Blocking.Run(() => design.Applied(built)) is null)
        {
            throw new InputException(
                files[0].Name,
                $"'{design.Name}' in {SurveySystem.Describe(design.Crs)} nowhere runs within {Design.Reach} m of {asset} in "
                    + $"{SurveySystem.Describe(built.Crs)}",
                "Give this asset's design, in its coordinate system");
        }

        var correction = new Correction(
            CorrectionType.Design,
            $"stations and design from '{design.Name}' of {Path.GetFileName(files[0].Name)}")
        {
            Author = actor,
            Request = "",
            Design = design,
        };
        await audit.Record(actor, "design.import", $"{Names.Checked(asset)}: {correction.Summary}");
        var hash = Hashes.OfText(Assets.RevisionFile.ToText([correction with { Author = "" }]));
        return await Amend(asset, kind, [correction with { Request = hash }], null);
    }

    private async Task<bool> IsOnlyListed(string asset) => await assets.Revisions(asset) is [];

    private IModelGrain Grain(string asset) => grains.GetGrain<IModelGrain>(Names.Checked(asset));

    private async Task<AssetRevision> ImportModel(string asset, InputFile file, NewImport import, string actor)
    {
        SurveySystem.Given(import.Crs);
        var hash = await Blocking.Run(() => file.Hash(CancellationToken.None));
        var (id, name) = (Hashes.OfText($"import\n{asset}\n{hash}\n{import.Alignment}\n{import.Crs}"), Path.GetFileName(file.Name));
        await audit.Record(actor, "model.import", $"{asset}: {name}");
        var source = await Blocking.Run(() => blobs.Write(BlobKeys.Source(id), stream =>
        {
            using var content = file.Open();
            content.CopyTo(stream);
        }));
        var request = new ModelImport($"{Guid.NewGuid():N}", id, source, name, import.Alignment, import.Crs);
        return await Revised(asset, () => grains.GetGrain<IModelImports>(asset).Import(request));
    }

    private Task<AssetRevision> Amend(string asset, AssetKind kind, List<Correction> corrections, int? withdrawn, Blob[]? kept = null)
    {
        var amendment = new Amendment($"{Guid.NewGuid():N}", kind, Assets.RevisionFile.ToText(corrections), withdrawn) { Kept = kept };
        return Revised(asset, () => Grain(asset).Amend(amendment));
    }

    public async Task<AssetRevision> Revised(string asset, Func<Task<Outcome<StoredRevision>>> poll)
    {
        while (true)
        {
            switch (await poll())
            {
                case { Failure: { } failure }:
                    throw failure.Blame == Blame.Input ? new InputException(failure.Message) : new FailedException(failure);
                case { Result: { } revision }:
                    await WebhookGrain.Announce(
                        grains,
                        options,
                        new(revision.Survey, Names.Checked(asset), revision.Number, revision.Created));
                    return AssetAnswers.Of(revision);
            }
        }
    }
}
