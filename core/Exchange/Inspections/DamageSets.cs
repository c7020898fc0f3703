using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Inspections;

/// <summary>The property sets of defects, of their groups, of inspections and of the elements that those saw.</summary>
internal sealed class DamageSets(DamageView view)
{
    private readonly RatingSets _ratings = new(view.Revision.Model.Condition);

    public static PropertySet Of(DefectGroup group) =>
        new("InfraTwin_DefectGroup", ("Process", Label(group.Process)), ("Condition", Label(group.Condition)));

    public static PropertySet Of(IGrouping<DateOnly, Examination> inspection) => new(
        "InfraTwin_Inspection",
        ("Date", Measure.Date(inspection.Key)),
        ("Inspector", Label(inspection.Select(each => each.Inspector).Listed())),
        ("Kind", Label(inspection.Select(each => each.Kind).Listed())),
        ("Methods", Label(inspection.Select(each => Wording.Word(each.Method)).Listed())),
        ("Files", Measure.Texts([.. inspection.SelectMany(each => each.Files)])),
        ("RegistrationError", Value(Measures.Depth, inspection.Max(each => each.Registration?.Error))),
        ("Doubts", Measure.Texts([.. inspection.SelectMany(each => each.Doubts)])));

    public IEnumerable<PropertySet> Of(Defect defect)
    {
        var (sighting, seen) = (defect.Latest(), defect.LastSeen());
        var severity = sighting.Measurements.FirstOrDefault(each => each.Name == "severity")?.Text;
        return
        [
            new(
                "InfraTwin_Defect",
                ("Id", Label(defect.Id)),
                ("Type", Label(Wording.Word(defect.Type))),
                ("Status", Label(Wording.Word(defect.History[^1].Status))),
                ("Verdict", Label(Wording.Word(defect.Verdict))),
                ("Source", Label(Wording.Word(sighting.Source))),
                ("Confidence", Measure.Share(sighting.Confidence)),
                ("Code", Label(defect.Code)),
                ("Causes", Measure.Texts(defect.Causes)),
                ("FirstSeen", Measure.Date(defect.History[0].Date)),
                ("LastSeen", Measure.Date(seen))),
            new("InfraTwin_Measurements", [.. sighting.Measurements.SelectMany(Properties)]),
            new("InfraTwin_GrowthPerYear", [.. defect.Growth.Select(rate => (Name(rate.Key), (object?)Value(rate.Key, rate.Value)))]),
            new("InfraTwin_History", [.. defect.History.Select(state => ($"{state.Date:O}", (object?)Measure.Text(state.Summary())))]),
            Condition(seen, severity ?? view.Group(defect)?.Condition ?? _ratings.Label(defect.Id), sighting.Summary()),
            _ratings.Of(defect.Id),
        ];
    }

    /// <summary>Its rating is the scheme's or, in records that have none, the inspectors' own.</summary>
    /// <param name="id">Of an element that a scan has checked, or that has defects or a grade.</param>
    /// <param name="scan">The last that checked it.</param>
    public IEnumerable<PropertySet> Of(string id, (DateOnly Date, ElementCheck Check)? scan)
    {
        var (defects, check) = (view.On(id).Select(each => each.Defect).ToList(), scan?.Check);
        var seen = defects.Select(defect => defect.LastSeen())
            .Concat(check?.Inspected > 0 ? [scan!.Value.Date] : [])
            .ToList();
        var description = $"{Wording.Count(defects.Count, "defect")} found"
            + (check is null ? "." : $"; {Math.Floor(check.Inspected * 100):F0} % of its surface was inspected by the last scan.");
        var rating = _ratings.Label(id) ?? defects.Select(defect => view.Group(defect)?.Condition).Listed();
        return
        [
            seen is [] ? new("") : Condition(seen.Max(), rating, description),
            _ratings.Of(id),
            new("InfraTwin_AsBuilt", check is null ? [] :
            [
                ("Date", Measure.Date(scan!.Value.Date)),
                ("ShareInspected", Measure.Share(check.Inspected)),
                ("Noise", Value(Measures.Depth, check.Noise)),
                ("Threshold", Value(Measures.Depth, check.Threshold)),
                .. check.Dimensions.SelectMany(size => new (string, object?)[]
                {
                    ($"Design{Wording.Heading(size.Name)}", Value(Measures.Length, size.Design)),
                    ($"AsBuilt{Wording.Heading(size.Name)}", Value(Measures.Length, size.AsBuilt)),
                }),
            ]),
        ];
    }

    private static PropertySet Condition(DateOnly date, string? rating, string description) => new(
        "Pset_Condition",
        ("AssessmentDate", Measure.Date(date)),
        ("AssessmentCondition", Label(rating)),
        ("AssessmentDescription", description is "" ? null : Measure.Text(description)));

    private static Typed? Label(string? text) => text is null ? null : Measure.Label(text);

    private static string Name(string measurement) =>
        Measures.Known.ContainsKey(measurement) ? char.ToUpperInvariant(measurement[0]) + measurement[1..] : measurement;

    private static (string, object?)[] Properties(Measurement measurement) =>
    [
        (Name(measurement.Name), Label(measurement.Text) ?? Value(measurement.Name, measurement.Number)
            ?? Measure.Boolean(measurement.Truth == true)),
        ($"{Name(measurement.Name)}Uncertainty", Value(measurement.Name, measurement.Uncertainty)),
    ];

    /// <summary>With the type of the named measurement.</summary>
    private static Typed? Value(string name, double? number) => number is null ? null : new(
        Measures.Known.GetValueOrDefault(name, Quantity.Text) switch
        {
            Quantity.Length => "IfcLengthMeasure",
            Quantity.Area => "IfcAreaMeasure",
            Quantity.Volume => "IfcVolumeMeasure",
            Quantity.Angle => "IfcPlaneAngleMeasure",
            Quantity.Share => "IfcRatioMeasure",
            _ => "IfcReal",
        },
        Math.Round(number.Value, 6));
}
