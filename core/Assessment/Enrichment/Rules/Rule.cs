using InfraTwin.Assets.Bridges;

namespace InfraTwin.Assessment.Enrichment.Rules;

/// <summary>Whether it holds, for all parts at once, so that its cost grows only with its length however relations nest.</summary>
internal delegate bool[] Condition(Structure structure);

/// <summary>Each kind of rule has its turn, in the order of the records below.</summary>
internal abstract record Rule(string Name, Condition If)
{
    public List<Part> Matches(Structure structure)
    {
        var holds = If(structure);
        return structure.Parts.FindAll(part => holds[part.Index]);
    }
}

internal sealed record TypeRule(string Name, Condition If, ElementType Type, string? ObjectType) : Rule(Name, If);

internal sealed record ObjectTypeRule(string Name, Condition If, string ObjectType) : Rule(Name, If);

internal sealed record BridgeRule(string Name, Condition If, string Type) : Rule(Name, If);

/// <summary>Bearings stand in the gap between what meets the one condition and what meets the other.</summary>
internal sealed record BearingRule(string Name, Condition If, Condition On) : Rule(Name, If);

/// <summary>Also a cell of the tables. Unless it is about the whole bridge, its text follows the names of the parts.</summary>
internal sealed record FlagRule(string Name, Condition If, string Text, bool IsOfBridge = false) : Rule(Name, If);
