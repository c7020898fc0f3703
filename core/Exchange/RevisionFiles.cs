using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Exports;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Reports;
using InfraTwin.Exchange.Results;
using InfraTwin.Exchange.Solvers;

namespace InfraTwin.Exchange;

/// <summary>The files that users get for a revision.</summary>
internal static class RevisionFiles
{
    /// <summary>Those that are stored with it, the slowest first. They can be written at the same time.</summary>
    /// <param name="revision">The records.</param>
    /// <param name="backdrop">Of a corridor that has been surveyed.</param>
    /// <param name="source">If the asset is an imported model, which model.ifc then adds to.</param>
    /// <param name="scan">If result.json is to be in the coordinates of that examination's scan.</param>
    /// <param name="attachments">The content of a photo, for the report; null if it is not to be had.</param>
    public static IReadOnlyList<(string Name, Action<Stream> Write)> Of(
        Revision revision,
        IntensityBackdrop? backdrop,
        ModelSource? source = null,
        Examination? scan = null,
        Func<Attachment, byte[]?>? attachments = null) =>
    [
        ("report.html", stream => Presentation.Of(revision.Model).WriteReport(stream, revision, backdrop, attachments)),
        ("model.ifc", source is null
            ? stream => Presentation.Of(revision.Model).WriteIfc(stream, revision, IfcForm.Default)
            : stream => EnrichedModel.Write(stream, revision, source)),
        ("result.json", stream => ResultJson.Write(stream, revision, scan)),
    ];

    /// <summary>Those that are written from its records when they are asked for, each under the word for its format.</summary>
    public static IReadOnlyList<(string Format, string Name, Action<Stream> Write)> Exports(Revision revision, SolverOptions? solver = null)
    {
        var model = revision.Model;
        Action<Stream> Ifc(IfcForm form) => stream => Presentation.Of(model).WriteIfc(stream, revision, form);
        static (string, string, Action<Stream>) Table(string name, Action<Stream> write) => ("csv", $"{name}.csv", write);
        return
        [
            ("alignment", "model-alignment.ifc", Ifc(IfcForm.Alignment)),
            ("ifc4", "model-ifc4.ifc", Ifc(IfcForm.Ifc4)),
            .. IfInspected(revision, ("contexts", "model-contexts.ifc", Ifc(IfcForm.Contexts))),
            ("landxml", "alignment.xml", stream => LandXmlWriter.Write(stream, revision)),
            ("geojson", "model.geojson", stream => Geographic.WriteGeoJson(stream, revision)),
            ("kml", "model.kml", stream => Geographic.WriteKml(stream, revision)),
            ("gltf", "model.glb", stream => Gltf.Write(stream, revision)),
            ("scene", "scene.glb", stream => Gltf.WriteStates(stream, revision)),
            ("dxf", "model.dxf", stream => Dxf.Write(stream, model)),
            ("tables", "centreline.csv", stream => Csv.WriteCentreline(stream, model)),
            ("tables", "offsets.csv", stream => Csv.WriteOffsets(stream, model)),
            .. SolverFiles.Of(revision, solver ?? SolverOptions.Default),
            .. model.Railway.Tracks.Take(1).Select(_ => Table("track-geometry", stream => Csv.WriteTrackGeometry(stream, model))),
            .. Layer.Of(revision).Select(layer => Table(layer.Name, stream => Csv.WriteInventory(stream, revision.Asset, layer))),
        ];
    }

    /// <summary>Further exports, which take more of the store than the records.</summary>
    public static IReadOnlyList<(string Format, string Name, Action<Stream> Write)> Archives(Revision revision, Holdings held) =>
    [
        ("ifczip", "model.ifczip", stream => IfcZip.Write(stream, new(revision), held)),
        .. IfInspected(revision, ("bcf", "defects.bcf", stream => Bcf.Write(stream, new(revision), held))),
    ];

    /// <summary>The names of those, for one who has only the records.</summary>
    public static IEnumerable<(string Format, string Name)> Archives(Revision revision) =>
        Archives(revision, new(new("", () => Stream.Null), _ => null)).Select(archive => (archive.Format, archive.Name));

    private static (string, string, Action<Stream>)[] IfInspected(Revision revision, (string, string, Action<Stream>) export) =>
        revision.Model.Damage.Examinations is [] ? [] : [export];
}
