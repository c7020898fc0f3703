using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Inventories;
using InfraTwin.Client;
using InfraTwin.Grains;
using InfraTwin.Grains.Network;
using InfraTwin.Silo.Services.Network;

namespace InfraTwin.Silo.Services.Conditions;

/// <summary>Answers questions about an asset's condition and its future, from its model and from what inventories say of it.</summary>
internal sealed class ConditionService(
    IGrainFactory grains, AssetService assets, InventoryService inventories, QueryService queries, AuditTrail audit)
{
    /// <summary>A revision or an inspection asks for the model alone. Otherwise the whole is rated as queries have it.</summary>
    public async Task<ConditionReport> Condition(string asset, int? revision, DateOnly? inspection)
    {
        if (revision is not null || inspection is not null || await inventories.Find(asset) is not var (record, scheme))
        {
            return Report(await Rated(asset, revision, inspection));
        }

        var known = await assets.At(asset, null);
        var modelled = known.Revision > 0 ? await Rated(asset) : null;
        var elements = record.LatestElements().ConvertAll(each => each.Quantities);
        var report = modelled?.Model.Condition is null
            ? ConditionAnswers.Of(known.Name, new(scheme.Name, ConditionSummary.Unknown, [], [], [], elements, []), [], scheme)
            : Report(modelled);
        return report with
        {
            Grade = known.State!.Grade,
            HealthIndex = HealthIndex.Rounded(known.State.HealthIndex),
            Inspected = new[] { report.Inspected, record.LastInspected() }.Max(),
            Basis = known.State.Basis ?? "not rated",
            Due = known.State.Due,
            History = [.. report.History.Concat(record.Ratings.Select(ConditionAnswers.Of)).OrderBy(rating => rating.Date)],
        };
    }

    public async Task<AssetForecast> Forecast(string asset, ForecastQuery query)
    {
        ForecastAnswers.RefuseTooMany(query.Histories);
        var modelled = (await assets.At(asset, null)).Revision > 0 ? await Rated(asset) : null;
        var listed = await inventories.Find(asset);
        var scheme = modelled?.Corrections.Any(correction => correction.Scheme is not null) == true
            ? Scheme.Of(modelled.Corrections)
            : listed?.Scheme ?? Scheme.BuiltIn;
        IEnumerable<Rating> ratings = [.. listed?.Record.RatingsInForce() ?? [], .. modelled?.Model.Condition?.History ?? []];
        var asked = query with { Histories = query.Histories ?? await NetworkHistories() };
        return await Blocking.Run(() => ForecastAnswers.Of(ratings, modelled?.Model.Damage ?? Damage.None, asked, scheme, queries.Today));
    }

    /// <summary>Its model's, if it has one.</summary>
    public async Task<SchemeText> SchemeOf(string asset)
    {
        var own = (await assets.At(asset, null)).Revision > 0
            ? (await assets.Records(asset)).Corrections.LastOrDefault(correction => correction.Scheme is not null)?.Scheme
            : (await inventories.Batch(asset))?.Scheme is { } text ? new(Listings.SchemeOf(text).Name, text) : null;
        return own is null ? new(Scheme.BuiltIn.Name, SchemeFile.BuiltInText) : new(own.File, own.Text);
    }

    /// <summary>Has inventory records rated by a scheme from now on. A model takes one as a correction.</summary>
    public async Task<SchemeTaken> RateInventories(InventoryScheme request, string actor)
    {
        Listings.SchemeOf(request.Text);
        Refuse.Unless(!(request.Assets?.Count > CorrectionService.MostAtOnce), $"Name at most {CorrectionService.MostAtOnce:N0} assets.");
        var names = request.Assets is null
            ? await inventories.All().Select(each => each.Record.Asset).ToListAsync()
            : await request.Assets.Select(name => Names.Checked(name ?? "")).Distinct().ToAsyncEnumerable()
                .Where(async (name, _) => await inventories.Find(name) is not null)
                .ToListAsync();
        await audit.Record(actor, "inventory.scheme", $"{names.Count} assets");
        await inventories.Add(new(names.ConvertAll(name => new InventoryRecord(name))) { Scheme = request.Text });
        return new(names.Count);
    }

    private static ConditionReport Report(Assets.Revision records)
    {
        var scheme = Scheme.Of(records.Corrections);
        var condition = records.Model.Condition ?? new(scheme.Name, ConditionSummary.Unknown, [], [], [], [], []);
        return ConditionAnswers.Of(records.Asset, condition, Intervals.Of(records), scheme);
    }

    private async Task<List<RatingPairs>> NetworkHistories()
    {
        var shards = await Task.WhenAll(Catalog.Inventories(grains).Select(shard => shard.Histories()));
        return [.. shards.SelectMany(pairs => pairs, (_, p) => new RatingPairs(p.Component, p.Scale, p.From, p.To, p.Years, p.Count))];
    }

    /// <summary>An earlier release stored no ratings.</summary>
    private async Task<Assets.Revision> Rated(string asset, int? revision = null, DateOnly? inspection = null)
    {
        var records = await assets.Records(asset, revision, inspection);
        var condition = records.Model.Condition
            ?? await Blocking.Run(() => Rater.Rate(records.Model, records.Corrections, inspection ?? DateOnly.MaxValue));
        return records with { Model = records.Model with { Condition = condition } };
    }
}
