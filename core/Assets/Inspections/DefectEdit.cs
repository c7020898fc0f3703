namespace InfraTwin.Assets.Inspections;

/// <summary>What a person changes of a defect. Null leaves a property as it is, and an empty text clears it.</summary>
internal sealed record DefectEdit
{
    public DefectType? Type { get; init; }

    public string? Code { get; init; }

    public string? Note { get; init; }

    /// <summary>The ids of all the defects that caused it.</summary>
    public IReadOnlyList<string>? Causes { get; init; }

    public DateOnly? Repaired { get; init; }

    /// <summary>Of the sighting that the measurements and attachments belong to, or that a verdict was passed on.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>Each replaces the one of its name.</summary>
    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    public IReadOnlyList<Attachment> Attachments { get; init; } = [];

    /// <summary>Whether it sets anything that an earlier one did.</summary>
    public bool Overlaps(DefectEdit earlier) =>
        (Type, earlier.Type) is (not null, not null) || (Code, earlier.Code) is (not null, not null)
        || (Note, earlier.Note) is (not null, not null) || (Causes, earlier.Causes) is (not null, not null)
        || Date == earlier.Date && Measurements.Any(own => earlier.Measurements.Any(other => other.Name == own.Name));
}
