using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace InfraTwin.Client;

/// <summary>How an asset stands, by its model, its owner's inventory or both. What is unknown is null.</summary>
/// <param name="Name">Of the asset.</param>
/// <param name="Kind">"road", "rail", "truss" or "bridge".</param>
/// <param name="Revision">Its latest; 0 if only an inventory has it.</param>
public sealed record AssetState(string Name, string Kind, int Revision)
{
    /// <summary>From an inventory, such as "Route 1 over Sandy Creek".</summary>
    public string? Title { get; init; }

    /// <summary>Of its middle, in degrees of WGS 84.</summary>
    public double? Longitude { get; init; }

    /// <inheritdoc cref="Longitude"/>
    public double? Latitude { get; init; }

    /// <summary>In metres.</summary>
    public double? Length { get; init; }

    /// <summary>Vehicles a day.</summary>
    public double? Traffic { get; init; }

    /// <summary>Of its last survey or inspection.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>From 1 (good) to 5 (alarming).</summary>
    public int? Grade { get; init; }

    /// <summary>The grade in a word.</summary>
    public string? Condition { get; init; }

    /// <summary>What gives the grade.</summary>
    public string? Basis { get; init; }

    /// <summary>From 100 for sound to 0.</summary>
    public double? HealthIndex { get; init; }

    /// <summary>Each kind of inspection that it needs, soonest first.</summary>
    public IReadOnlyList<InspectionDue> Due { get; init; } = [];

    /// <summary>Of the soonest, on the day that was asked for.</summary>
    public int DaysOverdue { get; init; }

    /// <summary>Those that are present.</summary>
    public int Defects { get; init; }

    /// <summary>That its last survey found.</summary>
    public int Changes { get; init; }

    /// <summary>Of a track's limits.</summary>
    public int Exceedances { get; init; }

    /// <summary>Doubtful stretches, and defects that nobody has confirmed or rejected.</summary>
    public int ToReview { get; init; }

    /// <summary>Points that order the priority list; 0 if it is not on it.</summary>
    public double Priority { get; init; }

    /// <summary>Why it is on that list, the weightiest first.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];
}

/// <summary>When an inspection of a kind, such as "routine", is due, and why then.</summary>
public sealed record InspectionDue(string Inspection, DateOnly Date, string Basis);

/// <summary>A page of a query's answer.</summary>
/// <param name="Items">In the query's order.</param>
/// <param name="Next">What to ask for the next page after; null on the last.</param>
/// <param name="Total">On all pages, if it was asked for.</param>
public sealed record NetworkPage(IReadOnlyList<AssetState> Items, string? Next, int? Total);

/// <summary>Which assets of the network to list, and in what order. An asset has to meet all that is not null.</summary>
public sealed record NetworkQuery
{
    /// <summary>Part of its name or title, in any case.</summary>
    public string? Search { get; init; }

    public string? Kind { get; init; }

    /// <summary>This grade or a worse one.</summary>
    public int? MinGrade { get; init; }

    /// <summary>This grade or a better one.</summary>
    public int? MaxGrade { get; init; }

    public double? MaxHealth { get; init; }

    /// <summary>A type such as "crack", or "any". One and the same defect has to meet this, the status and the sizes.</summary>
    public string? Defect { get; init; }

    /// <summary>"new", "grown", "unchanged", "notseen" or "repaired". By default any but the last.</summary>
    public string? DefectStatus { get; init; }

    /// <summary>In square metres.</summary>
    public double? MinArea { get; init; }

    /// <summary>In metres.</summary>
    public double? MinDepth { get; init; }

    /// <inheritdoc cref="MinDepth"/>
    public double? MinWidth { get; init; }

    /// <inheritdoc cref="MinDepth"/>
    public double? MinLength { get; init; }

    /// <summary>Whether its last survey found changes.</summary>
    public bool? Changed { get; init; }

    /// <summary>Whether its track is beyond a limit.</summary>
    public bool? Exceeding { get; init; }

    /// <summary>Whether something awaits review.</summary>
    public bool? Review { get; init; }

    /// <summary>An inspection is due on this day or before.</summary>
    public DateOnly? DueBy { get; init; }

    /// <summary>Whether one was due before <see cref="AsAt"/>.</summary>
    public bool? Overdue { get; init; }

    /// <summary>The day for what is overdue, and so for priorities. By default today, in UTC.</summary>
    public DateOnly? AsAt { get; init; }

    /// <summary>Last surveyed or inspected on this day or after.</summary>
    public DateOnly? Since { get; init; }

    /// <summary>Last surveyed or inspected on this day or before.</summary>
    public DateOnly? Until { get; init; }

    /// <summary>West, south, east and north, in degrees or in <see cref="Crs"/>.</summary>
    public Coordinates? Box { get; init; }

    /// <summary>Longitude and latitude, or x and y in <see cref="Crs"/>.</summary>
    public Coordinates? Near { get; init; }

    /// <summary>Around that, in metres.</summary>
    public double? Radius { get; init; }

    /// <summary>Such as "EPSG:25832". The assets may be in any other.</summary>
    public string? Crs { get; init; }

    /// <summary>Whether it is on the priority list, in whose order the answer then is by default.</summary>
    public bool? Priority { get; init; }

    /// <summary>
    /// The most pressing first: "priority", "condition", "health", "due", "date", "defects", "changes", "exceedances", "review",
    /// "traffic" or "length"; or "kind" or "name". By default "due" with a due date's filter, and else "name".
    /// </summary>
    public string? Sort { get; init; }

    public bool? Reverse { get; init; }
}

/// <summary>Numbers, which as text have commas between them.</summary>
public sealed record Coordinates(params IReadOnlyList<double> Numbers)
{
    public static bool TryParse(string? text, [NotNullWhen(true)] out Coordinates? coordinates)
    {
        var numbers = Array.ConvertAll((text ?? "").Split(','), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN);
        return (coordinates = numbers.All(double.IsFinite) ? new(numbers) : null) is not null;
    }

    public override string ToString() => string.Join(',', Numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));
}
