using System.Collections.Concurrent;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Rules;

/// <param name="Kind">Single, Enumerated, Length and so on, as in the name of its entity; or Any where that is not known.</param>
/// <param name="Allowed">The types of its values, or the items of its enumeration.</param>
internal sealed record StandardMember(string Kind, string[] Allowed);

/// <param name="IsForOccurrences">Types may not have it.</param>
/// <param name="Hosts">Entities, each perhaps with a slash and a predefined type.</param>
/// <param name="Members">By name.</param>
internal sealed record StandardSet(bool IsForOccurrences, string[] Hosts, ILookup<string, StandardMember> Members);

/// <summary>
/// The property and quantity sets that a schema defines, from a table in Tables. A line has, between tabs, the name, what drives the
/// set, its hosts, and each member as Name|Kind|Allowed|Allowed.
/// </summary>
internal static class StandardSets
{
    private static readonly ConcurrentDictionary<StepSchema, Dictionary<string, Lazy<StandardSet>>> Tables = [];

    public static StandardSet? Find(StepSchema schema, string name) => Tables.GetOrAdd(schema, Read).GetValueOrDefault(name)?.Value;

    private static Dictionary<string, Lazy<StandardSet>> Read(StepSchema schema) =>
        Resources.Text($"{schema.Name}.sets.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .ToDictionary(line => line[..line.IndexOf('\t')], line => new Lazy<StandardSet>(() => Parse(line.Split('\t'))));

    private static StandardSet Parse(string[] cells) => new(
        cells[1] == "occurrence",
        cells[2].Split(' '),
        cells[3..].Select(cell => cell.Split('|')).ToLookup(parts => parts[0], parts => new StandardMember(parts[1], parts[2..])));
}
