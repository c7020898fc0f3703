namespace InfraTwin.Assets.Conditions;

/// <summary>The five grades of the Swiss system, on which any asset can be compared with any other. Unknown is null, never good.</summary>
internal enum Grade
{
    Good = 1,
    Acceptable,
    Defective,
    Poor,
    Alarming,
}

/// <summary>What a component, such as "deck", was rated on a date, on a scale that a scheme names, such as "nbi".</summary>
internal sealed record Rating(string Component, string Scale, DateOnly Date, int Value)
{
    /// <summary>The scale of <see cref="Grade"/>, and that of the US inventory, from 9 (excellent) to 0 (failed).</summary>
    public const string Grades = "grade", Nbi = "nbi";

    /// <summary>The component that stands for all of an asset.</summary>
    public const string Whole = "asset";
}

/// <summary>An asset's condition, as far as it takes to rank it among others.</summary>
/// <param name="Grade">Null if it is unknown.</param>
/// <param name="HealthIndex">From 100 for sound to 0.</param>
/// <param name="Inspected">When it last was.</param>
/// <param name="Basis">A few words on what gives the grade.</param>
internal sealed record ConditionSummary(Grade? Grade, double? HealthIndex, DateOnly? Inspected, string Basis)
{
    public static ConditionSummary Unknown { get; } = new(null, null, null, "not inspected");
}

/// <summary>When an inspection of a kind, such as "routine", is next due, and why.</summary>
internal sealed record Due(string Inspection, DateOnly Date, string Basis);
