using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Inspections;

/// <summary>
/// Adds inspections and their defects to a model, after Isailović (2020) and Artus (2024). Where their mappings break the schema's
/// rules, findings are groups and not assemblies, and a cause is an assignment.
/// </summary>
/// <param name="ifc">The file, whose elements have been written.</param>
/// <param name="view">The records.</param>
/// <param name="hasViews">See <see cref="IfcForm.Contexts"/>.</param>
internal sealed class IfcDamage(IfcAdditions ifc, DamageView view, bool hasViews = false)
{
    private readonly Damage _damage = view.Damage;
    private readonly DamageSets _sets = new(view);
    private readonly Dictionary<string, IfcObject> _defects = [], _actors = [];
    private readonly List<(Attachment Document, IfcObject Owner)> _documents = [];

    private bool IsOld => ifc.Schema == StepSchema.Ifc2X3;

    /// <summary>With views, a product's body at each inspection. One that has lost nothing has only its intact body.</summary>
    public IEnumerable<StepRef> Damaged(Product product, IfcFrame frame) =>
        from inspection in hasViews ? _damage.Inspections() : []
        let mesh = view.Damaged(product, inspection.Key)
        where mesh is not null
        select ifc.Body(frame.Axes(), [mesh], product.Bodies[0].Finish, $"damaged {inspection.Key:O}");

    public void Write()
    {
        if (_damage.Examinations is [])
        {
            return;
        }

        // A view of an earlier inspection shows what has been repaired since.
        var shown = _damage.Defects.Where(defect => hasViews ? defect.Verdict != Verdict.Rejected : defect.IsPresent()).ToList();
        var features = new IfcDefects(ifc, view, hasViews);
        foreach (var defect in shown)
        {
            var written = _defects[defect.Id] = features.Write(defect);
            ifc.Describe(written, _sets.Of(defect));
            _documents.AddRange(defect.Attachments().Select(document => (document, written)));
        }

        Causes(shown);
        Codes(shown);
        Conditions();
        List<IfcObject> declared = [.. Types(shown), .. _damage.Groups.SelectMany(Group), .. _damage.Inspections().Select(Task)];
        ifc.Describe(declared[^1], DossierSet.Of(Dossier.Of(view, ifc.World.FromMap)));
        Documents();
        if (ifc.Project is { } project && !IsOld)
        {
            ifc.Relate("IfcRelDeclares", project, [.. declared, .. _actors.Values]);
        }
    }

    private IEnumerable<IfcObject> Written(IEnumerable<string> ids) => ids.Select(_defects.GetValueOrDefault).OfType<IfcObject>();

    private void Causes(List<Defect> defects)
    {
        var effects = defects.SelectMany(defect => defect.Causes, (defect, cause) => (cause, defect.Id))
            .Where(each => each.cause != each.Id);
        foreach (var ofOne in effects.GroupBy(each => each.cause, each => each.Id).Where(ofOne => _defects.ContainsKey(ofOne.Key)))
        {
            ifc.Relate("IfcRelAssignsToProduct", _defects[ofOne.Key] with { Key = $"{ofOne.Key}/effects" }, Written(ofOne), "Cause");
        }
    }

    private void Codes(List<Defect> defects)
    {
        foreach (var coded in defects.Where(defect => defect.Code is not null).GroupBy(defect => defect.Code, defect => defect.Id))
        {
            var code = ifc.Step.Add("IfcClassificationReference", null, IfcAdditions.Clipped(coded.Key));
            ifc.Relate("IfcRelAssociatesClassification", new($"code/{coded.Key}", code), Written(coded), "Damage catalogue");
        }
    }

    private void Conditions()
    {
        var scans = _damage.Examinations.SelectMany(each => each.Elements, (each, check) => (each.Date, Check: check))
            .GroupBy(scan => scan.Check.Element)
            .ToDictionary(all => all.Key, all => all.MaxBy(scan => (scan.Date, scan.Check.Inspected)));
        var condition = view.Revision.Model.Condition;
        if (condition is not null && ifc.Home is { } whole)
        {
            ifc.Describe(whole, RatingSets.Whole(condition));
        }

        var graded = condition?.Elements.Where(element => element.Grade is not null).Select(element => element.Id) ?? [];
        foreach (var id in scans.Keys.Union(_damage.Present().Select(defect => defect.Element)).Union(graded))
        {
            if (ifc.Find(view.Host(id))?.Object is { } element && element.Ref.Entity.IsA("IfcElement"))
            {
                ifc.Describe(element, _sets.Of(id, scans.TryGetValue(id, out var scan) ? scan : null));
            }
        }
    }

    /// <summary>No schema has a type entity for features, and a plain IfcTypeObject is deprecated.</summary>
    private IEnumerable<IfcObject> Types(List<Defect> defects)
    {
        foreach (var alike in defects.GroupBy(defect => defect.Type, defect => defect.Id))
        {
            var values = new Values { ["PredefinedType"] = "NOTDEFINED" };
            var type = ifc.Add("IfcBuildingElementProxyType", $"defect-type/{alike.Key}", Wording.Heading($"{alike.Key}"), values);
            ifc.Relate("IfcRelDefinesByType", type, Written(alike));
            yield return type;
        }
    }

    /// <summary>None if it would be empty, which IFC2X3 forbids.</summary>
    private IEnumerable<IfcObject> Group(DefectGroup group)
    {
        if (Written(group.Defects).Any())
        {
            var values = new Values { ["ObjectType"] = "DEFECT_GROUP", ["Description"] = group.Process };
            var written = ifc.Add("IfcGroup", $"defect-group/{group.Name}", group.Name, values);
            ifc.Relate("IfcRelAssignsToGroup", written, Written(group.Defects));
            ifc.Describe(written, DamageSets.Of(group));
            yield return written;
        }
    }

    private IfcObject Task(IGrouping<DateOnly, Examination> inspection)
    {
        var date = $"{inspection.Key:O}";
        var values = new Values
        {
            ["Description"] = inspection.Select(each => each.Note).Listed(),
            ["ObjectType"] = "INSPECTION",
            [IsOld ? "TaskId" : "Identification"] = date,
            ["Status"] = "COMPLETED",
            ["WorkMethod"] = inspection.Select(each => Wording.Word(each.Method)).Listed(),
            ["IsMilestone"] = false,
        };
        if (!IsOld)
        {
            values["PredefinedType"] = ifc.Schema == StepSchema.Ifc4X3 ? "INSPECTION" : "USERDEFINED";
            values["TaskTime"] = ifc.Step.Add("IfcTaskTime", new Values { ["ActualStart"] = $"{date}T00:00:00" });
        }

        var task = ifc.Add("IfcTask", $"inspection/{date}", $"Inspection of {date}", values);
        var seen = _damage.Defects.Where(defect => defect.History.Any(state => state.Date == inspection.Key && state.Sighting is not null));
        var checks = inspection.SelectMany(each => each.Elements).Where(check => check.Inspected > 0);
        ifc.Describe(task, DamageSets.Of(inspection));
        ifc.Relate("IfcRelAssignsToProcess", task, Written(seen.Select(defect => defect.Id)), "Findings");
        ifc.Relate(
            "IfcRelAssignsToProcess",
            task with { Key = $"{task.Key}/elements" },
            checks.Select(check => ifc.Find(view.Host(check.Element))?.Object).OfType<IfcObject>(),
            "Inspected");
        foreach (var name in inspection.Select(each => each.Inspector).OfType<string>().Distinct())
        {
            ifc.Relate("IfcRelAssignsToActor", Actor(name) with { Key = $"{task.Key}/{name}" }, [task], "Inspector");
        }

        _documents.AddRange(inspection.SelectMany(each => each.Documents, (_, document) => (document, task)));
        return task;
    }

    /// <summary>A name does not tell a person from a team, and an organisation needs nothing else.</summary>
    private IfcObject Actor(string name) => _actors[name] = _actors.GetValueOrDefault(name) ?? ifc.Add(
        "IfcActor",
        $"inspector/{name}",
        name,
        new() { ["TheActor"] = ifc.Step.Add("IfcOrganization", null, IfcAdditions.Clipped(name)) });

    private void Documents()
    {
        foreach (var owners in _documents.GroupBy(each => each.Document, each => each.Owner))
        {
            var (document, location) = (owners.Key, owners.Key.Location());
            var reference = ifc.Step.Add("IfcDocumentReference", location, document.Hash, IfcAdditions.Clipped(document.Name));
            ifc.Relate("IfcRelAssociatesDocument", new(location, reference), owners);
        }
    }
}
