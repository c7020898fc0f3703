using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using InfraTwin.Exchange.Reports.Pictures;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>
/// Writes HTML from interpolated strings. The literal parts are markup and every hole is escaped, so users' text stays text.
/// </summary>
internal sealed class Page(Stream stream) : IDisposable
{
    private readonly StreamWriter _text = new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);

    public void Write(Markup markup) => _text.Write(markup.ToString());

    public void Begin(string title)
    {
        Write($"""
            <!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{title}</title><style>
            """);
        _text.Write(Resources.Text("report.css"));
        Write($"</style></head><body>\n");
    }

    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, string style = "plain")
    {
        Write($"""<table class="{style}"><tr>""");
        foreach (var heading in headings)
        {
            Write($"<th>{heading}</th>");
        }

        foreach (var row in rows)
        {
            Write($"</tr>\n<tr>");
            foreach (var cell in row)
            {
                Write($"<td>{cell}</td>");
            }
        }

        Write($"</tr></table>\n");
    }

    /// <summary>Those without a value are left out.</summary>
    public void Figures(IEnumerable<(string Name, string? Value)> figures)
    {
        Write($"""<dl class="figures">""");
        figures.Where(each => each.Value is not null)
            .ToList()
            .ForEach(each => Write($"<div><dt>{each.Name}</dt><dd>{each.Value!}</dd></div>"));
        Write($"</dl>");
    }

    /// <summary>Opens an SVG with a picture as its ground, which the caller draws on and closes.</summary>
    public void Picture(string title, Camera camera, byte[] png) => Write(
        $"""
        <svg viewBox="0 0 {camera.Width} {camera.Height}" role="img" aria-label="{title}"><image width="{camera.Width}"
        height="{camera.Height}" href="data:image/png;base64,{Convert.ToBase64String(png)}"/>
        """);

    /// <summary>A round length of which at most that many would fill the picture's width.</summary>
    public void ScaleBar(Camera camera, int most)
    {
        var (metres, foot) = (StationChart.Step(camera.Width / camera.Scale, most), new Vec2(2, camera.Height - 8));
        var end = foot + new Vec2(metres * camera.Scale, 0);
        Line("scale", [foot, end]);
        Label(end + new Vec2(6, 4), $"{metres:0.###} m", "start");
    }

    public void Key(params IEnumerable<(string Style, string Label)> entries)
    {
        Write($"""<div class="key">""");
        foreach (var entry in entries)
        {
            Write($"""<span><i class="{entry.Style}"></i>{entry.Label}</span>""");
        }

        Write($"</div>\n");
    }

    /// <summary>An SVG line through pixel positions, without the points that would not show.</summary>
    public void Line(string style, IEnumerable<Vec2> pixels)
    {
        if (pixels.Select(pixel => pixel.WithZ(0)).ToList() is [_, _, ..] points)
        {
            var shown = Polyline.Simplified(points, 0.15).Select(p => $"{p.X:F1},{p.Y:F1}");
            Write($"""<polyline class="{style}" points="{string.Join(' ', shown)}"/>""");
        }
    }

    public void Label(Vec2 pixel, string text, string anchor = "middle") =>
        Write($"""<text x="{pixel.X:F0}" y="{pixel.Y:F0}" text-anchor="{anchor}">{text}</text>""");

    public void Dispose()
    {
        Write($"</body></html>\n");
        _text.Dispose();
    }
}

[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + 8 * formattedCount);

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(object value, string? format = null) =>
        _text.Append(WebUtility.HtmlEncode(value is IFormattable number ? number.ToString(format, null) : value.ToString()));

    public override string ToString() => _text.ToString();
}
