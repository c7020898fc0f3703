namespace InfraTwin.Assets.Conditions;

/// <summary>How much of an element is in each of the condition states, from 1 (good) to 4 (severe).</summary>
/// <param name="Element">The owner's element number, such as "107"; or our id or word for what has none.</param>
/// <param name="Unit">Of the quantities. Ours are "m2", "m" and "each"; an owner's stay as they are given.</param>
/// <param name="Total">All of it.</param>
/// <param name="States">Four quantities. What they leave of the total was not inspected.</param>
internal sealed record ElementCondition(string Element, string Unit, double Total, double[] States)
{
    public const int StateCount = 4;

    public string? Name { get; init; }

    /// <summary>The number of the element that it protects, for a coating or a wearing surface.</summary>
    public string? Parent { get; init; }

    public double Inspected() => States.Sum();
}
