using InfraTwin.Assets.Inspections;
using InfraTwin.Grains.Models;

namespace InfraTwin.Grains.Network;

/// <summary>The first assets in an order that meet all conditions. Null matches all.</summary>
[GenerateSerializer, Immutable, Alias("catalog-query")]
internal sealed record CatalogQuery([property: Id(0)] int Limit, [property: Id(1)] Order Order)
{
    [Id(2)]
    public Rank? After { get; init; }

    [Id(3)]
    public Band[] Bands { get; init; } = [];

    /// <summary>Part of a name or title, in any case.</summary>
    [Id(4)]
    public string? Text { get; init; }

    [Id(5)]
    public Area? Area { get; init; }

    [Id(6)]
    public DefectFilter? Defect { get; init; }

    [Id(7)]
    public StretchFilter? Stretch { get; init; }

    public Func<CatalogRow, bool> Test()
    {
        var isInArea = Area?.Test();
        bool Has(string? text) => text?.Contains(Text, StringComparison.OrdinalIgnoreCase) == true;
        return row => Array.TrueForAll(Bands, band => band.Holds(row))
            && (Text is null || Has(row.Name) || Has(row.Entry.Listing?.Title))
            && (isInArea is null || row.Place is { } place && isInArea(place))
            && (Defect is null || Array.Exists(row.Defects, Defect.Matches))
            && (Stretch is null || row.Entry.Summary is { } summary && Stretch.Matches(summary));
    }
}

/// <summary>The assets whose value in an order lies from the least to the most.</summary>
[GenerateSerializer, Immutable, Alias("band")]
internal sealed record Band(
    [property: Id(0)] Order Order, [property: Id(1)] double Least = double.MinValue, [property: Id(2)] double Most = double.MaxValue)
{
    public bool Holds(CatalogRow row) => Order.ValueOf(row) is { } value && value >= Least && value <= Most;
}

/// <summary>What one and the same defect has to be. The sizes are lower limits. Without a status, it has to be present.</summary>
[GenerateSerializer, Immutable, Alias("defect-filter")]
internal sealed record DefectFilter(
    [property: Id(0)] DefectType? Type,
    [property: Id(1)] DefectStatus? Status,
    [property: Id(2)] double? Area,
    [property: Id(3)] double? Depth,
    [property: Id(4)] double? Width,
    [property: Id(5)] double? Length)
{
    public bool Matches(DefectDigest defect) => (Type is null || defect.Type == Type)
        && (Status is null ? defect.Status != DefectStatus.Repaired : defect.Status == Status)
        && (Area is null || defect.Area >= Area) && (Depth is null || defect.Depth >= Depth)
        && (Width is null || defect.Width >= Width) && (Length is null || defect.Length >= Length);
}

/// <summary>What one and the same stretch of a model has to meet. The bounds are in the model's own system.</summary>
[GenerateSerializer, Immutable, Alias("stretch-filter")]
internal sealed record StretchFilter(
    [property: Id(0)] string? Crs = null,
    [property: Id(1)] double[]? Bounds = null,
    [property: Id(2)] double? From = null,
    [property: Id(3)] double? To = null,
    [property: Id(4)] bool Exceeding = false)
{
    public bool Matches(Stretch stretch) =>
        !(stretch.To < From || stretch.From > To) && Touches(stretch.Bounds) && (!Exceeding || stretch.Exceedances > 0);

    public bool Matches(Summary summary) => Touches(summary.Bounds)
        && (Crs is null || Crs.Equals(summary.Crs, StringComparison.OrdinalIgnoreCase))
        && Array.Exists(summary.Stretches, Matches);

    private bool Touches(double[] bounds) => Bounds is null || Summaries.Overlap(Bounds, bounds);
}
