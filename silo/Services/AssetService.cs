using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets.Railways;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Network;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Services.Network;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Services;

/// <summary>Answers questions about assets, in the public types.</summary>
internal sealed class AssetService(IGrainFactory grains, IBlobStore blobs, QueryService queries)
{
    public const int LargestPage = 1000;

    /// <summary>From the catalogue alone: no asset is woken.</summary>
    public async Task<AssetPage> Find(AssetQuery query, string? after, int limit)
    {
        Refuse.Unless(limit is > 0 and <= LargestPage, $"A page holds 1 to {LargestPage} assets.");
        Refuse.Unless(
            query.Bounds is null || query.Bounds is [var left, var bottom, var right, var top] && left <= right && bottom <= top,
            "Bounds are four numbers: least x, least y, greatest x and greatest y.");
        Refuse.Unless(
            (query.FromStation ?? double.MinValue) <= (query.ToStation ?? double.MaxValue),
            "The first station must not be after the last.");
        var kind = query.Kind is null ? (int?)null : (int)Names.Kind(query.Kind);
        var stretch = new StretchFilter(query.Crs, query.Bounds?.ToArray(), query.FromStation, query.ToStation, query.Exceeding);
        var found = await Catalog.Find(grains, new(limit + 1, new(Field.Name))
        {
            After = after is null ? null : new(0, after),
            Bands = kind is { } only ? [new(new(Field.Kind), only, only)] : [],
            Stretch = stretch == new StretchFilter() ? null : stretch,
        });
        return new([.. found.Take(limit).Select(row => Describe(row, stretch))], found.Count > limit ? found[limit - 1].Name : null);
    }

    /// <summary>Those that have revisions.</summary>
    public IAsyncEnumerable<Asset> Modelled() => All(new()).Where(asset => asset.Revision > 0);

    public async IAsyncEnumerable<Asset> All(AssetQuery query)
    {
        string? after = null;
        do
        {
            (var items, after) = await Find(query, after, LargestPage);
            foreach (var asset in items)
            {
                yield return asset;
            }
        }
        while (after is not null);
    }

    /// <summary>The latest revision; or the one surveyed last on or before a date, which need not have been ingested last.</summary>
    public async Task<Asset> At(string asset, DateOnly? date)
    {
        if (date is null)
        {
            return Describe(new(await Entry(asset) ?? throw Unknown(asset)), new());
        }

        var revisions = await Stored(asset);
        var revision = revisions.Where(revision => revision.Date <= date).MaxBy(revision => (revision.Date, revision.Number))
            ?? throw new TwinException(404, $"{asset} was first surveyed on {revisions.Min(revision => revision.Date):O}.");
        return new(Names.Checked(asset), revision.Number, revision.Date, AssetAnswers.Of(revision.Summary));
    }

    /// <summary>None if only an inventory has it.</summary>
    public async Task<IReadOnlyList<AssetRevision>> Revisions(string asset)
    {
        var revisions = await grains.GetGrain<IModelGrain>(Names.Checked(asset)).Revisions();
        return revisions is not [] || await Entry(asset) is not null ? Array.ConvertAll(revisions, AssetAnswers.Of) : throw Unknown(asset);
    }

    public async Task<AssetRevision> Revision(string asset, int number) => AssetAnswers.Of(await Stored(asset, number));

    /// <summary>By default those of the latest revision, with all its inspections.</summary>
    public async Task<Assets.Revision> Records(string asset, int? number = null, DateOnly? inspection = null)
    {
        var revision = number is null ? (await Stored(asset))[^1] : await Stored(asset, number.Value);
        var records = await Blocking.Run(() => blobs.Read(Checked(revision.Records), Assets.RevisionFile.ReadRevision));
        return inspection is { } date ? await Blocking.Run(() => AsAt(records, date)) : records;
    }

    public static Assets.Revision AsAt(Assets.Revision records, DateOnly inspection)
    {
        var dates = records.Model.Damage.Inspections().Select(day => day.Key).ToList();
        var known = string.Join(", ", dates.Select(date => $"{date:O}").DefaultIfEmpty("none"));
        Refuse.Unless(dates.Contains(inspection), $"{records.Asset} has no inspection of {inspection:O}; it has {known}.", 404);
        return Tracker.AsAt(records, inspection);
    }

    public async Task<IReadOnlyList<Client.Exceedance>> Exceedances(string asset, ExceedanceQuery query)
    {
        var words = Enum.GetValues<TrackParameter>().Select(Wording.Word).ToList();
        Refuse.Unless(query.Parameter is null || words.Contains(query.Parameter), $"The parameter is one of: {string.Join(", ", words)}.");
        Refuse.Unless(!(query.From > query.To), "The first station must not be after the last.");
        var model = (await Records(asset, query.Revision)).Model;
        Refuse.Unless(model.Railway.Tracks.Count > 0, $"{asset} has no surveyed track.", 404);
        return await Blocking.Run(() => (
            from exceedance in TrackGeometry.Exceedances(model)
            let ends = new[] { exceedance.Stations.Start, exceedance.Stations.End, exceedance.Station }
                .Select(distance => Math.Round(model.Chainage.At(distance), 3)).ToArray()
            let word = Wording.Word(exceedance.Parameter)
            where (query.Parameter ?? word) == word && !(ends.Max() < query.From || ends.Min() > query.To)
            select new Client.Exceedance(
                word, ends.Min(), ends.Max(), ends[2], exceedance.Peak.Value, exceedance.Peak.Uncertainty, exceedance.Limit,
                TrackGeometry.Unit(exceedance.Parameter), exceedance.IsCertain)).ToList());
    }

    public async Task<IReadOnlyList<ElementChange>> Element(string asset, string id)
    {
        var isTruss = (await Stored(asset))[^1].Summary.Kind == Assets.AssetKind.Truss;
        var isId = id.Length < 40 && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '.');
        var history = isId ? await grains.GetGrain<IElementGrain>(ElementGrain.Key(Names.Checked(asset), id)).History() : [];
        Refuse.Unless(history.Length > 0, $"{asset} never had that element.", 404);
        return Array.ConvertAll(history, entry => AssetAnswers.Of(entry, isTruss));
    }

    /// <summary>
    /// A stored file, or an export or a view as at an inspection, which is written now and may differ under a later release.
    /// </summary>
    public async Task<(Stream Content, string Hash, bool IsStored)> OpenFile(
        string asset, int number, string name, DateOnly? inspection = null)
    {
        var revision = await Stored(asset, number);
        if (inspection is null
            && revision.Files.Append(revision.Records).FirstOrDefault(file => Path.GetFileName(file.Key) == name) is { } file)
        {
            // Before the first byte is sent, because callers may keep a revision's file for ever.
            await Blocking.Run(() => Checked(file));
            return (blobs.OpenRead(file.Key), file.Hash, true);
        }

        var records = await Records(asset, number, inspection);
        return await Blocking.Run(() =>
        {
            var outputs = new Outputs(blobs, blobs.Read(Checked(revision.Manifest), Manifest.Read));
            var scan = records.Model.Damage.Examinations.LastOrDefault(each => each.Date == inspection && each.Registration is not null);
            var model = new InputFile("model.ifc", () => inspection is null
                ? blobs.OpenRead(Checked(revision.Files.Single(each => Path.GetFileName(each.Key) == "model.ifc")).Key)
                : Written(outputs.Of(records).Single(output => output.Name == "model.ifc").Write));
            var exports = RevisionFiles.Exports(records).Concat(RevisionFiles.Archives(records, new(model, outputs.Content))).ToList();
            var write = exports.Concat(MeshFiles.Of(records)).FirstOrDefault(export => export.Name == name).Write
                ?? outputs.Of(records, scan).FirstOrDefault(output => output.Name == name).Write
                ?? throw new TwinException(
                    404,
                    $"A revision has no file {name}. Its exports are {string.Join(", ", exports.Select(e => e.Name))}.");
            var content = Written(write);
            return (content, Hashes.Of(content.GetBuffer().AsSpan(0, (int)content.Length)), false);
        });
    }

    public async Task<StoredRevision[]> Stored(string asset) =>
        await grains.GetGrain<IModelGrain>(Names.Checked(asset)).Revisions() is [_, ..] revisions
            ? revisions
            : throw (await Entry(asset) is null ? Unknown(asset) : Unmodelled(asset));

    public static TwinException Unmodelled(string asset) =>
        new(404, $"{asset} has no model yet, only an inventory record. Ingest a scan or import a model under its name.");

    private static TwinException Unknown(string asset) => new(404, $"There is no asset named {asset}. `infratwin assets` lists them.");

    private Task<CatalogEntry?> Entry(string asset) => Catalog.ShardOf(grains, Names.Checked(asset)).Entry(Names.Checked(asset));

    /// <summary>With only the stretches that match.</summary>
    private Asset Describe(CatalogRow row, StretchFilter stretch)
    {
        var (date, figures) = row.Entry.Summary is { } summary
            ? (row.Entry.Date, AssetAnswers.Of(summary with { Stretches = Array.FindAll(summary.Stretches, stretch.Matches) }))
            : (row.Entry.Listing!.Date, new AssetSummary(Wording.Word(row.Kind), null, row.Length ?? 0, [], 0, 0, 0, 0, 0, []));
        return new(row.Name, row.Entry.Revision, date, figures) { State = QueryService.Describe(row, queries.Today) };
    }

    private static MemoryStream Written(Action<Stream> write)
    {
        var content = new MemoryStream();
        write(content);
        content.Position = 0;
        return content;
    }

    public Blob Checked(Blob file) => CheckedStream.FaultOf(file, blobs) is not { } fault ? file : throw new TwinException(
        500, $"{Path.GetFileName(file.Key)} is {fault} in the store. Run `infratwin verify`, and restore it from a backup.");

    public async Task<StoredRevision> Stored(string asset, int number)
    {
        var revisions = await Stored(asset);
        return Array.Find(revisions, revision => revision.Number == number)
            ?? throw new TwinException(404, $"{asset} has no revision {number}; its latest is {revisions[^1].Number}.");
    }
}
