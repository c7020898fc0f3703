using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Exchange.Inventories;

namespace InfraTwin.Grains.Network;

internal static class Listings
{
    public static Scheme SchemeOf(string? text) =>
        text is null ? Scheme.BuiltIn : Scheme.Own("the inventory's scheme", text) with { Name = "the inventory's own" };

    public static Listing Of(InventoryRecord record, Scheme scheme, int version, DateOnly imported) =>
        new(version, record.LastInspected() ?? imported, StandingOf(record, scheme), [.. BridgeCodes.Concerns(record)])
        {
            Kind = record.Kind ?? AssetKind.Bridge,
            Title = record.Title,
            Place = record.Place() is { } degrees ? Place.At(degrees) : null,
            Length = record.Length,
            Traffic = record.Traffic,
        };

    /// <summary>A file without dates does not say that an asset was never inspected, so that has no due date.</summary>
    private static Standing StandingOf(InventoryRecord record, Scheme scheme)
    {
        var elements = record.LatestElements().ConvertAll(each => each.Quantities);
        var condition = OwnersRatings.Summary(record.RatingsInForce(), elements, record.LastInspected(), scheme);
        condition = OwnersRatings.Overridden(condition, record.Override);
        var routine = record.LastInspected() is { } last
            ? Intervals.Of(record.Kind ?? AssetKind.Bridge, condition.Grade, [new(last)], last, scheme, record.Interval)
            : [];
        var special = (record.Specials ?? []).Select(each =>
            new Due(each.Kind, each.Last.AddMonths(each.Months), $"{each.Months} months after {each.Last:O}, the owner's interval"));
        return Standing.Of(condition, routine.Concat(special));
    }
}
