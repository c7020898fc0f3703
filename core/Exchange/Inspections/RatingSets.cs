using InfraTwin.Assets.Conditions;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Inspections;

/// <summary>The property set with the rating of a defect, of an element or of the whole.</summary>
internal sealed class RatingSets(AssetCondition? condition)
{
    private const string Name = "InfraTwin_Rating";

    private readonly Dictionary<string, RatedDefect> _defects = (condition?.Defects ?? []).ToDictionary(defect => defect.Id);
    private readonly Dictionary<string, RatedElement> _elements = (condition?.Elements ?? []).ToDictionary(element => element.Id);

    public static PropertySet Whole(AssetCondition condition) => Set(
        condition.Summary.Grade,
        condition.Summary.Basis,
        [
            ("Scheme", Measure.Label(condition.Scheme)),
            ("HealthIndex", Real(condition.Summary.HealthIndex)),
            .. from number in condition.WeightedSum?.Numbers ?? []
            where number.Class is not null
            from property in new (string, object?)[]
            {
                ($"Sum{number.Name}", Real(number.Value)), ($"Sum{number.Name}Maintenance", Measure.Label(number.Maintenance!)),
            }
            select property,
        ]);

    /// <summary>The grade of the defect or element with an id, if it has one.</summary>
    public string? Label(string id) =>
        (_defects.GetValueOrDefault(id)?.Grade ?? _elements.GetValueOrDefault(id)?.Grade) is { } grade ? Wording.Grade(grade) : null;

    /// <summary>Empty unless the defect or element with this id has a grade.</summary>
    public PropertySet Of(string id) =>
        _defects.GetValueOrDefault(id) is { } defect ? Of(defect)
        : _elements.GetValueOrDefault(id) is { Grade: not null } element ? Of(element)
        : new(Name);

    private static PropertySet Of(RatedDefect defect) => Set(
        defect.Grade,
        defect.Basis,
        [("State", Measure.Integer(defect.State)), ("Zone", defect.Zone is { } zone ? Measure.Label(Wording.Word(zone)) : null)]);

    private static PropertySet Of(RatedElement element) => Set(
        element.Grade,
        element.Basis,
        [
            ("HealthIndex", Real(element.HealthIndex)),
            ("ElementNumber", Measure.Label(element.Quantities.Element)),
            ("Unit", Measure.Label(element.Quantities.Unit)),
            ("Total", Real(element.Quantities.Total)),
            .. element.Quantities.States.Select((quantity, i) => ($"State{i + 1}", (object?)Real(quantity))),
        ]);

    private static PropertySet Set(Grade? grade, string basis, (string, object?)[] more) =>
        new(Name, [("Grade", grade is { } known ? Measure.Integer((int)known) : null), ("Basis", Measure.Text(basis)), .. more]);

    private static Typed? Real(double? number) => number is { } known ? new("IfcReal", known) : null;
}
