using InfraTwin.Assets;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>One line of a chart: X is the distance along the axis and Y the value.</summary>
internal sealed record Series(string Style, IReadOnlyList<Vec2> Points);

/// <summary>A diagram of values by station.</summary>
internal static class StationChart
{
    private const double Width = 1200, Height = 190, Left = 60, Right = 30, Top = 10, Bottom = 24;

    /// <param name="page">Where to draw.</param>
    /// <param name="title">With the unit.</param>
    /// <param name="chainage">Gives the stations to mark.</param>
    /// <param name="length">Of the corridor.</param>
    /// <param name="leastRange">Of the value axis, so that noise does not fill the chart.</param>
    /// <param name="series">The lines.</param>
    public static void Draw(
        Page page,
        string title,
        Chainage chainage,
        double length,
        double leastRange,
        params IReadOnlyList<Series> series)
    {
        var values = series.SelectMany(line => line.Points).Select(point => point.Y).DefaultIfEmpty().ToList();
        var range = new Interval(values.Min(), values.Max());
        range = range.Widened(Math.Max(range.Length * 0.05, (leastRange - range.Length) / 2));
        Vec2 Pixel(Vec2 point) =>
            new(Left + (Width - Left - Right) * point.X / length, Top + (Height - Top - Bottom) * (range.End - point.Y) / range.Length);

        page.Write($"""<h3>{title}</h3><svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{title}">""");
        foreach (var (distance, station) in Wording.Ticks(chainage, new(0, length), Step(length, 12)))
        {
            page.Line("grid", [Pixel(new(distance, range.Start)), Pixel(new(distance, range.End))]);
            page.Label(Pixel(new(distance, range.Start)) + new Vec2(0, 16), Wording.Station(station));
        }

        var step = Step(range.Length, 6);
        for (var value = Math.Ceiling(range.Start / step) * step; value <= range.End; value += step)
        {
            page.Line("grid", [Pixel(new(0, value)), Pixel(new(length, value))]);
            page.Label(Pixel(new(0, value)) + new Vec2(-6, 4), $"{Math.Round(value, 3) + 0.0:0.###}", "end");
        }

        foreach (var line in series)
        {
            page.Line(line.Style, line.Points.Select(Pixel));
        }

        page.Write($"</svg>\n");
    }

    /// <summary>The step that gives at most about so many round values: 1, 2 or 5 times a power of ten.</summary>
    public static double Step(double range, int most)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(range / most)));
        return power * (range / most / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }
}
