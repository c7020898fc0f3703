using InfraTwin.Assessment.Changes;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Changes;

namespace InfraTwin.Silo.Services;

/// <summary>Compares two revisions of an asset.</summary>
internal sealed class ChangeService(AssetService assets)
{
    public async Task<AssetDiff> Between(string asset, int? first, int? second)
    {
        var (after, revisions) = (await assets.Records(asset, second), await assets.Revisions(asset));
        var own = revisions[after.Number - 1].Survey;
        var before = await assets.Records(asset, first ?? revisions.Take(after.Number).LastOrDefault(r => r.Survey != own)?.Number ?? 1);
        var changes = await Blocking.Run(() => Differences.Between(before, after));
        return new(before.Number, after.Number, [.. changes.Select(change => Describe(change, after.Model.Chainage))]);
    }

    private static AssetChange Describe(Assets.Resurveys.Change change, Assets.Chainage chainage)
    {
        var ((start, end), (x, y, z)) = (chainage.At(change.Stations), change.Place.Rounded(3));
        var (from, to) = (Math.Round(Math.Min(start, end), 3), Math.Round(Math.Max(start, end), 3));
        return new(Wording.Word(change.Type), change.Kind, change.Object, from, to, [x, y, z], change.Amount, change.Text());
    }
}
