using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Assets.Corrections;

internal enum CorrectionType
{
    Edge,
    Delete,
    Retype,
    Station,
    Property,
    Design,
    Limits,
    Clearance,
    Rules,
    Confirm,
    Reject,
    Edit,
    Group,
    Scheme,
    Rate,
    Accept,
}

/// <summary>An engineer's own rules, of enrichment or of rating, and the name of their file.</summary>
internal sealed record OwnRules(string File, string Text);

/// <summary>What an owner says of an object, or with no object of the whole asset. It has one of the three kinds of value.</summary>
internal sealed record OwnerProperty(string? Object, string Name, string? Text = null, double? Number = null, bool? Truth = null)
{
    public object Value() => Text ?? Number ?? (object)(Truth == true);
}

/// <summary>A person's word on an asset. It is tied to the map rather than to stations, so that it holds for later surveys too.</summary>
/// <param name="Type">Says which of the other properties it has.</param>
/// <param name="Summary">What it does, for people.</param>
internal sealed record Correction(CorrectionType Type, string Summary)
{
    /// <summary>Metres. It is part of the stored format.</summary>
    public const double StationSpacing = 10;

    /// <summary>From 1 within the asset, and never reused.</summary>
    public int Number { get; init; }

    public required string Author { get; init; }

    public DateTimeOffset Made { get; init; }

    public string? Note { get; init; }

    /// <summary>A hash of what was asked for, by which a request that is sent again is known.</summary>
    public required string Request { get; init; }

    /// <summary>The id of what it is about.</summary>
    public string? Object { get; init; }

    /// <summary>
    /// That object's trace; the new edge; the ends of an accepted stretch; or the alignment from its start,
    /// <see cref="StationSpacing"/> apart.
    /// </summary>
    public Vec3[] Points { get; init; } = [];

    /// <summary>Of the edge, looking along its points.</summary>
    public Side? Side { get; init; }

    /// <summary>The name of the new type or shape.</summary>
    public string? As { get; init; }

    /// <summary>Of a sign, counted from 0 at the bottom.</summary>
    public int? Plate { get; init; }

    public double? Station { get; init; }

    public OwnerProperty? Property { get; init; }

    public Design? Design { get; init; }

    public TrackLimits? Limits { get; init; }

    /// <summary>See <see cref="Railway.ClearanceProfile"/>.</summary>
    public Vec2[]? Profile { get; init; }

    public OwnRules? Rules { get; init; }

    /// <summary>The id of the defect that it confirms, rejects or edits, or of the examination that it rejects.</summary>
    public string? Subject { get; init; }

    public DefectEdit? Edit { get; init; }

    public DefectGroup? Group { get; init; }

    public OwnRules? Scheme { get; init; }

    /// <summary>Its reason is the note.</summary>
    public RatingOverride? Override { get; init; }

    /// <summary>Why the stretch that it accepts was in doubt.</summary>
    public string? Reason { get; init; }

    /// <summary>Whether it takes the findings of the survey's tiles to apply it.</summary>
    public bool NeedsTiles() => Type is CorrectionType.Edge or CorrectionType.Clearance;

    /// <summary>Whether a request is among the corrections, and no later one has overruled it.</summary>
    public static bool IsInForce(IReadOnlyList<Correction> corrections, string request) =>
        corrections.LastOrDefault(correction => correction.Request == request) is { } same
        && !corrections.Any(later => later.Number > same.Number && later.Overrules(same));

    /// <summary>The number of the last correction that leaves this one without effect, until that is withdrawn.</summary>
    public int? OverruledBy(IReadOnlyList<Correction> corrections) =>
        corrections.LastOrDefault(later => later.Number > Number && later.Replaces(this))?.Number;

    /// <summary>What <see cref="Points"/> holds of an alignment.</summary>
    public static Vec3[] PointsOf(Alignment alignment) =>
        [.. Enumerable.Range(0, (int)(alignment.Length / StationSpacing) + 2).Select(i => alignment.PointAt(i * StationSpacing))];

    /// <summary>The distance along a later alignment at which the one in its points starts, and -1 if the two run opposite ways.</summary>
    public (double Distance, int Sense) StartOn(Alignment later)
    {
        var nearest = Points.Index().MinBy(point => (point.Item - later.PointAt(0)).Plan.Length).Index;
        var (distance, ahead) = (Math.Round(later.Locate(Points[nearest].Plan).Station, 3), Math.Max(nearest, 1));
        var sense = Vec2.FromAngle(later.DirectionAt(distance)).Dot((Points[ahead] - Points[ahead - 1]).Plan) < 0 ? -1 : 1;
        return (distance - sense * nearest * StationSpacing, sense);
    }

    /// <summary>Wholly: a design is still compared after a new start station, and a longer edge still holds at its ends.</summary>
    private bool Replaces(Correction earlier) => earlier.Type switch
    {
        CorrectionType.Retype or CorrectionType.Property =>
            Overrules(earlier) || (Type, Object) == (CorrectionType.Delete, earlier.Object),
        CorrectionType.Design => Type == CorrectionType.Design,
        CorrectionType.Edge => Overrules(earlier) && RunsBeside(earlier.Points[0]) && RunsBeside(earlier.Points[^1]),
        CorrectionType.Station or CorrectionType.Limits or CorrectionType.Clearance or CorrectionType.Rules => Overrules(earlier),
        CorrectionType.Scheme or CorrectionType.Rate => Overrules(earlier),
        _ => false,
    };

    /// <summary>Whether a point lies no more than half a metre beyond the ends of its line.</summary>
    private bool RunsBeside(Vec3 point)
    {
        var nearest = Points.Index().MinBy(each => (each.Item - point).Plan.Length).Index;
        var inner = nearest == 0 ? 1 : nearest == Points.Length - 1 ? nearest - 1 : -1;
        return inner < 0 || (point - Points[nearest]).Plan.Dot((Points[nearest] - Points[inner]).Plan.Unit) <= 0.5;
    }

    private bool Overrules(Correction earlier) => Type switch
    {
        CorrectionType.Station or CorrectionType.Design => earlier.Type is CorrectionType.Station or CorrectionType.Design,
        CorrectionType.Edit => (Type, Subject) == (earlier.Type, earlier.Subject) && Edit!.Overlaps(earlier.Edit!),
        CorrectionType.Confirm or CorrectionType.Reject => earlier.Subject == Subject && earlier.Type != CorrectionType.Edit,
        CorrectionType.Accept => Request == earlier.Request,
        CorrectionType.Group => Group!.Name == earlier.Group?.Name,
        CorrectionType.Rate => (Type, Override!.Id, Override.Name) == (earlier.Type, earlier.Override?.Id, earlier.Override?.Name),
        CorrectionType.Edge => HasTargetOf(earlier) && Box.Around(Points).OverlapsInPlan(Box.Around(earlier.Points), 0),
        _ => HasTargetOf(earlier),
    };

    private bool HasTargetOf(Correction other) =>
        (Type, Object, Plate, Side, Property?.Name) == (other.Type, other.Object, other.Plate, other.Side, other.Property?.Name);
}
