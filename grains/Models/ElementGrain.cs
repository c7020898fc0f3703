using System.Runtime.InteropServices;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Models;

/// <summary>One element of a structure through the revisions of its asset. Keyed by <see cref="ElementGrain.Key"/>.</summary>
[Alias("element")]
internal interface IElementGrain : IGrainWithStringKey
{
    /// <summary>Oldest first, with an entry for each revision that changed it; none if the asset never had it.</summary>
    [Alias("history")]
    Task<ElementEntry[]> History();
}

/// <summary>An element from a revision on: a truss's member or an <see cref="ElementDigest"/>, as text; null once it is gone.</summary>
[GenerateSerializer, Immutable, Alias("element-entry")]
internal sealed record ElementEntry([property: Id(0)] int Revision, [property: Id(1)] DateOnly Date, [property: Id(2)] string? Record)
{
    /// <summary>Null if it has none.</summary>
    [Id(3)]
    public DefectEntry[]? Defects { get; init; }
}

/// <summary>The last state of a defect.</summary>
[GenerateSerializer, Immutable, Alias("defect-entry")]
internal sealed record DefectEntry(
    [property: Id(0)] string Id,
    [property: Id(1)] DefectType Type,
    [property: Id(2)] DefectStatus Status,
    [property: Id(3)] Verdict Verdict,
    [property: Id(4)] DateOnly Date);

[GenerateSerializer, Alias("element-state")]
internal sealed record ElementState
{
    [Id(0)]
    public ElementEntry[] Entries { get; init; } = [];

    /// <summary>The last revision that it has looked at.</summary>
    [Id(1)]
    public int Revision { get; init; }
}

/// <summary>
/// It catches up with the revisions when it is asked, so that a revision is still one write, and a restore needs nothing more.
/// </summary>
[GrainType("element")]
internal sealed class ElementGrain([PersistentState("state")] IPersistentState<ElementState> state, IBlobStore blobs, WorkPool pool)
    : Grain, IElementGrain, IElementInspections
{
    private readonly Jobs<Blob> _inspections = new();

    /// <summary>An id has no slash, though an asset's name may.</summary>
    public static string Key(string asset, string id) => $"{id}/{asset}";

    public Task<Outcome<Blob>> Inspect(ElementJob job) =>
        _inspections.Poll(job.Survey, async stop => new(await pool.Run(() => job.Run(blobs, stop), stop)));

    public Task Stop(string survey) => _inspections.Stop(survey);

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        _inspections.Drain(cancellationToken);

    public async Task<ElementEntry[]> History()
    {
        var (key, entries) = (this.GetPrimaryKeyString().Split('/', 2), state.State.Entries.ToList());
        var revisions = await GrainFactory.GetGrain<IModelGrain>(key[1]).Revisions();
        foreach (var revision in revisions.Where(revision => revision.Number > state.State.Revision))
        {
            var model = await Task.Run(() => blobs.Read(revision.Records, RevisionFile.ReadRevision).Model);
            var record = await Task.Run(() => RecordOf(model, key[0]));
            var (defects, last) = (DefectsOn(model, key[0]), entries.LastOrDefault());
            if (record != last?.Record || record is not null && !defects.SequenceEqual(last?.Defects ?? []))
            {
                entries.Add(new(revision.Number, revision.Date, record) { Defects = defects is [] ? null : defects });
            }
        }

        if (entries.Count > 0 && revisions[^1].Number > state.State.Revision)
        {
            await state.Store(new() { Entries = [.. entries], Revision = revisions[^1].Number });
        }

        return [.. entries];
    }

    private static DefectEntry[] DefectsOn(AssetModel model, string id) =>
    [
        .. model.Damage.Defects.Where(defect => defect.Element == id)
            .Select(defect => new DefectEntry(defect.Id, defect.Type, defect.History[^1].Status, defect.Verdict, defect.History[^1].Date)),
    ];

    private static string? RecordOf(AssetModel model, string id) =>
        model.Truss.Members.FirstOrDefault(member => member.Id == id) is { } member ? RevisionFile.ToText(member)
        : model.Bridge.Elements.FirstOrDefault(element => element.Id == id) is { } element ? RevisionFile.ToText(Digest(element))
        : null;

    private static ElementDigest Digest(Element element)
    {
        var ((vertices, corners), (min, max)) = (element.Mesh, element.Mesh.Bounds());
        var shape = Hashes.Of([.. MemoryMarshal.AsBytes(vertices.AsSpan()), .. MemoryMarshal.AsBytes(corners.AsSpan())]);
        return new(element with { Mesh = new([], []) }, min, max, Takeoff.Of(element).Volume, shape);
    }
}
