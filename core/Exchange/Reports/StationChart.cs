using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>One line of a chart: X is the station and Y the value.</summary>
internal sealed record Series(string Style, IReadOnlyList<Vec2> Points);

/// <summary>A diagram of values by station.</summary>
internal static class StationChart
{
    private const double Width = 1200, Height = 190, Left = 60, Right = 30, Top = 10, Bottom = 24;

    /// <param name="page">Where to draw.</param>
    /// <param name="title">With the unit.</param>
    /// <param name="length">Of the corridor.</param>
    /// <param name="leastRange">Of the value axis, so that noise does not fill the chart.</param>
    /// <param name="series">The lines.</param>
    public static void Draw(Page page, string title, double length, double leastRange, params IReadOnlyList<Series> series)
    {
        var values = series.SelectMany(line => line.Points).Select(point => point.Y).DefaultIfEmpty().ToList();
        var range = new Interval(values.Min(), values.Max());
        range = range.Widened(Math.Max(range.Length * 0.05, (leastRange - range.Length) / 2));
        Vec2 Pixel(Vec2 point) =>
            new(Left + (Width - Left - Right) * point.X / length, Top + (Height - Top - Bottom) * (range.End - point.Y) / range.Length);

        page.Write($"""<h3>{title}</h3><svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{title}">""");
        foreach (var station in Ticks(new(0, length), 12))
        {
            page.Line("grid", [Pixel(new(station, range.Start)), Pixel(new(station, range.End))]);
            page.Label(Pixel(new(station, range.Start)) + new Vec2(0, 16), Wording.Station(station));
        }

        foreach (var value in Ticks(range, 6))
        {
            page.Line("grid", [Pixel(new(0, value)), Pixel(new(length, value))]);
            page.Label(Pixel(new(0, value)) + new Vec2(-6, 4), $"{value + 0.0:0.###}", "end");
        }

        foreach (var line in series)
        {
            page.Line(line.Style, line.Points.Select(Pixel));
        }

        page.Write($"</svg>\n");
    }

    /// <summary>At most about <paramref name="most"/> round values: multiples of 1, 2 or 5 times a power of ten.</summary>
    public static IEnumerable<double> Ticks(Interval range, int most)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(range.Length / most)));
        var step = power * (range.Length / most / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        for (var i = Math.Ceiling(range.Start / step); i * step <= range.End; i++)
        {
            yield return i * step;
        }
    }
}
