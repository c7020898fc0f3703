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
        var before = await assets.Records(
            asset,
            first ?? revisions.Take(after.Number).LastOrDefault(each => each.Survey != own)?.Number ?? 1);
        return new(
            before.Number,
            after.Number,
            await Blocking.Run(() =>
                (
                    from change in Differences.Between(before, after)
                    let ends = new[] { change.Stations.Start, change.Stations.End }.Select(at => Math.Round(after.Model.Chainage.At(at), 3))
                    let position = new[] { change.Place.X, change.Place.Y, change.Place.Z }.Select(value => Math.Round(value, 3)).ToList()
                    select new AssetChange(
                        Wording.Word(change.Type),
                        change.Kind,
                        change.Object,
                        ends.Min(),
                        ends.Max(),
                        position,
                        change.Amount,
                        change.Text())
                ).ToList()));
    }
}
