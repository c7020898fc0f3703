using InfraTwin.Assets.Bridges;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>Gives out names such as "Girder 2.3": the type, the span or support, and the place in it. None is given twice.</summary>
internal sealed class Names(IEnumerable<string> authored)
{
    private readonly HashSet<string> _taken = [.. authored];

    /// <param name="type">Of the element.</param>
    /// <param name="group">The number of its span or support.</param>
    /// <param name="place">From 1.</param>
    /// <param name="count">Of that type in the group. One alone needs no place.</param>
    public string Next(ElementType type, int? group, int place, int count)
    {
        var word = type switch
        {
            ElementType.Other => "Element",
            ElementType.PierCap => "Pier cap",
            ElementType.WingWall => "Wing wall",
            _ => type.ToString(),
        };
        var name = $"{word} {string.Join('.', new[] { group, count > 1 ? place : null }.OfType<int>())}".TrimEnd();
        return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : $"{name} ({n})").First(_taken.Add);
    }
}
