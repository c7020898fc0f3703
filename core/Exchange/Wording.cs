using InfraTwin.Assets;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange;

/// <summary>How values read in every file and on the command line.</summary>
internal static class Wording
{
    public static string Version { get; } = typeof(Wording).Assembly.GetName().Version!.ToString(3);

    /// <summary>Kilometres, a plus sign and metres: 1+234.5.</summary>
    public static string Station(double metres, int decimals = 0)
    {
        var rounded = Math.Round(Math.Abs(metres), decimals);
        var sign = metres < 0 && rounded > 0 ? "-" : "";
        return $"{sign}{Math.Floor(rounded / 1000)}+{(rounded % 1000).ToString("000." + new string('0', decimals))}";
    }

    public static string Stations(Interval stations) => $"{Station(stations.Start)} to {Station(stations.End)}";

    /// <summary>The round stations within a stretch, each with its distance along the axis.</summary>
    public static IEnumerable<(double Distance, double Station)> Ticks(Chainage chainage, Interval distances, double step) => distances
        .Steps(step / 2)
        .Select(distance => Math.Round(chainage.At(distance) / step) * step)
        .Distinct()
        .Select(station => (Distance: chainage.DistanceAt(station), station))
        .Where(tick => distances.Contains(tick.Distance));

    /// <summary>"mountingHeight" as "Mounting height".</summary>
    public static string Heading(string name) =>
        name.Contains('.')
            ? name[(name.IndexOf('.') + 1)..]
            : char.ToUpperInvariant(name[0])
                + string.Concat(name[1..].Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"));

    public static string Word<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    /// <summary>Such as "round: Diameter 1.200", in metres; empty if there is none.</summary>
    public static string Section(Assets.Bridges.Profile? profile) =>
        $"{profile?.Shape}: {string.Join(", ", profile?.Parameters.Select(size => $"{size.Key} {size.Value:F3}") ?? [])}".TrimEnd(':', ' ');

    /// <summary>Such as "3 defective".</summary>
    public static string Grade(Assets.Conditions.Grade? grade) => grade is { } known ? $"{(int)known} {Word(known)}" : "unknown";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Such as "a, b and 3 more".</summary>
    public static string Few(IReadOnlyList<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");

    public static string Correction(string summary, int? overruledBy) =>
        overruledBy is null ? summary : $"(overruled by {overruledBy}) {summary}";
}
