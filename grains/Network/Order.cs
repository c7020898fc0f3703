namespace InfraTwin.Grains.Network;

/// <summary>What assets are sorted and filtered by.</summary>
internal enum Field
{
    Name,
    Kind,
    Priority,

    /// <summary>The grade, and within it the health index.</summary>
    Condition,
    Health,
    Due,
    Date,
    Defects,
    Changes,
    Exceedances,
    Review,
    Traffic,
    Length,
}

/// <summary>An asset's place in an order, and so where a page ends.</summary>
[GenerateSerializer, Immutable, Alias("rank")]
internal readonly record struct Rank([property: Id(0)] double Key, [property: Id(1)] string Name);

/// <summary>The most pressing first, or reversed. Either way those without a value come last, and equals go by name.</summary>
/// <param name="Field">To sort by.</param>
/// <param name="IsReversed">Whether the least pressing come first.</param>
/// <param name="AsAt">The day of a priority.</param>
[GenerateSerializer, Immutable, Alias("order")]
internal sealed record Order(
    [property: Id(0)] Field Field, [property: Id(1)] bool IsReversed = false, [property: Id(2)] DateOnly AsAt = default)
    : IComparer<Rank>
{
    /// <summary>A key is the value times this.</summary>
    public int Sign => (Field is Field.Name or Field.Kind or Field.Health or Field.Due or Field.Date) == IsReversed ? -1 : 1;

    public double? ValueOf(CatalogRow row) => Field switch
    {
        Field.Kind => (int)row.Kind,
        Field.Priority => Priority.Of(row, AsAt),
        Field.Condition => (int?)row.Standing.Grade + (100 - (row.Standing.HealthIndex ?? 100)) / 1000,
        Field.Health => row.Standing.HealthIndex,
        Field.Due => row.Due?.Date.DayNumber,
        Field.Date => row.Date?.DayNumber,
        Field.Defects => row.DefectsPresent,
        Field.Changes => row.Changes,
        Field.Exceedances => row.Exceedances,
        Field.Review => row.ToReview,
        Field.Traffic => row.Entry.Listing?.Traffic,
        Field.Length => row.Length,
        _ => 0,
    };

    public Rank RankOf(CatalogRow row) => new(Sign * ValueOf(row) + 0.0 ?? double.PositiveInfinity, row.Name);

    public int Compare(Rank x, Rank y) => x.Key != y.Key ? x.Key.CompareTo(y.Key)
        : Field == Field.Name ? Sign * string.CompareOrdinal(x.Name, y.Name)
        : string.CompareOrdinal(x.Name, y.Name);
}
