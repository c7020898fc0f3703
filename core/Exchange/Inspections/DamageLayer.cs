using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Exports;

namespace InfraTwin.Exchange.Inspections;

/// <summary>The defects that are present, as an inventory and as points on a map.</summary>
internal static class DamageLayer
{
    /// <summary>None for an asset that has not been inspected.</summary>
    public static IEnumerable<Layer> Of(DamageView view) => view.Damage.Examinations is []
        ? []
        : [new("defects", [.. view.Damage.Present().Select(defect => Of(view, defect))])];

    private static Feature Of(DamageView view, Defect defect)
    {
        var (sighting, place) = (defect.Latest(), view.Place(defect));
        (string Name, object? Value)[] values =
        [
            ("type", Wording.Word(defect.Type)), ("element", view.Host(defect).Name), ("elementId", defect.Element),
            ("station", view.Revision.Model.Chainage.At(place.Station)), ("offset", place.Offset), ("located", sighting.Centre is not null),
            ("status", Wording.Word(defect.History[^1].Status)), ("verdict", Wording.Word(defect.Verdict)),
            ("firstSeen", $"{defect.History[0].Date:O}"), ("lastSeen", $"{defect.LastSeen():O}"),
            ("code", defect.Code), ("group", view.Group(defect)?.Name), ("causes", string.Join("; ", defect.Causes)),
            ("note", defect.Note), ("source", Wording.Word(sighting.Source)), ("confidence", sighting.Confidence),
            .. sighting.Measurements.Select(each => Column(each.Name, each.Value())),
            .. defect.Growth.Select(rate => Column(rate.Key, rate.Value, "_per_year")),
        ];
        return new(
            defect.Id,
            [view.Centre(defect)],
            [.. values.DistinctBy(each => each.Name).Select(each => (each.Name, each.Value ?? ""))]);
    }

    /// <summary>In the unit that its name ends in: four decimals of a metre would lose a crack's width.</summary>
    private static (string, object?) Column(string name, object value, string suffix = "")
    {
        var (factor, _, unit) = DefectWording.UnitOf(name);
        return (
            $"{(Measures.Known.ContainsKey(name) ? "" : "owner.")}{name}{(unit is "" ? "" : "_")}{unit}{suffix}",
            value is double number ? number * factor : value);
    }
}
