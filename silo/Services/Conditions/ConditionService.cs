using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets.Conditions;
using InfraTwin.Client;

namespace InfraTwin.Silo.Services.Conditions;

/// <summary>Answers questions about an asset's condition.</summary>
internal sealed class ConditionService(AssetService assets)
{
    public async Task<ConditionReport> Condition(string asset, int? revision, DateOnly? inspection)
    {
        var records = await Rated(asset, revision, inspection);
        var scheme = Scheme.Of(records.Corrections);
        var condition = records.Model.Condition ?? new(scheme.Name, ConditionSummary.Unknown, [], [], [], [], []);
        return ConditionAnswers.Of(records.Asset, condition, Intervals.Of(records), scheme);
    }

    public async Task<SchemeText> SchemeOf(string asset) =>
        (await assets.Records(asset)).Corrections.LastOrDefault(correction => correction.Scheme is not null)?.Scheme is { } own
            ? new(own.File, own.Text)
            : new(Scheme.BuiltIn.Name, SchemeFile.BuiltInText);

    /// <summary>An earlier release stored no ratings.</summary>
    private async Task<Assets.Revision> Rated(string asset, int? revision = null, DateOnly? inspection = null)
    {
        var records = await assets.Records(asset, revision, inspection);
        var condition = records.Model.Condition ?? await Blocking.Run(() => Rater.Rate(records.Model, records.Corrections, DateOnly.MaxValue));
        return records with { Model = records.Model with { Condition = condition } };
    }
}
