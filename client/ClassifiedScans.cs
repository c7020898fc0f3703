using InfraTwin.Client;
using InfraTwin.Extraction;
using InfraTwin.Scans;

namespace InfraTwin.Cli;

/// <summary>Writes a delivery's scans again with the classes that a revision gives their points. They are read here, twice.</summary>
internal static class ClassifiedScans
{
    public static async Task Write(Delivery delivery, ITwin twin, Survey survey, string folder, Terminal terminal, CancellationToken stop)
    {
        terminal.Note("Classifying the points");
        var records = await twin.GetRecordsAsync(survey.Asset, survey.Revision!.Value, stop);
        var classes = PointClasses.Of(records.Model, delivery.Scans.SelectMany(scan => scan.AllPlaces(stop)));

        // Scans from different folders may share a name, and none may be written over.
        var taken = delivery.Scans.Select(scan => Path.GetFullPath(scan.File.Name)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var scan in delivery.Scans)
        {
            var path = Enumerable.InfiniteSequence(1, 1)
                .Select(n =>
                    Path.Combine(folder, "classified", $"{Path.GetFileNameWithoutExtension(scan.File.Name)}{(n > 1 ? $"-{n}" : "")}.las"))
                .First(name => taken.Add(Path.GetFullPath(name)));
            await OutputFolder.Save(path, copy =>
            {
                ClassifiedCopy.Write(scan, copy, classes, stop);
                return Task.CompletedTask;
            });
            terminal.Say($"  {path}");
        }
    }
}
