using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;
using InfraTwin.Scans;
using static InfraTwin.Silo.Services.Inspections.Vocabulary;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>What is wrong with a finding, under its row or number; or with a whole examination, under 0.</summary>
internal sealed record Fault(int Order, string Where, string Cause)
{
    private const int MostTold = 200;

    public static Fault InRow(int row, string cause) => new(row, $"Row {row}", cause);

    /// <summary>All at once, a line each.</summary>
    public static List<string> Lines(IEnumerable<Fault> faults)
    {
        var lines = faults.Distinct().OrderBy(fault => fault.Order).Select(fault => $"{fault.Where}: {fault.Cause}.").ToList();
        return lines.Count > MostTold ? [.. lines[..MostTold], $"And {lines.Count - MostTold:N0} more."] : lines;
    }
}

/// <summary>Makes records of a request's examinations, and gathers all their faults.</summary>
internal sealed class ExaminationReader(Revision revision, Enclosures files, DateOnly today)
{
    public const int MostFindings = 10_000;

    public List<Fault> Faults { get; } = [];

    /// <summary>Oldest first.</summary>
    public List<Examination> Read(IReadOnlyList<NewExamination> requests)
    {
        var labels = requests.SelectMany(request => request.Findings).Select(finding => finding.Defect?.Trim()).OfType<string>();
        var reader = new FindingReader(revision, files, labels.Where(label => DefectIds.Number(label) is null).ToHashSet());
        var oldestFirst = requests.Index().OrderBy(each => each.Item.Date);
        return [.. oldestFirst.Select(each => Read(each.Item, requests.Count > 1 ? each.Index + 1 : null, reader))];
    }

    private Examination Read(NewExamination request, int? number, FindingReader reader)
    {
        void Add(int? row, string where, string cause) => Faults.Add(row is { } own ? Fault.InRow(own, cause) : new(0, where, cause));
        var firstRow = request.Findings is [var first, ..] ? first.Row : null;
        void Tell(string cause) => Add(firstRow, number is null ? "The inspection" : $"Examination {number}", cause);
        if (request.Method is not (null or "hand" or "photos"))
        {
            Tell("its method is hand or photos");
        }

        // It is tomorrow already in the east.
        if (request.Date.Year < 1800 || request.Date > today.AddDays(1))
        {
            Tell($"its date, {request.Date:O}, is in the future or before 1800");
        }

        var (method, source) = request.Method == "photos" ? (Method.Photos, Source.Measured) : (Method.Hand, Source.Person);
        var prefix = number is null ? "Finding" : $"Examination {number}, finding";
        var sightings = request.Findings
            .Select((finding, i) => reader.Read(finding, source, cause => Add(finding.Row, $"{prefix} {i + 1}", cause)));
        var examination = new Examination("", request.Date, method, [.. sightings.OfType<Sighting>()])
        {
            Inspector = Given(request.Inspector, "inspector", Tell),
            Kind = Given(request.Kind, "kind", Tell),
            Note = Given(request.Note, "note", Tell, LongestNote),
            Documents = files.Attachments(request.Documents, Tell),
            Doubts = [.. (request.Doubts ?? []).Select(doubt => Given(doubt, "doubt", Tell, LongestNote)).OfType<string>()],
        };

        // A sheet is the same under any name.
        using var content = new MemoryStream();
        Assets.RevisionFile.Write(content, [examination]);
        return examination with
        {
            Id = Hashes.Of(content.ToArray()),
            Files = [.. (request.Files ?? []).Select(name => Given(name, "file's name", Tell)).OfType<string>()],
        };
    }
}
