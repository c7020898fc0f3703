using System.Xml;
using InfraTwin.Assets;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Designs;

/// <summary>Reads a design alignment from LandXML, IFC 4.3 or tables, by their content.</summary>
internal static class DesignFile
{
    public static bool IsStep(InputFile file)
    {
        using var stream = file.Open();
        var text = new TextFile(file.Name, stream);
        return stream.ReadAt(0, (int)Math.Min(stream.Length, 2)) is [(byte)'P', (byte)'K']
            || text.BeginsWith("ISO-10303")
            || text.BeginsWith("/*")
            || Path.GetExtension(file.Name).StartsWith(".ifc", StringComparison.OrdinalIgnoreCase) && !text.BeginsWith("<");
    }

    /// <summary>Before its format is guessed. White space counts as nothing.</summary>
    public static void RefuseEmpty(IEnumerable<InputFile> files)
    {
        foreach (var file in files)
        {
            using var stream = file.Open();
            if (stream.CanSeek && stream.Length < TextFile.LongestLine && string.IsNullOrWhiteSpace(TextFile.Reader(stream).ReadToEnd()))
            {
                throw InputException.Incomplete(file.Name, "the file is empty");
            }
        }
    }

    /// <param name="files">One, or the two tables.</param>
    /// <param name="name">Of the alignment, if the file has several.</param>
    /// <param name="crs">The user's word, over the file's.</param>
    public static Design Read(IReadOnlyList<InputFile> files, string? name = null, string? crs = null)
    {
        var (file, system) = (files[0], SurveySystem.Given(crs));
        RefuseEmpty(files);
        try
        {
            using var stream = file.Open();
            var (text, isStep) = (new TextFile(file.Name, stream), IsStep(file));
            var model = isStep && files.Count == 1 ? StepModel.Read(file) : null;
            List<(string Name, Func<Design> Read)> alignments = files.Count > 1 || !isStep && !text.BeginsWith("<")
                ? [(name ?? "", () => OffsetTables.Read(files, system ?? CoordinateSystem.Unknown))]
                : [.. model is null ? new LandXmlReader(stream).Alignments : new IfcAlignmentReader(model).Alignments];
            var design = alignments.FindAll(alignment => name is null || alignment.Name == name) switch
            {
                [var only] => only.Read(),
                [var first, ..] when name is not null => first.Read(),
                _ when alignments.Count == 0 && model is not null && !ModelFile.HasBodies(model) => throw new InputException(
                    file.Name,
                    "it holds no alignment, and no element with a body",
                    "Export it with the bodies of its elements, or as IFC 4.3 with a horizontal layout"),
                _ when alignments.Count == 0 => throw new InputException(
                    file.Name,
                    "it holds no alignment",
                    isStep
                        ? "Give IFC 4.3 with a horizontal layout or, to import its elements as a model, --kind bridge"
                        : "Give LandXML, IFC 4.3 with a horizontal layout, or a centreline table"),
                _ => throw new InputException(
                    file.Name,
                    $"its alignments are {string.Join(", ", alignments.Take(20).Select(a => $"'{a.Name}'"))}",
                    "Choose one with --alignment"),
            };
            return design with { Crs = system ?? design.Crs };
        }
        catch (Exception fault) when (fault is InvalidDataException or XmlException)
        {
            throw new InputException(
                file.Name,
                $"the alignment cannot be read: {fault.Message.TrimEnd('.')}",
                "Correct it, or export it again");
        }
    }
}
