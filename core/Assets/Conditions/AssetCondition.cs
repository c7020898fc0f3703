namespace InfraTwin.Assets.Conditions;

/// <summary>An asset's damage as a scheme rates it. Each revision works it out anew, and each rating says how it was reached.</summary>
/// <param name="Scheme">Its name.</param>
/// <param name="Summary">Of the whole.</param>
/// <param name="Defects">Those that are present.</param>
/// <param name="Groups">Those with such a defect.</param>
/// <param name="Elements">All of a structure; of a corridor, those that are rated.</param>
/// <param name="Quantities">The elements added up under the owner's numbers.</param>
/// <param name="History">The grade of the whole after each inspection that left it with one.</param>
internal sealed record AssetCondition(
    string Scheme,
    ConditionSummary Summary,
    IReadOnlyList<RatedDefect> Defects,
    IReadOnlyList<RatedGroup> Groups,
    IReadOnlyList<RatedElement> Elements,
    IReadOnlyList<ElementCondition> Quantities,
    IReadOnlyList<Rating> History)
{
    /// <summary>Null for a corridor.</summary>
    public WeightedSum? WeightedSum { get; init; }
}

/// <summary>Where a defect weighs more than elsewhere (Hajdin et al. 2018).</summary>
internal enum Zone
{
    Shear,
    Bending,
    Bearing,
}

internal sealed record RatedDefect(string Id, int State, Grade Grade, Zone? Zone, string Basis);

internal sealed record RatedGroup(string Name, Grade Grade, string Basis);

/// <summary>Its quantities are under its owner's number. It has no grade if too little of it was seen, and nothing found.</summary>
internal sealed record RatedElement(string Id, string Name, Grade? Grade, double? HealthIndex, ElementCondition Quantities, string Basis);

/// <summary>The Serbian rating: importance times rating, added up into characteristic numbers and their total, which comes last.</summary>
internal sealed record WeightedSum(IReadOnlyList<RatedItem> Items, IReadOnlyList<CharacteristicNumber> Numbers);

/// <summary>
/// One of the inspection's items, such as the main girders. Its rating is null if unknown, and 0 if there is no such part.
/// </summary>
internal sealed record RatedItem(string Name, string Number, double Importance, int? Rating, string Basis);

/// <summary>With items that are not rated, its value is a lower bound. With none that is, it has no class.</summary>
internal sealed record CharacteristicNumber(string Name, double Value, int Unrated, int? Class, string? Maintenance);

/// <summary>
/// An engineer's rating of a defect or an object by its id, of a group or an item by its name, or else of the whole asset.
/// </summary>
internal sealed record RatingOverride(string? Id, string? Name)
{
    public Grade? Grade { get; init; }

    /// <summary>Of a defect.</summary>
    public int? State { get; init; }

    /// <summary>Of an item.</summary>
    public int? Rating { get; init; }

    /// <summary>The last inspection that the engineer knew of.</summary>
    public DateOnly? Inspected { get; init; }
}
