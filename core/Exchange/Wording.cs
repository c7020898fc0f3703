using InfraTwin.Geometry;

namespace InfraTwin.Exchange;

/// <summary>How values read in every file and on the command line.</summary>
internal static class Wording
{
    public static string Version { get; } = typeof(Wording).Assembly.GetName().Version!.ToString(3);

    /// <summary>Kilometres, a plus sign and metres: 1+234.5.</summary>
    public static string Station(double metres, int decimals = 0)
    {
        var rounded = Math.Round(Math.Max(0, metres), decimals);
        return $"{Math.Floor(rounded / 1000)}+{(rounded % 1000).ToString("000." + new string('0', decimals))}";
    }

    public static string Stations(Interval stations) => $"{Station(stations.Start)} to {Station(stations.End)}";

    public static string Word<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
