using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Simulation.Bridges;
using InfraTwin.Tests.Exchange;
using InfraTwin.Tests.Pipeline;

namespace InfraTwin.Tests.Support;

/// <summary>A revision with <see cref="DrawnDamage"/>, and the files that are written from it.</summary>
internal sealed record DrawnRevision(Revision Revision, ModelSource? Source = null)
{
    /// <summary>Stands wherever a user may write.</summary>
    public const string Awkward = "=Süd <b>'1'\"\\ \u0001😀";

    /// <summary>Of our own, with round piers.</summary>
    public static DrawnRevision Scanned { get; } = Of(new DrawnBridge(BridgeSpec.Showcase(1)).Whole().Inspected(Awkward));

    public static DrawnRevision Of(AssetModel model) => new(new Revision("B7", 1, new(2025, 1, 1), model, [], 0, []));

    /// <summary>An author's five blocks, in millimetres and turned on the map.</summary>
    public static DrawnRevision Imported(string schema)
    {
        var file = ImportTests.Bridge(schema).AsFile();
        var found = Identities.Imported(new ModelReader(new(file)).Read().Model, [], 0);
        var model = Enricher.Apply(found, []).Inspected(Awkward + new string('x', 300));
        return Of(model) with { Source = new(file, found.Bridge.Elements) };
    }

    public byte[] File(string name)
    {
        var (stream, held) = (
            new MemoryStream(),
            new Holdings(new("model.ifc", () => new MemoryStream(File("model.ifc"))), DrawnDamage.Content));
        RevisionFiles.Exports(Revision).Concat(RevisionFiles.Archives(Revision, held)).Concat(MeshFiles.Of(Revision))
            .Select(file => (file.Name, file.Write))
            .Concat(RevisionFiles.Of(Revision, null, Source, null, DrawnDamage.Content))
            .Single(file => file.Name == name).Write(stream);
        return stream.ToArray();
    }
}
