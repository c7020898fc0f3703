using InfraTwin.Assets;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>A stretch of carriageway with its pavement and the markings on it.</summary>
internal sealed record RoadSegment(string Key, Interval Stations, Product Pavement, List<Product> Markings)
{
    /// <summary>Metres. Short enough to select, to load on its own, and to have one number of lanes nearly always.</summary>
    public const double Length = 200;

    private static readonly Finish Asphalt = new("Pavement", 0.27, 0.28, 0.3);

    public static IEnumerable<RoadSegment> Of(AssetModel model)
    {
        var (surface, count) = (model.Road.Surface, Math.Max(1, (int)Math.Round(model.Axis.Alignment.Length / Length)));
        int SegmentAt(double station) => Math.Clamp((int)(station / Length), 0, count - 1);
        var markings = model.Road.Markings.SelectMany(marking => MarkingPart.Of(marking, SegmentAt)).ToLookup(part => part.Segment);
        foreach (var group in Enumerable.Range(0, surface.Count).GroupBy(i => SegmentAt(surface[i].Station)))
        {
            // Each segment reaches to the first section of the next.
            var sections = group.Append(group.Last() + 1).Where(i => i < surface.Count).Select(i => surface[i]).ToList();
            var (key, stations) = ($"segment-{group.Key + 1}", new Interval(sections[0].Station, sections[^1].Station));
            var pavement = PavementOf($"{key}/pavement", $"Pavement {Wording.Stations(model.Chainage.At(stations))}", sections);
            yield return new(key, stations, pavement, [.. markings[group.Key].Select(part => part.ToProduct(model.Chainage))]);
        }
    }

    /// <summary>A scanner sees the surface but not the thickness, so the pavement is a sheet.</summary>
    private static Product PavementOf(string key, string name, List<CrossSection> sections)
    {
        var sheet = new Sheet(sections.ConvertAll(section => section.Points), Asphalt);
        var (area, length) = (sheet.Area(), sections[^1].Station - sections[0].Station);
        return new(key, "IfcPavement", "NOTDEFINED", name, sections[0].Station)
        {
            Bodies = [sheet],
            Sets =
            [
                new(
                    "Pset_PavementCommon",
                    PropertySet.Existing,
                    ("NominalLength", Measure.NonNegativeLength(length)),
                    ("NominalWidth", Measure.NonNegativeLength(area / length))),
                new("Qto_PavementBaseQuantities", ("Length", length), ("Width", area / length), ("GrossArea", area)),
            ],
        };
    }
}
