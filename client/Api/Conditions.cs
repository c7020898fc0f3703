namespace InfraTwin.Client;

/// <summary>An asset's condition by its scheme. Grades run from 1 (good) to 5 (alarming), and are null where unknown.</summary>
/// <param name="Asset">Its name.</param>
/// <param name="Scheme">The name of the one that it is rated by.</param>
/// <param name="Grade">Of the whole.</param>
/// <param name="HealthIndex">From 100 (sound) to 0, of what was inspected.</param>
/// <param name="Inspected">When it last was.</param>
/// <param name="Basis">What gives the grade.</param>
public sealed record ConditionReport(string Asset, string Scheme, int? Grade, double? HealthIndex, DateOnly? Inspected, string Basis)
{
    /// <summary>Soonest first.</summary>
    public IReadOnlyList<InspectionDue> Due { get; init; } = [];

    /// <summary>Under the owner's element numbers.</summary>
    public IReadOnlyList<StateQuantities> Quantities { get; init; } = [];

    public IReadOnlyList<ElementRating> Elements { get; init; } = [];

    public IReadOnlyList<GroupRating> Groups { get; init; } = [];

    public IReadOnlyList<DefectRating> Defects { get; init; } = [];

    /// <summary>The weighted sum's characteristic numbers, and last their total. Only a modelled structure has them.</summary>
    public IReadOnlyList<SumRating> Numbers { get; init; } = [];

    /// <summary>What those add up.</summary>
    public IReadOnlyList<ItemRating> Items { get; init; } = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<DatedRating> History { get; init; } = [];
}

/// <summary>How much of an element is in each of the four condition states. What they leave of the total was not inspected.</summary>
public sealed record StateQuantities(
    string Element,
    string? Name,
    string Unit,
    double Total,
    IReadOnlyList<double> States,
    double? HealthIndex);

/// <summary>An object of the model, by its id.</summary>
public sealed record ElementRating(string Id, string Name, int? Grade, StateQuantities Quantities, string Basis);

public sealed record GroupRating(string Name, int Grade, string Basis);

/// <summary>Its zone is "shear", "bending", "bearing" or null.</summary>
public sealed record DefectRating(string Id, int State, int Grade, string? Zone, string Basis);

/// <summary>With items that are not rated, its value is a lower bound. Its class counts from 1, for the least work.</summary>
public sealed record SumRating(string Name, double Value, int Unrated, int? Class, string? Maintenance);

/// <summary>It adds its importance times its rating to the number that it names.</summary>
public sealed record ItemRating(string Name, string Number, double Importance, int? Rating, string Basis);

/// <summary>Of a component, such as "deck" or "asset", on a scale, such as "nbi" or "grade".</summary>
public sealed record DatedRating(string Component, string Scale, DateOnly Date, int Value);

/// <summary>A scheme as its file has it. An owner's may leave out sections, which are then the built-in ones.</summary>
public sealed record SchemeText(string Name, string Text);

/// <summary>The text of a scheme for the inventory records of some assets or, without a list, of all.</summary>
public sealed record InventoryScheme(string Text, IReadOnlyList<string>? Assets = null);

/// <summary>How many assets of those asked for have an inventory record, which is now rated by the scheme.</summary>
public sealed record SchemeTaken(int Assets);
