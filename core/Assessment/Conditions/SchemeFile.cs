using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Assets.Conditions;
using InfraTwin.Scans;

namespace InfraTwin.Assessment.Conditions;

/// <summary>A scheme as it is written: JSON with comments, of which any section may be left out.</summary>
internal sealed record SchemeFile(
    IReadOnlyList<Criterion>? Defects = null,
    ZoneTable? Zones = null,
    StateTable? States = null,
    IReadOnlyList<ElementKind>? Elements = null,
    IReadOnlyList<Importance>? Importance = null,
    IReadOnlyList<Scale>? Scales = null,
    SumTable? WeightedSum = null,
    IReadOnlyList<IntervalRule>? Intervals = null)
{
    /// <summary>In characters.</summary>
    public const int Longest = 65_536;

    private const int GradeCount = (int)Grade.Alarming, LongestName = 100, MostValues = 20;
    private const string Remedy = "'infratwin scheme' prints one that is right";

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        ReadCommentHandling = JsonCommentHandling.Skip,
        NumberHandling = JsonNumberHandling.Strict,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter() },
    };

    public static string BuiltInText { get; } =
        new StreamReader(typeof(Scheme).Assembly.GetManifestResourceStream("scheme.jsonc")!).ReadToEnd();

    /// <summary>The sections that the text lacks are the other scheme's.</summary>
    public static Scheme Read(string file, string text, Scheme? other)
    {
        var own = Parse(file, text);
        var scheme = new Scheme(
            Path.GetFileName(file),
            own.Defects ?? other!.Defects,
            own.Zones ?? other!.Zones,
            own.States ?? other!.States,
            own.Elements ?? other!.Elements,
            own.Importance ?? other!.Importance,
            own.Scales ?? other!.Scales,
            own.WeightedSum ?? other!.WeightedSum,
            own.Intervals ?? other!.Intervals);
        return Faults(scheme).FirstOrDefault() is { } fault ? throw new InputException(file, fault, Remedy) : scheme;
    }

    private static SchemeFile Parse(string file, string text)
    {
        try
        {
            return text.Length > Longest ? throw new InputException(file, $"it has more than {Longest:N0} characters", Remedy)
                : JsonSerializer.Deserialize<SchemeFile>(text, Options) is { } own && own != new SchemeFile() ? own
                : throw new InputException(file, "it has no section of a scheme", Remedy);
        }
        catch (JsonException fault)
        {
            var place = fault.Path is ['$', '.', .. var path] ? $" at {path}" : "";
            throw new InputException(
                $"{file}, line {fault.LineNumber + 1}", $"something is misspelt, missing or of the wrong kind{place}", Remedy);
        }
    }

    private static IEnumerable<string> Faults(Scheme scheme) =>
        Rows("defects", scheme.Defects, Fault)
            .Concat(Rows("zones", [scheme.Zones], Fault))
            .Concat(Rows("states", [scheme.States], Fault))
            .Concat(Rows("states.extents", scheme.States.Extents, Fault))
            .Concat(Rows("importance", scheme.Importance, Fault))
            .Concat(Rows("scales", scheme.Scales, Fault))
            .Concat(Rows("weightedSum.items", scheme.WeightedSum.Items, item => Fault(item, scheme.WeightedSum)))
            .Concat(Rows("weightedSum.classes", scheme.WeightedSum.Classes, each => Fault(each, scheme.WeightedSum)))
            .Concat(Rows("elements", scheme.Elements, kind => Fault(kind, scheme)))
            .Concat(Rows("intervals", scheme.Intervals, Fault));

    private static IEnumerable<string> Rows<T>(string section, IReadOnlyList<T> rows, Func<T, string?> fault) =>
        from row in rows.Index()
        let cause = row.Item is null ? "it is null" : fault(row.Item)
        where cause is not null
        select row.Item is ZoneTable or StateTable ? $"in {section}, {cause}" : $"in row {row.Index + 1} of {section}, {cause}";

    private static string? Fault(Criterion row)
    {
        try
        {
            return row.Clauses().Count == 0 && row.Types is null ? "it needs 'types' or 'if'" : Fault(row.State, row.Grade);
        }
        catch (FormatException fault)
        {
            return Names([row.If]) is null ? $"{fault.Message} (it says \"{row.If}\")" : fault.Message;
        }
    }

    private static string? Fault(int state, Grade grade) =>
        state is >= 1 and <= ElementCondition.StateCount && Enum.IsDefined(grade) ? null : "a state is 1 to 4 and a grade 1 to 5";

    private static string? Fault(ZoneTable zones) =>
        zones is not { Shear: >= 0 and <= 0.5, Bending: >= 0 and <= 0.5, Bearing: >= 0 and <= 10 }
            ? "'shear' and 'bending' are 0 to 0.5 of the span, and 'bearing' 0 to 10 m"
        : zones is not { States: >= 0 and <= 3, Grades: >= 0 and <= 4 } ? "'states' is 0 to 3 and 'grades' 0 to 4"
        : null;

    private static string? Fault(StateTable states) =>
        states.Weights.Count != ElementCondition.StateCount || !states.Weights.All(weight => weight is >= 0 and <= 1)
            ? "'weights' are four numbers from 0 to 1"
        : states.LeastInspected is < 0 or > 1 ? "'leastInspected' is from 0 to 1"
        : null;

    private static string? Fault(ExtentRule row) => row.Share is < 0 or > 1 ? "a share is from 0 to 1" : Fault(row.State, row.Grade);

    private static string? Fault(Importance row) =>
        row.Weight is <= 0 or > 1e6 || !Enum.IsDefined(row.Worst) ? "'weight' is above 0, and 'worst' 1 to 5" : Names(row.Elements ?? []);

    private static string? Fault(Scale scale) =>
        scale.Values.Length is < 2 or > MostValues || scale.Values.Distinct().Count() != scale.Grades.Length
            || scale.Values.Length != scale.Grades.Length || !scale.Grades.All(Enum.IsDefined)
            ? $"it needs 2 to {MostValues} different values, and a grade from 1 to 5 for each"
            : Names([scale.Name]);

    private static string? Fault(SumItem item, SumTable sum) =>
        item.Importance is < 0 or > 1e6 ? "'importance' is from 0 to 1,000,000"
        : item.Ratings is { } ratings && (ratings.Count != GradeCount || ratings.Any(each => each < 0)) ? "'ratings' are five, from 0"
        : sum.Items.Count(other => other?.Name == item.Name) > 1 ? "another item has its name"
        : Names([item.Name, item.Number]);

    private static string? Fault(MaintenanceClass row, SumTable sum) =>
        row.Limits?.Count != (ReferenceEquals(row, sum.Classes[^1]) ? null : sum.Numbers().Count)
        || row.Limits?.All(double.IsFinite) == false
            ? $"each class but the last has a limit for each of {string.Join(", ", sum.Numbers())}"
            : Names([row.Name]);

    private static string? Fault(ElementKind kind, Scheme scheme) =>
        Names([.. kind.Of, kind.Number, kind.Name]) ?? (
            kind.Unit is not ("m2" or "m" or "each") ? "'unit' is m2, m or each"
            : scheme.Elements.Any(other => other?.Number == kind.Number && other.Unit != kind.Unit) ? "its number has another unit too"
            : kind.Item is not null && !scheme.WeightedSum.Items.Any(item => item.Name == kind.Item && item.Ratings is not null)
                ? "its 'item' is none of the weighted sum's that have 'ratings'"
            : null);

    private static string? Fault(IntervalRule row) =>
        row.Months.Count != GradeCount || row.Months.Any(months => months is < 1 or > 600)
            ? "'months' are five numbers from 1 to 600"
            : Names([row.Inspection, .. row.MetBy ?? []]);

    private static string? Names(IEnumerable<string?> names) =>
        names.All(name => name is { Length: > 0 and <= LongestName } && !name.Any(c => char.IsControl(c) || c >= '\uFFFE'))
            ? null
            : $"a name is 1 to {LongestName} printable characters";
}
