using InfraTwin.Assets.Trusses;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Extraction.Truss.Sections;

/// <summary>Named sections, which give a measured one its thicknesses.</summary>
internal sealed class Catalogue(IReadOnlyList<Section> sections)
{
    public const int MostSections = 20_000;

    // Metres, and a share of the size, by which a measured section may differ from its match.
    private const double Tolerance = 0.005, Share = 0.02;

    private static readonly string[] Headings = ["name", "shape", "height", "width", "web", "flange"];

    /// <summary>The European IPE, HEA, HEB and UPN series in their common sizes.</summary>
    public static Catalogue Standard { get; } =
        Read(new("sections.csv", () => typeof(Catalogue).Assembly.GetManifestResourceStream("sections.csv")!));

    /// <summary>A table of name, shape, height, width, web and flange, in millimetres.</summary>
    public static Catalogue Read(InputFile file)
    {
        using var stream = file.Open();
        var (text, sections) = (new TextFile(file.Name, stream), new List<Section>());
        var (delimiter, columns) = (',', (int[]?)null);
        foreach (var line in text.Lines().Where(line => !Columns.IsComment(line.Text)))
        {
            if (columns is null)
            {
                int[] Places(char by) => Array.ConvertAll(Headings, name =>
                    Fields.Split(line.Text, by).FindIndex(given => given.StartsWith(name, StringComparison.OrdinalIgnoreCase)));
                delimiter = Fields.Delimiters.FirstOrDefault(by => Places(by).Min() >= 0);
                columns = delimiter == default ? null : Places(delimiter);
            }
            else if (Fields.Split(line.Text, delimiter) is var cells && cells.Exists(cell => cell.Length > 0))
            {
                sections.Add(
                    Row(Array.ConvertAll(columns, column => cells.ElementAtOrDefault(column) ?? "")) is { } row
                    && sections.Count < MostSections
                        ? row
                        : throw text.Fault(
                            line,
                            $"is not a name, a shape and sizes in millimetres, or is more than the {MostSections:N0} that are read",
                            "The shapes are I, box, channel, angle and round"));
            }
        }

        return sections.Count > 0
            ? new(sections)
            : throw new InputException(file.Name, $"it has no rows under a header of {string.Join(", ", Headings)}", "See docs/trusses.md");
    }

    /// <summary>The nearest of its shape with its name and sizes; or the section as it is, if none is near.</summary>
    public Section Match(Section measured)
    {
        static double Miss(double known, double seen) => Math.Abs(known - seen) / Math.Max(Tolerance, Share * known);
        var best = sections.Where(known => known.Shape == measured.Shape)
            .SelectMany(known => known.Shape is SectionShape.I or SectionShape.Channel
                ? [known]
                : new[] { known, known with { Width = known.Height, Height = known.Width } })
            .Select(known => (Section: known, Miss: Math.Max(Miss(known.Width, measured.Width), Miss(known.Height, measured.Height))))
            .Where(match => match.Miss <= 1)
            .OrderBy(match => (Math.Round(match.Miss, 2), match.Section.Web))
            .FirstOrDefault();
        return (best.Section ?? measured) with { IsShapeAssumed = measured.IsShapeAssumed };
    }

    /// <summary>A round section needs no width, and only I and channel a flange.</summary>
    private static Section? Row(string[] cells)
    {
        double Size(int column, double usual) =>
            cells[column].Length == 0 ? usual
            : Fields.TryNumber(cells[column], out var value) ? value / 1000
            : double.NaN;
        var (height, web) = (Size(2, double.NaN), Size(4, double.NaN));
        var (width, flange) = (Size(3, height), Size(5, web));
        var shape = Enum.GetValues<SectionShape>()
            .Cast<SectionShape?>()
            .FirstOrDefault(known => $"{known}".Equals(cells[1], StringComparison.OrdinalIgnoreCase));
        var fits =
            shape == SectionShape.Round ? 2 * web <= height && width == height : 2 * web < Math.Min(width, height) && 2 * flange < height;
        return shape is not null && cells[0].Length is > 0 and <= 100 && !cells[0].Any(char.IsControl)
            && Math.Min(width, height) >= 0.005 && Math.Max(width, height) < 5 && Math.Min(web, flange) > 0 && fits
            ? new(shape.Value, width, height, web, flange) { Name = cells[0] }
            : null;
    }
}
