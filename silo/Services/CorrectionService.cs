using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Designs;
using InfraTwin.Grains;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Webhooks;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Silo.Services;

/// <summary>Makes and withdraws corrections, of which an imported design is one. Each answers with the asset's latest revision.</summary>
internal sealed class CorrectionService(
    IGrainFactory grains, AssetService assets, SurveyService surveys, IInputs inputs, AuditTrail audit, ServiceOptions options)
{
    public const int MostAtOnce = 1000;

    public async Task<IReadOnlyList<AssetCorrection>> List(string asset) =>
        [
            .. (await assets.Records(asset)).Corrections.Select(c => new AssetCorrection(
                c.Number,
                Wording.Word(c.Type),
                c.Summary,
                c.Author,
                c.Made,
                c.Note)),
        ];

    public async Task<AssetRevision> Add(string asset, IReadOnlyList<NewCorrection> requests, string actor)
    {
        Refuse.Unless(
            requests.Count is > 0 and <= MostAtOnce && !requests.Contains(null),
            $"Give 1 to {MostAtOnce:N0} corrections at a time.");
        var latest = await assets.Records(asset);
        var corrections = await Blocking.Run(() => requests.Index()
            .Where(request => !Correction.IsInForce(latest.Corrections, CorrectionReader.HashOf(request.Item)))
            .Select(request => new CorrectionReader(latest.Model, request.Item, $"Entry {request.Index + 1}", actor).Read())
            .DistinctBy(correction => correction.Request)
            .ToList());
        await audit.Record(
            actor,
            "correction.add",
            $"{latest.Asset}: {string.Join("; ", corrections.Select(correction => correction.Summary))}");
        return await Amend(asset, latest.Model.Kind, corrections, null);
    }

    public async Task<AssetRevision> Withdraw(string asset, int number, string actor)
    {
        var latest = await assets.Records(asset);
        Refuse.Unless(number > 0 && number <= latest.LastCorrection, $"{latest.Asset} has no correction {number}.", 404);
        await audit.Record(actor, "correction.withdraw", $"{latest.Asset}: {number}");
        return await Amend(asset, latest.Model.Kind, [], number);
    }

    public async Task<AssetRevision> Import(string asset, NewImport import, string actor)
    {
        Refuse.Unless(import.Files.Count is 1 or 2 && !import.Files.Contains(null), "An import is one file, or the two tables.");
        return await Import(asset, [.. (await Task.WhenAll(import.Files.Select(surveys.ResolveFile))).Select(inputs.Open)], import, actor);
    }

    public async Task<AssetRevision> Import(string asset, IReadOnlyList<InputFile> files, NewImport import, string actor)
    {
        var kind = Names.Kind(import.Kind);
        Refuse.Unless(kind != AssetKind.Truss, "An alignment alone makes a road or a railway.");
        var design = await Blocking.Run(() => DesignFile.Read(files, import.Alignment, import.Crs));
        if (await Grain(asset).Revisions() is [_, ..] && (await assets.Records(asset)).Model is { Axis.Deviations.Count: > 0 } built
            && await Blocking.Run(() => design.Applied(built)) is null)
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

    private IModelGrain Grain(string asset) => grains.GetGrain<IModelGrain>(Names.Checked(asset));

    private async Task<AssetRevision> Amend(string asset, AssetKind kind, List<Correction> corrections, int? withdrawn)
    {
        var amendment = new Amendment($"{Guid.NewGuid():N}", kind, Assets.RevisionFile.ToText(corrections), withdrawn);
        while (true)
        {
            switch (await Grain(asset).Amend(amendment))
            {
                case { Failure: { } failure }:
                    throw failure.Blame == Blame.Input ? new InputException(failure.Message) : new FailedException(failure);
                case { Result: { } revision }:
                    await WebhookGrain.Announce(
                        grains,
                        options,
                        new(revision.Survey, Names.Checked(asset), revision.Number, revision.Created));
                    return AssetService.Describe(revision);
            }
        }
    }
}
