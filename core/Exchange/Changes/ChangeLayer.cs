using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Exchange.Exports;

namespace InfraTwin.Exchange.Changes;

/// <summary>What the last survey has changed, each as a point where it is greatest.</summary>
internal static class ChangeLayer
{
    /// <summary>None for an asset that was surveyed only once.</summary>
    public static IEnumerable<Layer> Of(AssetModel model) =>
        model.Resurveyed is { } survey ? [new("changes", [.. survey.Changes.Select(change => Of(change, survey, model.Chainage))])] : [];

    private static Feature Of(Change change, Resurveyed survey, Chainage chainage) => new(
        change.Object,
        [change.Place],
        [
            ("type", Wording.Word(change.Type)), ("kind", change.Kind), ("from", chainage.At(change.Stations.Start)),
            ("to", chainage.At(change.Stations.End)), ("amount", change.Amount ?? (object)""), ("text", change.Text()),
            ("date", $"{survey.Date:O}"),
        ]);
}
