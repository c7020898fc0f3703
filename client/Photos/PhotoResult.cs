using InfraTwin.Exchange.Exports;
using InfraTwin.Extraction.Damage.Photos;
using InfraTwin.Extraction.Damage.Photos.Placing;
using InfraTwin.Geometry;

namespace InfraTwin.Cli.Photos;

/// <summary>One photo in cracks.json. Sizes are in its unit, "m" or "px"; positions are always its pixels.</summary>
internal sealed record PhotoResult(
    string Photo,
    int Width,
    int Height,
    string Unit,
    double? Residual,
    List<CrackResult> Cracks,
    List<AreaResult> Areas)
{
    public static PhotoResult Of(Photo photo, Detection detection, PhotoPlacement? placement)
    {
        var measure = placement ?? new Scaled(1);
        return new(
            Path.GetFileName(photo.Name),
            photo.Width,
            photo.Height,
            placement is null ? "px" : "m",
            Rounded((placement as Rectified)?.Residual),
            [.. detection.Cracks.Select((crack, i) => Measured(i + 1, crack, measure))],
            [.. detection.Blots.Select((blot, i) => Measured(detection.Cracks.Count + i + 1, blot, measure))]);
    }

    public static void WriteCsv(Stream stream, IEnumerable<PhotoResult> photos)
    {
        // As text, because a width in metres needs more decimals than a table gives a number.
        static string Figure(double? value) => $"{value:0.######}";
        static IEnumerable<object?[]> Rows(PhotoResult photo) =>
        [
            .. photo.Cracks.Select(object?[] (crack) =>
            [
                photo.Photo, crack.Number, "crack", photo.Unit,
                Figure(crack.Length), Figure(crack.Width), Figure(crack.MedianWidth), crack.Direction, null, crack.Confidence,
            ]),
            .. photo.Areas.Select(object?[] (area) =>
                [photo.Photo, area.Number, area.Class, photo.Unit, null, null, null, null, Figure(area.Area), area.Confidence]),
        ];

        string[] header = ["photo", "number", "class", "unit", "length", "width", "medianWidth", "direction", "area", "confidence"];
        stream.Write(System.Text.Encoding.UTF8.Preamble);
        Csv.Write(stream, header, photos.SelectMany(Rows));
    }

    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, 6) : null;

    private static CrackResult Measured(int number, Crack crack, PhotoPlacement placement)
    {
        var runs = placement.Lift(crack).SelectMany(branch => Sightings.Unbroken(branch).Select(run => branch[run])).ToList();
        var lifted = runs is [] ? null : crack with { Branches = runs.ConvertAll(run => Array.ConvertAll(run, each => each!.Value.Knot)) };
        double? Direction()
        {
            var (face, course) = (Rectified.Upright(default, runs[0][0]!.Value.Hit.Normal), lifted.Direction());
            return Math.Round(double.RadiansToDegrees(Math.Atan2(course.Dot(face.Y), course.Dot(face.X))) + 180, 1) % 180;
        }

        return new(
            number,
            Rounded(lifted?.Length()),
            Rounded(lifted?.Width()),
            Rounded(lifted?.MedianWidth()),
            lifted is null ? null : Direction(),
            crack.Confidence,
            crack.Lines(0.5).ConvertAll(line => Array.ConvertAll(line, double[] (at) => [Math.Round(at.X, 1), Math.Round(at.Y, 1)])));
    }

    private static AreaResult Measured(int number, Blot blot, PhotoPlacement placement)
    {
        var (cells, box) = (placement.Lift(blot), Box.Around(blot.Cells.Select(cell => cell.Corner.WithZ(0))));
        var area = cells is [] ? null : Rounded(cells.Sum(cell => cell.Area));
        return new(number, blot.Class.Name, area, blot.Confidence, [box.Min.X, box.Min.Y, box.Max.X + blot.Side, box.Max.Y + blot.Side]);
    }
}

/// <summary>Its direction is degrees counter-clockwise from the level. Its sizes are null if none of it lies on the model.</summary>
internal sealed record CrackResult(
    int Number, double? Length, double? Width, double? MedianWidth, double? Direction, double Confidence, List<double[][]> Lines);

/// <summary>Its bounds are left, top, right and bottom.</summary>
internal sealed record AreaResult(int Number, string Class, double? Area, double Confidence, double[] Bounds);
