using System.Text.RegularExpressions;
using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>The header, and that nothing in a file is adrift.</summary>
internal static partial class FileRules
{
    /// <summary>The resources that belong to what they refer to, rather than the other way round.</summary>
    private static readonly string[] Attachments =
    [
        "IfcStyledItem", "IfcCoordinateOperation", "IfcWellKnownText", "IfcPresentationLayerAssignment", "IfcShapeAspect",
        "IfcGeometricRepresentationSubContext", "IfcMaterialProperties", "IfcProfileProperties", "IfcMaterialDefinitionRepresentation",
        "IfcIndexedColourMap", "IfcTextureCoordinate", "IfcResourceLevelRelationship",
    ];

    public static Rule[] All { get; } =
    [
        new("HEADER", Header),
        new("IFC101", model => model.SchemaName == model.Schema.Name ? [] :
        [
            new(null, $"The schema {Show(model.SchemaName)} is not IFC4X3_ADD2, IFC4 or IFC2X3. It was checked as {model.Schema.Name}."),
        ]),
        new("IFC106", Orphans, Severity.Warning),
    ];

    private static IEnumerable<Fault> Header(StepModel model)
    {
        var view = View().Match(string.Join(' ', model.HeaderText("FILE_DESCRIPTION", 0)));
        if (!view.Success)
        {
            yield return new(null, "FILE_DESCRIPTION names no model view, such as ViewDefinition [ReferenceView].");
        }
        else if (model.Schema == StepSchema.Ifc4X3
            && !view.Groups[1].Value.Split(',').Any(name => name.Trim() is "ReferenceView" or "Alignment-basedView"))
        {
            yield return new(null, $"The model view is {Show(view.Groups[1].Value)}, not ReferenceView or Alignment-basedView.");
        }

        var (time, system) = (model.HeaderText("FILE_NAME", 1).FirstOrDefault(), model.HeaderText("FILE_NAME", 5).FirstOrDefault());
        if (!DateTimeOffset.TryParseExact(time, "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", null, default, out _))
        {
            yield return new(null, $"The time stamp in FILE_NAME is {Show(time)}, and should be like 2026-05-12T14:30:00.");
        }

        if (!System().IsMatch(system ?? ""))
        {
            yield return new(null, $"The originating system in FILE_NAME is {Show(system)}, not 'Company - Application - Version'.");
        }
    }

    private static IEnumerable<Fault> Orphans(StepModel model)
    {
        var attachments = model.All(entity => Attachments.Any(entity.IsA)).ToHashSet();
        var (reached, open) = (model.All("IfcRoot").ToHashSet(), new Stack<StepInstance>(model.All("IfcRoot")));
        void Visit(object? value)
        {
            if (value is StepInstance instance && reached.Add(instance))
            {
                open.Push(instance);
            }
            else if (StepInstance.Bare(value) is object?[] items and not [double or long, ..])
            {
                Array.ForEach(items, Visit);
            }
        }

        while (open.TryPop(out var instance))
        {
            foreach (var value in instance.Values.Concat(instance.Users.Where(attachments.Contains)))
            {
                Visit(value);
            }
        }

        return model.Instances.Where(instance => instance.Entity.IsKnown && !reached.Contains(instance))
            .Select(orphan => new Fault(orphan, "Nothing with a GlobalId uses it, even indirectly."));
    }

    [GeneratedRegex(@"ViewDefinition\s*\[([^\[\]]+)\]")]
    private static partial Regex View();

    [GeneratedRegex(@"^[^-]+ - [^-]+ - \S")]
    private static partial Regex System();
}
