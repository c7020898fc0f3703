using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Import;

/// <summary>What a model of ours says of the scan that it was made from, and that its solids cannot tell.</summary>
internal static class StatedSurvey
{
    public static Fit? Fit(ModelFile file, StepInstance element) =>
        (Number(element, "Survey", "FitError"), Number(element, "Survey", "ShareSeen")) is ({ } error and >= 0, { } seen and >= 0 and <= 1)
            ? new(error * file.Space.Unit, seen)
            : null;

    /// <summary>Each midway between the elements of its two supports.</summary>
    public static List<StatedClearance> Clearances(ModelFile file, IEnumerable<Element> elements)
    {
        var supports = elements.ToLookup(
            element => Number(file.Elements[element.Authored!.GlobalId], "Element", "Support"),
            element => element.Mesh.Bounds().Centre);
        Vec2 Centre(double support) => Box.Around(supports[support]).Centre.Plan;
        return
        [
            .. from span in file.Model.All("IfcSpatialStructureElement")
            let number = Number(span, "Span", "Number")
            let height = Number(span, "Span", "Clearance")
            where number is not null && height >= 0 && supports.Contains(number) && supports.Contains(number + 1)
            select new StatedClearance((Centre(number.Value) + Centre(number.Value + 1)) / 2, height.Value * file.Space.Unit),
        ];
    }

    private static double? Number(StepInstance owner, string set, string name) => ModelAdditions.Sets(owner, $"InfraTwin_{set}")
        .SelectMany(Relations.Members)
        .FirstOrDefault(property => property.Text("Name") == name)?.Number("NominalValue");
}
