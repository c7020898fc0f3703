using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Superstructure;

/// <summary>
/// The generic girder section of SeeBridge (Sacks et al. 2018): a web between two flanges with sloping inner faces and chamfered edges.
/// Rectangles, tees and tapered stems are cases of it. Its fillets are taken as sharp.
/// </summary>
internal static class GirderSection
{
    // Places in the vector that is fitted. Middle and Bottom place it; the rest have the paper's labels.
    private const int Middle = 0, Bottom = 1, W = 2, Wbf = 3, Dbf = 4, Hbfs = 5, Cbf = 6, Wtf = 7, Dtf = 8, Htfs = 9, Ctf = 10;

    // Metres: by which a flange must stand out; beyond which a point is another's; and the worst misfit.
    private const double Distinct = 0.02, Limit = 0.03, Worst = 0.015;

    /// <summary>Null if it does not fit the points that hang from a deck within an envelope, of which one flank may be hidden.</summary>
    public static SectionPart? Fit(List<Vec2> section, SectionPart envelope, Vec2[] deck)
    {
        var top = deck.Cut(envelope.Offsets.Middle).Start;
        var points = section.FindAll(point => envelope.Offsets.Widened(0.1).Contains(point.X) && point.Y < deck.Cut(point.X).Start - Limit);
        if (points.Count < 12)
        {
            return null;
        }

        var samples = points.ConvertAll(point => new Sample(point.WithZ(0), default));
        double Misfit(double[] values) => new Walls(Outline(values, top)).Misfit(samples, Limit);
        var guess = Guess(points, top);
        var flanged = Descend(guess, [.. Enumerable.Range(0, guess.Length)], Misfit);
        var plain = Descend([guess[Middle], guess[Bottom], guess[Wbf], .. new double[8]], [Middle, Bottom, W], Misfit);

        // Flanges that leave no web only mimic girders whose widths differ from span to span.
        var v = Tidy(flanged);
        if (Misfit(plain) < Misfit(flanged) + 0.002 || v[Dbf] + v[Hbfs] + v[Dtf] + v[Htfs] >= top - v[Bottom])
        {
            var rectangle = Outline(plain, top);
            return Misfit(plain) < Worst ? new(ElementType.Girder, rectangle, Piece.Section("rectangle", rectangle)) : null;
        }

        (string, double)[] parameters =
        [
            ("H", top - v[Bottom]), (nameof(W), v[W]), (nameof(Wtf), v[Wtf]), (nameof(Dtf), v[Dtf]), (nameof(Htfs), v[Htfs]),
            (nameof(Ctf), v[Ctf]), (nameof(Wbf), v[Wbf]), (nameof(Dbf), v[Dbf]), (nameof(Hbfs), v[Hbfs]), (nameof(Cbf), v[Cbf]),
        ];
        return Misfit(v) < Worst ? new(ElementType.Girder, Outline(v, top), Piece.Section("girder", parameters)) : null;
    }

    /// <summary>A flange that does not stand out or has no depth is none, nor is a chamfer that a scan cannot show.</summary>
    private static double[] Tidy(double[] values)
    {
        var v = values.ToArray();
        foreach (var (width, depth, slope, chamfer) in new[] { (Wbf, Dbf, Hbfs, Cbf), (Wtf, Dtf, Htfs, Ctf) })
        {
            (v[depth], v[slope]) = (Math.Max(v[depth], 0), Math.Max(v[slope], 0));
            (v[width], v[depth], v[slope]) =
                v[width] > v[W] + Distinct && v[depth] + v[slope] > Distinct ? (v[width], v[depth], v[slope]) : (v[W], 0, 0);
            v[chamfer] = v[chamfer] < 0.015 ? 0 : Math.Min(v[chamfer], Math.Min(v[depth], (v[width] - v[W]) / 2));
        }

        return v;
    }

    private static Vec2[] Outline(double[] values, double top)
    {
        var v = Tidy(values);
        Vec2[] Flange(int width, int depth, int slope, int chamfer) =>
            [
                new(v[width] / 2 - v[chamfer], 0),
                new(v[width] / 2, v[chamfer]),
                new(v[width] / 2, v[depth]),
                new(v[W] / 2, v[depth] + v[slope]),
            ];
        Vec2[] half =
        [
            .. Flange(Wbf, Dbf, Hbfs, Cbf).Select(corner => corner with { Y = v[Bottom] + corner.Y }),
            .. Flange(Wtf, Dtf, Htfs, Ctf).Reverse().Select(corner => corner with { Y = top - corner.Y }),
        ];
        var ring = half.Concat(half.Reverse().Select(corner => corner with { X = -corner.X }));
        return [.. ring.Select(corner => corner + new Vec2(v[Middle], 0)).Distinct()];
    }

    private static double[] Guess(List<Vec2> points, double top)
    {
        var bottom = points.Min(point => point.Y);
        var middle = points.Where(point => point.Y < bottom + 0.1).Select(point => point.X).Extent(0).Middle;
        var rows = points.GroupBy(point => Math.Floor(point.Y / TypicalSection.Grain))
            .Select(row => (Height: row.Average(point => point.Y), Width: 2 * row.Max(point => Math.Abs(point.X - middle))))
            .ToList();
        var web = rows.Select(row => row.Width).Quantile(0.2);
        double[] Flange(Func<double, double> depth)
        {
            var inward = rows.OrderBy(row => depth(row.Height)).ToList();
            var width = inward.Take(5).Max(row => row.Width);
            var edge = depth(inward.TakeWhile((row, i) => i < 2 || row.Width > width - 2 * Distinct).Last().Height);
            return [width, edge, depth(inward.First(row => row.Width <= web + Distinct).Height) - edge, 0];
        }

        return [middle, bottom, web, .. Flange(height => height - bottom), .. Flange(height => top - height)];
    }

    /// <summary>One value at a time, in steps that halve.</summary>
    private static double[] Descend(double[] start, int[] free, Func<double[], double> misfit)
    {
        var (values, least) = (start.ToArray(), misfit(start));
        for (var step = 0.032; step > 0.0004; step /= 2)
        {
            foreach (var (i, by) in free.Concat(free).SelectMany(i => new[] { (i, step), (i, -step) }))
            {
                for (values[i] += by; misfit(values) is var next && next < least - 1e-6; values[i] += by)
                {
                    least = next;
                }

                values[i] -= by;
            }
        }

        return values;
    }
}
