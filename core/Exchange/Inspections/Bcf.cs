using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Inspections;

/// <summary>
/// The defects as topics of the BIM Collaboration Format 2.1, which most tools read. A topic keeps its Guid from export to export, so
/// a tool updates it, and closes it when its defect is gone.
/// </summary>
internal sealed class Bcf(DamageView view, StepModel model, HashSet<string> documents)
{
    private const string Author = "InfraTwin";
    private const int Width = 640, Height = 480, FieldOfView = 60;

    private readonly Affine _fromMap = new ModelSpace(model).ToMap.Inverse();
    private readonly HashSet<string?> _globalIds = [.. model.All("IfcProduct").Select(product => product.Text("GlobalId"))];

    public static void Write(Stream stream, DamageView view, Holdings held)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        zip.Add("bcf.version", new XElement("Version", new XAttribute("VersionId", "2.1"), new XElement("DetailedVersion", "2.1")).Save);
        var bcf = new Bcf(view, StepModel.Read(held.Model), zip.Add(view.Damage.Defects.SelectMany(defect => defect.Attachments()), held));
        var pictures = new DamagePictures(view);
        foreach (var defect in view.Damage.Defects)
        {
            var (folder, shot) = (bcf.GuidOf(defect.Id), pictures.ShotOf(defect));
            zip.Add($"{folder}/markup.bcf", bcf.Markup(defect).Save);
            zip.Add($"{folder}/viewpoint.bcfv", bcf.Viewpoint(defect, shot).Save);
            zip.Add($"{folder}/snapshot.png", entry => entry.Write(pictures.CloseUp(defect, shot, Width, Height).Png));
        }
    }

    /// <summary>Null if there is no text. XML cannot hold most control characters.</summary>
    private static XElement? Text(string name, string? text) => string.IsNullOrEmpty(text)
        ? null
        : new(name, string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value))));

    private static XElement Date(string name, DateOnly date) => new(name, $"{date:O}T00:00:00Z");

    private static XElement Vector(string name, Vec3 vector) => new(
        name,
        new XElement("X", Math.Round(vector.X, 6)),
        new XElement("Y", Math.Round(vector.Y, 6)),
        new XElement("Z", Math.Round(vector.Z, 6)));

    private Guid GuidOf(string key) => new(Convert.FromHexString(Hashes.OfText($"{view.Revision.Asset}\nbcf/{key}")));

    private XAttribute Guid(string key) => new("Guid", GuidOf(key));

    private string Inspector(DateOnly date) =>
        view.Damage.Examinations.Where(each => each.Date == date).Select(each => each.Inspector).Listed() ?? Author;

    private XElement Markup(Defect defect)
    {
        var (last, project) = (defect.History[^1], model.All("IfcProject").Select(each => each.Text("GlobalId")).FirstOrDefault());
        var topic = new XElement(
            "Topic",
            Guid(defect.Id),
            new XAttribute("TopicType", "Issue"),
            new XAttribute("TopicStatus", defect.IsPresent() ? "Open" : "Closed"),
            Text("Title", $"{defect.Title()} on {view.Host(defect).Name}"),
            new[]
            {
                DefectWording.Words(defect.Type),
                DefectWording.Words(last.Status),
                Wording.Word(defect.Verdict),
                view.Group(defect)?.Name,
            }.Select(label => Text("Labels", label)),
            Date("CreationDate", defect.History[0].Date),
            Text("CreationAuthor", Inspector(defect.History[0].Date)),
            Date("ModifiedDate", last.Date),
            Text("ModifiedAuthor", Inspector(last.Date)),
            Text("Description", string.Join('\n', view.Facts(defect).Select(fact => $"{fact.Name}: {fact.Value}"))),
            defect.Attachments()
                .Where(each => documents.Contains(each.Location()))
                .Select(each => new XElement(
                    "DocumentReference",
                    Text("ReferencedDocument", $"../{each.Location()}"),
                    Text("Description", each.Name))),
            defect.Causes.Select(cause => new XElement("RelatedTopic", Guid(cause))));
        return new(
            "Markup",
            new XElement(
                "Header",
                new XElement("File", project is null ? null : new XAttribute("IfcProject", project), Text("Filename", "model.ifc"))),
            topic,
            defect.History.Select(state => new XElement(
                "Comment",
                Guid($"{defect.Id}/{state.Date:O}"),
                Date("Date", state.Date),
                Text("Author", Inspector(state.Date)),
                Text("Comment", state.Summary()))),
            new XElement("Viewpoints", Guid($"{defect.Id}/view"), Text("Viewpoint", "viewpoint.bcfv"), Text("Snapshot", "snapshot.png")));
    }

    /// <summary>In metres on the axes of model.ifc. It selects the defect's element too, since many viewers do not show voids.</summary>
    private XElement Viewpoint(Defect defect, Shot shot)
    {
        var (camera, distance) = (shot.Camera(Width, Height), shot.Radius / Math.Tan(double.DegreesToRadians(FieldOfView / 2.0)));
        string[] ids = [Ifc.GlobalIds.Of(view.Revision.Asset, defect.Id), view.Host(defect).GlobalId];
        var selected = ids.Where(_globalIds.Contains).Select(id => new XElement("Component", new XAttribute("IfcGuid", id))).ToList();
        return new(
            "VisualizationInfo",
            Guid($"{defect.Id}/view"),
            new XElement(
                "Components",
                selected is [] ? null : new XElement("Selection", selected),
                new XElement("Visibility", new XAttribute("DefaultVisibility", true))),
            new XElement(
                "PerspectiveCamera",
                Vector("CameraViewPoint", _fromMap.Point(shot.Target - shot.Ahead * distance)),
                Vector("CameraDirection", _fromMap.Direction(shot.Ahead).Unit),
                Vector("CameraUpVector", _fromMap.Direction(camera.Down * -1).Unit),
                new XElement("FieldOfView", FieldOfView)));
    }
}
