using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Designs;
using InfraTwin.Exchange.Import.Shapes;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Import;

/// <summary>Makes the records of a bridge from a model's physical elements. They have neither ids nor types yet.</summary>
internal sealed class ModelReader(ModelFile file)
{
    /// <summary>Of all elements. Each costs about a hundred bytes in memory, and again in every file.</summary>
    public const int MostTriangles = 10_000_000;

    // The review list has the rest.
    private const int MostWarnings = 20;

    private readonly Evaluation _shapes = new(file.Space);

    /// <param name="alignment">The name of the one that has to be the axis.</param>
    /// <param name="crs">The user's word, over the file's.</param>
    /// <param name="cancellation">Is seen between elements.</param>
    public (AssetModel Model, List<string> Warnings) Read(
        string? alignment = null,
        string? crs = null,
        CancellationToken cancellation = default)
    {
        var (elements, faults, triangles) = (new List<Element>(), new List<(int? Element, string Reason)>(), 0L);
        foreach (var (globalId, product) in file.Elements.Where(pair => Bodies.Shape(pair.Value) is not null || !IsWhole(pair.Value)))
        {
            cancellation.ThrowIfCancellationRequested();
            var features = Bodies.Features(product).ToList();
            var (mesh, causes) = _shapes.Body(product, features);
            var outcome = mesh is null ? "is left out" : "is incomplete";
            faults.AddRange(causes.Select(cause => (mesh is null ? (int?)null : elements.Count, $"{Title(product)} {outcome}: {cause}.")));
            if ((triangles += mesh?.Corners.Length / 3 ?? 0) > MostTriangles)
            {
                throw new InputException(file.Name, $"its elements have over {MostTriangles:N0} triangles", "Export it in parts");
            }

            if (mesh is not null)
            {
                elements.Add(Element(globalId, product, mesh, isWhole: causes is [], isPlain: features is []));
            }
        }

        if (elements is [])
        {
            throw new InputException(
                file.Name,
                faults is [var first, ..] ? $"none of its elements can be evaluated; {first.Reason.TrimEnd('.')}" : "it holds no element",
                new IfcAlignmentReader(file.Model).Alignments.Any()
                    ? "Export it with their bodies, or give --kind road or rail to import its alignment"
                    : "Export it with the bodies of its elements");
        }

        var warnings = Notes(crs).ToList();
        var (axis, chainage, isInferred) = ModelAxis.Of(file, elements.ConvertAll(element => element.Mesh), alignment, warnings);
        var onSite = new Bridge(elements).OnSite(axis).ToHashSet();
        foreach (var (i, element) in elements.Index().ToList())
        {
            var away = (element.Mesh.Bounds().Centre - axis.PointAt(axis.Alignment.Length / 2)).Length;
            var title = Title(file.Elements[element.Authored!.GlobalId]);
            if (onSite.Contains(element))
            {
                elements[i] = element with { Station = ModelAxis.Extent(axis.Alignment, element.Mesh).Stations };
            }
            else
            {
                faults.Add((i, $"{title} lies {away / 1000:#,0.#} km from the others, so the views and the bounds leave it out."));
            }
        }

        warnings.AddRange(faults.Take(MostWarnings).Select(fault => fault.Reason));
        if (faults.Count > MostWarnings)
        {
            warnings.Add("The review list has more such faults.");
        }

        var review = faults.ConvertAll(fault =>
            new ReviewItem(fault.Element is { } i ? elements[i].Station : default, fault.Reason) { Finding = fault.Element });
        var bridge = new Bridge(elements)
        {
            Imported = new(file.Name, file.Model.SchemaName, isInferred, StatedSurvey.Clearances(file, elements)),
        };
        var model = new AssetModel(AssetKind.Bridge, SurveySystem.Given(crs) ?? file.Space.Crs, axis, review);
        return (model with { Bridge = bridge, Chainage = chainage }, warnings);
    }

    private static bool IsWhole(StepInstance product) => product.Parts().Any();

    private static string Title(StepInstance product) =>
        $"{product.Entity.Name} {(product.Text("Name") is { Length: > 0 } name ? $"'{name.ReplaceLineEndings(" ")}' " : "")}"
        + $"({product.Text("GlobalId")})";

    /// <summary>The first that it or its type has, also within a set of layers, profiles or constituents.</summary>
    private static string? Material(StepInstance product) => new[] { product, product.TypeObject() }.OfType<StepInstance>()
        .SelectMany(owner => owner.Via("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial"))
        .SelectMany(material => material.Reach(each => each.Referred()).Prepend(material))
        .Of("IfcMaterial")
        .FirstOrDefault()?.Text("Name");

    private IEnumerable<string> Notes(string? crs)
    {
        var unknown = file.Model.All(entity => !entity.IsKnown).Select(instance => instance.Entity.Name).Distinct()
            .Take(MostWarnings).ToList();
        var repeated = file.Elements.Keys.Count(id => id.Contains('#'));
        string?[] notes =
        [
            .. file.Flaws.Take(MostWarnings).Select(flaw => $"{(flaw.Id is { } id ? $"#{id}: " : "")}{flaw.Reason}"),
            unknown is [] ? null : $"{file.Model.Schema.Name} has no {string.Join(", ", unknown)}. These are kept, but not evaluated.",
            repeated == 0 ? null : $"The GlobalId of {Wording.Count(repeated, "element")} is missing or not unique.",
            Units.Size(file.Space.Units.For("IfcLengthMeasure")) > 0 ? null : "It states no unit of length; metres are assumed.",
            crs is not null || file.Space.Crs.Label() is not null ? null : "It names no known coordinate system. --crs names one.",
            file.HadAdditions ? "What an earlier export added to it is left out, and concluded anew." : null,
            file.DossierFault is { } fault ? $"Its defects are not restored, because its log of inspections {fault}." : null,
        ];
        return notes.OfType<string>().Select(note => $"{file.Name}: {note}");
    }

    private Element Element(string globalId, StepInstance product, TriangleMesh mesh, bool isWhole, bool isPlain)
    {
        var holder = product.PredefinedTypeHolder();
        var type = holder.Text("PredefinedType") is { } word and not ("USERDEFINED" or "NOTDEFINED")
            ? word
            : product.UserDefinedType() ?? holder.UserDefinedType();
        var (extrusion, profile) = isWhole && isPlain ? Prisms.Of(_shapes, product, file.Space.ToMap) : default;
        return new("", ElementType.Other, file.Space.ToMap.Mesh(mesh), default, Source.Design, isWhole ? 1 : 0.5)
        {
            Name = string.IsNullOrWhiteSpace(product.Text("Name")) ? null : product.Text("Name"),
            Authored = new(globalId, product.Entity.Name, type, Material(product)),
            Fit = StatedSurvey.Fit(file, product),
            Extrusion = extrusion,
            Profile = profile,
        };
    }
}
