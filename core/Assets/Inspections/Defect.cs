namespace InfraTwin.Assets.Inspections;

/// <summary>What an asset's examinations and a person's corrections add up to. Each revision works it out anew.</summary>
/// <param name="Examinations">By date, then as they arrived.</param>
/// <param name="Defects">All that were ever sighted, also the repaired and the rejected.</param>
/// <param name="Groups">Of those.</param>
internal sealed record Damage(IReadOnlyList<Examination> Examinations, IReadOnlyList<Defect> Defects, IReadOnlyList<DefectGroup> Groups)
{
    public static Damage None { get; } = new([], [], []);

    /// <summary>Oldest first.</summary>
    public IEnumerable<IGrouping<DateOnly, Examination>> Inspections() => Examinations.GroupBy(examination => examination.Date);

    /// <summary>At the last inspection, whether or not that saw them.</summary>
    public IEnumerable<Defect> Present() => Defects.Where(defect => defect.IsPresent());

    /// <summary>The examinations', and those that a person has added. Each content comes once.</summary>
    public IEnumerable<Attachment> Attachments() => Examinations.SelectMany(examination => examination.Attachments())
        .Concat(Defects.SelectMany(defect => defect.History).SelectMany(state => state.Sighting?.Attachments ?? []))
        .DistinctBy(attachment => attachment.Hash);
}

/// <summary>How a defect stands at an inspection, against the last one that saw it.</summary>
internal enum DefectStatus
{
    New,
    Grown,
    Unchanged,

    /// <summary>A scan found its place sound, or a person says so.</summary>
    Repaired,

    /// <summary>It is taken to be there still.</summary>
    NotSeen,

    /// <summary>It has grown into another, which goes on for both.</summary>
    Merged,
}

internal enum Verdict
{
    Open,
    Confirmed,
    Rejected,
}

/// <summary>One damage through the inspections.</summary>
/// <param name="Id">Such as "defect-7"; it is never reused.</param>
/// <param name="Type">As a person has set it, or else as it was last sighted.</param>
/// <param name="Element">The id of what it is on, which the model may no longer have.</param>
/// <param name="History">One state for each inspection from the first that saw it, and for each date of a repair; oldest first.</param>
internal sealed record Defect(string Id, DefectType Type, string Element, IReadOnlyList<DefectState> History)
{
    public Verdict Verdict { get; init; }

    /// <summary>Its code in the owner's catalogue.</summary>
    public string? Code { get; init; }

    public string? Note { get; init; }

    /// <summary>The ids of the defects that caused it.</summary>
    public IReadOnlyList<string> Causes { get; init; } = [];

    /// <summary>By the name of a measurement, its change in a year.</summary>
    public IReadOnlyDictionary<string, double> Growth { get; init; } = new Dictionary<string, double>();

    /// <summary>With what earlier ones measured and it did not, back to when the defect was last new.</summary>
    public Sighting Latest() => SinceNew().Select(state => state.Sighting).OfType<Sighting>().Aggregate((earlier, later) => later with
    {
        Measurements = [.. later.Measurements.UnionBy(earlier.Measurements, measurement => measurement.Name)],
        Shape = later.Cutter is null && earlier.Cutter is not null ? earlier.Shape : later.Shape,
        Cutter = later.Cutter ?? earlier.Cutter,
    });

    /// <summary>Its states since it was last new.</summary>
    public IEnumerable<DefectState> SinceNew() =>
        History.Skip(History.Index().LastOrDefault(state => state.Item.Status == DefectStatus.New).Index);

    /// <summary>As it was last measured. A follow-up need not repeat every measurement.</summary>
    public Measurement? Measured(string name) => Latest().Measurements.FirstOrDefault(measurement => measurement.Name == name);

    public bool IsPresent() => Verdict != Verdict.Rejected && History[^1].Status is not (DefectStatus.Repaired or DefectStatus.Merged);

    public DateOnly LastSeen() => History.Last(state => state.Sighting is not null).Date;

    /// <summary>As it had last been seen by a date; null unless it was present then.</summary>
    public Sighting? AsAt(DateOnly date)
    {
        var then = this with { History = [.. History.Where(state => state.Date <= date)] };
        return then.History.Count > 0 && then.IsPresent() ? then.Latest() : null;
    }

    /// <summary>Those of all its sightings, with their textures; the newest first.</summary>
    public IEnumerable<Attachment> Attachments() => History.Reverse().Select(state => state.Sighting).OfType<Sighting>()
        .SelectMany(sighting => sighting.Attachments.Append(sighting.Texture?.Image).OfType<Attachment>())
        .DistinctBy(attachment => attachment.Hash);
}

/// <summary>Its sighting is null unless it was seen. It joins those of that date, with a person's edits.</summary>
internal sealed record DefectState(DateOnly Date, DefectStatus Status, Sighting? Sighting)
{
    /// <summary>The id of the defect that it has merged into.</summary>
    public string? Into { get; init; }
}

/// <summary>Defects, by their ids, of one deterioration process. They may lie on several elements.</summary>
internal sealed record DefectGroup(string Name, string? Process, IReadOnlyList<string> Defects)
{
    /// <summary>As the inspector rates it.</summary>
    public string? Condition { get; init; }
}
