using System.Collections.Concurrent;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Step;

/// <summary>A breach of ISO 10303-21 that the reader has worked round.</summary>
internal sealed record StepFlaw(long? Id, string Reason, bool LosesData);

/// <summary>An IFC file in memory. It holds what the author wrote, also where that breaks the schema.</summary>
internal sealed class StepModel
{
    private readonly Dictionary<long, StepInstance> _byId;
    private readonly ILookup<StepEntity, StepInstance> _byEntity;
    private readonly ConcurrentDictionary<string, StepInstance[]> _all = [];

    public StepModel(
        StepSchema schema,
        Dictionary<string, object?[]> header,
        Dictionary<long, StepInstance> instances,
        List<StepFlaw> flaws)
    {
        (Schema, Header, _byId, Flaws) = (schema, header, instances, flaws);
        Instances = [.. instances.Values.OrderBy(instance => instance.Id)];
        foreach (var instance in Instances)
        {
            instance.Link(instances);
        }

        _byEntity = Instances.ToLookup(instance => instance.Entity);
    }

    /// <summary>The official schema nearest to <see cref="SchemaName"/>.</summary>
    public StepSchema Schema { get; }

    /// <summary>As the file states it.</summary>
    public string SchemaName => HeaderText("FILE_SCHEMA", 0).First();

    /// <summary>The values of FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA.</summary>
    public IReadOnlyDictionary<string, object?[]> Header { get; }

    /// <summary>In the order of their numbers.</summary>
    public IReadOnlyList<StepInstance> Instances { get; }

    public IReadOnlyList<StepFlaw> Flaws { get; }

    public StepInstance? this[long id] => _byId.GetValueOrDefault(id);

    /// <summary>Reads a STEP physical file, zipped or not.</summary>
    /// <exception cref="InputException">It is no IFC, is cut short, has broken syntax or exceeds a limit.</exception>
    public static StepModel Read(InputFile file) => new StepParser(new(file.Name, StepFile.Bytes(file))).Model();

    public IEnumerable<string> HeaderText(string entry, int index) =>
        StepInstance.ItemsOf(Header.GetValueOrDefault(entry)?.ElementAtOrDefault(index)).OfType<string>();

    /// <summary>The instances of an entity and its subtypes, in the order of their numbers. None if the schema lacks it.</summary>
    public IReadOnlyList<StepInstance> All(string entity) => _all.GetOrAdd(entity, _ => [.. All(kind => kind.IsA(entity))]);

    public IEnumerable<StepInstance> All(Func<StepEntity, bool> wanted) =>
        _byEntity.Where(group => wanted(group.Key)).SelectMany(group => group).OrderBy(instance => instance.Id);
}
