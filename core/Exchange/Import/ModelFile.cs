using System.Text.RegularExpressions;
using InfraTwin.Exchange.Designs;
using InfraTwin.Exchange.Import.Shapes;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Import;

/// <summary>An IFC file as its author left it: without what an earlier export of ours has added.</summary>
internal sealed partial class ModelFile
{
    private readonly (Dossier? Dossier, string? Fault) _log;

    public ModelFile(InputFile file)
    {
        var model = StepModel.Read(file);
        RefuseDraft(file, model);
        var added = ModelAdditions.In(model);
        (Name, Flaws, HadAdditions) = (Path.GetFileName(file.Name), model.Flaws, added.Count > 0);
        _log = added.FirstOrDefault(set => set.IsA("IfcPropertySet") && set.Text("Name") == DossierSet.Name) is { } log
            ? Log(log)
            : default;
        if (HadAdditions)
        {
            using var text = new MemoryStream();
            foreach (var shape in model.All("IfcProductRepresentation"))
            {
                shape.Drop("Representations", added);
            }

            new StepWriter(text, model, model.Instances.Where(instance => !added.Contains(instance))).Dispose();
            model = StepModel.Read(file with { Open = () => new MemoryStream(text.GetBuffer(), 0, (int)text.Length) });
        }

        var taken = new HashSet<string>();
        (Model, Space) = (model, new(model));
        Elements = Physical(model).ToDictionary(element =>
            element.Text("GlobalId") is { } id && !id.Contains('#') && taken.Add(id) ? id : $"{element.Text("GlobalId")}#{element.Id}");
    }

    public string Name { get; }

    public StepModel Model { get; }

    public ModelSpace Space { get; }

    public IReadOnlyList<StepFlaw> Flaws { get; }

    public bool HadAdditions { get; }

    /// <summary>The inspections that an export of ours has put into it, if they can be read.</summary>
    public Dossier? Dossier => _log.Dossier;

    /// <summary>Why they cannot.</summary>
    public string? DossierFault => _log.Fault;

    /// <summary>By GlobalId, in the file's order. One that is missing or not unique is followed by the instance's number.</summary>
    public IReadOnlyDictionary<string, StepInstance> Elements { get; }

    /// <summary>Whether files are taken for a model, not a design alignment: by the user's options, or else by their content.</summary>
    /// <param name="files">Of one import.</param>
    /// <param name="kind">"bridge" asks for a model, and any other for a design.</param>
    /// <param name="alignment">Without a kind, naming one asks for a design.</param>
    public static bool IsMeant(IReadOnlyList<InputFile> files, string? kind, string? alignment)
    {
        DesignFile.RefuseEmpty(files);
        if (kind != "bridge" && ((kind ?? alignment) is not null || files.Count > 1 || !DesignFile.IsStep(files[0])))
        {
            return false;
        }

        var model = StepModel.Read(files is [var only] ? only : throw new InputException("A model is one IFC file."));
        var isMeant = kind is not null || HasBodies(model);
        if (isMeant)
        {
            RefuseDraft(files[0], model);
        }

        return isMeant;
    }

    public static bool HasBodies(StepModel model) => Physical(model).Any(element => Bodies.Shape(element) is not null);

    private static (Dossier?, string?) Log(StepInstance set)
    {
        try
        {
            return (DossierSet.Read(set), null);
        }
        catch (InvalidDataException fault)
        {
            return (null, fault.Message);
        }
    }

    private static IEnumerable<StepInstance> Physical(StepModel model) => model.All(entity =>
        (entity.IsA("IfcElement") || entity.IsA("IfcProxy")) && !entity.IsA("IfcFeatureElement") && !entity.IsA("IfcVirtualElement"));

    /// <summary>Drafts give the same entities other attributes, so neither their geometry nor our additions could be trusted.</summary>
    private static void RefuseDraft(InputFile file, StepModel model)
    {
        if (!Released().IsMatch(model.SchemaName))
        {
            throw new InputException(
                file.Name,
                $"its schema is {model.SchemaName[..Math.Min(model.SchemaName.Length, 60)]}, a release candidate or a withdrawn release",
                "Export it as IFC4X3_ADD2, IFC4 or IFC2X3");
        }
    }

    [GeneratedRegex(@"^IFC(2X3|4|4X3)(_(ADD\d|TC\d|FINAL))*$", RegexOptions.IgnoreCase)]
    private static partial Regex Released();
}
