namespace InfraTwin.Client;

/// <summary>One damage through the inspections.</summary>
/// <param name="Id">Such as "defect-7". It is never reused.</param>
/// <param name="Type">Such as "crack".</param>
/// <param name="Element">The id of what it is on.</param>
/// <param name="Status">The last of its history.</param>
/// <param name="Verdict">"open", "confirmed" or "rejected".</param>
/// <param name="IsPresent">False once it is repaired, merged or rejected.</param>
/// <param name="History">Oldest first, from the inspection that first saw it.</param>
public sealed record AssetDefect(
    string Id, string Type, string Element, string Status, string Verdict, bool IsPresent, IReadOnlyList<Observation> History)
{
    public string? ElementName { get; init; }

    /// <summary>In the owner's catalogue.</summary>
    public string? Code { get; init; }

    public string? Note { get; init; }

    /// <summary>The ids of the defects that caused it.</summary>
    public IReadOnlyList<string> Causes { get; init; } = [];

    public IReadOnlyList<FindingGroup> Groups { get; init; } = [];

    /// <summary>By the name of a measurement, its change in a year.</summary>
    public IReadOnlyDictionary<string, double> Growth { get; init; } = new Dictionary<string, double>();
}

/// <summary>How a defect stood on a date. Unless it was seen then, there is no more to say than that.</summary>
/// <param name="Date">Of an inspection or a repair.</param>
/// <param name="Status">"new", "grown", "unchanged", "repaired", "notseen" or "merged".</param>
public sealed record Observation(DateOnly Date, string Status)
{
    /// <summary>The id of the defect that it has merged into.</summary>
    public string? Into { get; init; }

    /// <summary>"measured" or "person"; null if it was not seen.</summary>
    public string? Source { get; init; }

    public double? Confidence { get; init; }

    /// <summary>In the model's coordinates.</summary>
    public IReadOnlyList<double>? Position { get; init; }

    public IReadOnlyList<Reading> Measurements { get; init; } = [];

    public IReadOnlyList<AttachedFile> Attachments { get; init; } = [];

    public string? Note { get; init; }
}

/// <summary>Defects, by their ids, of one deterioration process, with the inspector's rating.</summary>
public sealed record FindingGroup(string Name, string? Process, string? Condition, IReadOnlyList<string> Defects);

/// <summary>A photo or document, with its length in bytes and the XXH128 by which it is downloaded.</summary>
public sealed record AttachedFile(string Name, long Length, string Hash);

/// <summary>All that was examined on one date.</summary>
/// <param name="Date">Of the inspection.</param>
/// <param name="Examinations">As they arrived.</param>
/// <param name="Defects">By status, how many were present or had just ceased to be. Rejected ones are left out.</param>
public sealed record AssetInspection(DateOnly Date, IReadOnlyList<AssetExamination> Examinations, IReadOnlyDictionary<string, int> Defects);

/// <summary>A scan, a set of photos, or findings by hand.</summary>
/// <param name="Id">By which it can be rejected.</param>
/// <param name="Method">"scan", "photos" or "hand".</param>
/// <param name="Defects">The ids of those that it found, in the order of its findings.</param>
public sealed record AssetExamination(string Id, string Method, IReadOnlyList<string> Defects)
{
    public string? Inspector { get; init; }

    public string? Kind { get; init; }

    public string? Note { get; init; }

    public IReadOnlyList<string> Files { get; init; } = [];

    public IReadOnlyList<AttachedFile> Documents { get; init; } = [];

    /// <summary>Of a scan, the root mean square of its distance from the model, in metres.</summary>
    public double? RegistrationError { get; init; }

    /// <summary>The share of the elements' surface that a scan saw closely enough.</summary>
    public double? Inspected { get; init; }

    public IReadOnlyList<string> Doubts { get; init; } = [];
}

/// <summary>Which defects to list: by default all, of the latest revision.</summary>
/// <param name="Inspection">As they stood at the inspection of this date.</param>
/// <param name="Element">Only those on the element with this id.</param>
/// <param name="Revision">Its number.</param>
public sealed record DefectQuery(DateOnly? Inspection = null, string? Element = null, int? Revision = null);

/// <summary>How many defects are present, how many of those nobody has confirmed, and the date of the last inspection.</summary>
public sealed record DamageSummary(int Present, int Open, DateOnly Inspected);
