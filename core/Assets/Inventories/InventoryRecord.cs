using InfraTwin.Assets.Conditions;
using InfraTwin.Geometry;

namespace InfraTwin.Assets.Inventories;

/// <summary>An element's quantities as they were assessed on a date.</summary>
internal sealed record AssessedElement(DateOnly Date, ElementCondition Quantities)
{
    public (string Element, string? Parent) Key() => (Quantities.Element, Quantities.Parent);

    public bool AgreesWith(AssessedElement other) =>
        Quantities.Total == other.Quantities.Total && Quantities.States.SequenceEqual(other.Quantities.States);
}

/// <summary>One that an asset needs besides its routine inspections, such as "underwater", every so many months.</summary>
internal sealed record SpecialInspection(string Kind, DateOnly Last, int Months);

/// <summary>That on a date an asset had no such component, as a culvert has no deck.</summary>
internal sealed record Absence(string Component, DateOnly Date);

/// <summary>An engineer's grade for the whole of an asset that has no model to correct.</summary>
/// <param name="Number">As a correction, from 1.</param>
/// <param name="Grade">Null once it is withdrawn.</param>
/// <param name="Note">Why.</param>
/// <param name="Author">Who set it.</param>
/// <param name="Made">When.</param>
/// <param name="Inspected">The last inspection that the engineer knew of.</param>
internal sealed record ListedOverride(int Number, Grade? Grade, string Note, string Author, DateTimeOffset Made, DateOnly? Inspected);

/// <summary>Anything else that the owner says of an asset, as text.</summary>
internal sealed record Fact(string Name, string Value)
{
    /// <summary>Those that identify a structure in the US inventory: its state's two digits, and its number there.</summary>
    public const string State = "State", Number = "Structure number";
}

/// <summary>What an owner's files say of one asset, or one row of them does. It needs no geometry. What is not said is null.</summary>
internal sealed record InventoryRecord(string Asset)
{
    public const string OtherState = "its number is that of another state's structure; --prefix keeps them apart";

    public AssetKind? Kind { get; init; }

    /// <summary>For people, such as "Route 1 over Sandy Creek".</summary>
    public string? Title { get; init; }

    /// <summary>In degrees of WGS 84.</summary>
    public double? Longitude { get; init; }

    /// <inheritdoc cref="Longitude"/>
    public double? Latitude { get; init; }

    /// <summary>In metres.</summary>
    public double? Length { get; init; }

    /// <summary>Vehicles a day.</summary>
    public double? Traffic { get; init; }

    /// <summary>The owner's months between routine inspections.</summary>
    public int? Interval { get; init; }

    /// <summary>The inspection as of which all this is said. Ratings and elements have dates of their own.</summary>
    public DateOnly? Inspected { get; init; }

    public IReadOnlyList<SpecialInspection>? Specials { get; init; }

    public IReadOnlyList<Fact> Facts { get => field ?? []; init; }

    /// <summary>Oldest first, and one for each component and date.</summary>
    public IReadOnlyList<Rating> Ratings { get => field ?? []; init; }

    /// <summary>The latest for each component.</summary>
    public IReadOnlyList<Absence> Absences { get => field ?? []; init; }

    /// <summary>Oldest first, and one for each element and date.</summary>
    public IReadOnlyList<AssessedElement> Elements { get => field ?? []; init; }

    /// <summary>The last that was made. No file gives one.</summary>
    public ListedOverride? Override { get; init; }

    /// <summary>As the date of an inspection.</summary>
    public static bool IsPlausible(DateOnly date) => date.Year is >= 1900 and < 2200;

    public Vec2? Place() => (Longitude, Latitude) is ({ } east, { } north) ? new(east, north) : null;

    public string? Said(string fact) => Facts.FirstOrDefault(each => each.Name == fact)?.Value;

    /// <summary>A structure's number is unique only within its state.</summary>
    public bool IsOfAnotherStateThan(InventoryRecord other) =>
        (Said(Fact.State), other.Said(Fact.State)) is ({ } ours, { } theirs) && ours != theirs;

    public DateOnly? LastInspected() =>
        new[] { Inspected, Ratings is [.., var rating] ? rating.Date : null, Elements is [.., var element] ? element.Date : null }.Max();

    /// <summary>Of the components that it still has.</summary>
    public List<Rating> RatingsInForce() =>
        [.. Ratings.Where(rating => !Absences.Any(gone => gone.Component == rating.Component && gone.Date > rating.Date))];

    /// <summary>Each as it was assessed last, since a file often holds only some of an asset's elements.</summary>
    public List<AssessedElement> LatestElements() => [.. Elements.GroupBy(each => each.Key()).Select(history => history.Last())];

    /// <summary>
    /// With what has been said since. Histories add up. Of anything else the later inspection's word holds, and at the same date, or
    /// without one, the word that came last.
    /// </summary>
    public InventoryRecord With(InventoryRecord next)
    {
        var (older, newer) = next.Inspected < Inspected ? (next, this) : (this, next);
        return new(Asset)
        {
            Kind = newer.Kind ?? older.Kind,
            Title = newer.Title ?? older.Title,
            Longitude = newer.Longitude ?? older.Longitude,
            Latitude = newer.Latitude ?? older.Latitude,
            Length = newer.Length ?? older.Length,
            Traffic = newer.Traffic ?? older.Traffic,
            Interval = newer.Interval ?? older.Interval,
            Inspected = newer.Inspected ?? older.Inspected,
            Specials = newer.Specials ?? older.Specials,
            Override = next.Override ?? Override,
            Facts = [.. newer.Facts.UnionBy(older.Facts, fact => fact.Name).OrderBy(fact => fact.Name, StringComparer.Ordinal)],
            Ratings =
            [
                .. next.Ratings.UnionBy(Ratings, rating => (rating.Component, rating.Date))
                    .OrderBy(rating => rating.Date).ThenBy(rating => rating.Component, StringComparer.Ordinal),
            ],
            Absences =
            [
                .. Absences.Concat(next.Absences).OrderByDescending(gone => gone.Date).DistinctBy(gone => gone.Component)
                    .OrderBy(gone => gone.Component, StringComparer.Ordinal),
            ],
            Elements =
            [
                .. Elements.Concat(next.Elements).GroupBy(each => (each.Date, each.Key()), (_, same) => same.Aggregate(Restated))
                    .OrderBy(each => each.Date).ThenBy(each => each.Quantities.Element.PadLeft(8), StringComparer.Ordinal)
                    .ThenBy(each => each.Quantities.Parent, StringComparer.Ordinal),
            ],
        };
    }

    /// <summary>Of two that <see cref="With"/> has put in order.</summary>
    public bool SaysTheSameAs(InventoryRecord other) =>
        (Kind, Title, Place(), Length, Traffic, Interval, Inspected, Override)
            == (other.Kind, other.Title, other.Place(), other.Length, other.Traffic, other.Interval, other.Inspected, other.Override)
        && (Specials ?? []).SequenceEqual(other.Specials ?? [])
        && Facts.SequenceEqual(other.Facts)
        && Ratings.SequenceEqual(other.Ratings)
        && Absences.SequenceEqual(other.Absences)
        && Elements.Select(Wording).SequenceEqual(other.Elements.Select(Wording))
        && Elements.Zip(other.Elements).All(pair => pair.First.AgreesWith(pair.Second));

    private static (DateOnly, (string, string?), string?, string) Wording(AssessedElement each) =>
        (each.Date, each.Key(), each.Quantities.Name, each.Quantities.Unit);

    /// <summary>The federal XML has neither names nor units, and takes none away.</summary>
    private static AssessedElement Restated(AssessedElement before, AssessedElement now) => now with
    {
        Quantities = now.Quantities with
        {
            Name = now.Quantities.Name ?? before.Quantities.Name,
            Unit = now.Quantities.Unit is "" && now.AgreesWith(before) ? before.Quantities.Unit : now.Quantities.Unit,
        },
    };
}
