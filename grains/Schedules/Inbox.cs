using InfraTwin.Assets;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Surveys;
using InfraTwin.Scans;
using InfraTwin.Scans.Meshes;

namespace InfraTwin.Grains.Schedules;

/// <summary>One look at a schedule's inbox.</summary>
internal sealed class Inbox(SchedulePlan plan, IEnumerable<Input> files)
{
    // What copying tools call a file until it is whole. rsync puts a dot before the name and six characters after it.
    private static readonly string[] Unfinished = [".part", ".partial", ".filepart", ".crdownload", ".tmp"];

    /// <summary>The files of each subfolder. A file that lies loose in the inbox is a delivery that lacks its folder.</summary>
    public ILookup<string, Input> Deliveries { get; } = files
        .ToLookup(file => file.Location[Math.Min(plan.Inbox.TrimEnd('/').Length, file.Location.Length)..].TrimStart('/').Split('/')[0]);

    public string Fingerprint(string delivery) => Hashes.OfText(string.Concat(Deliveries[delivery].Select(file => file.Hash)));

    /// <summary>The survey that a delivery holds. It reads the scans' headers, so it belongs on the work pool.</summary>
    /// <exception cref="InputException">It holds none, or none yet.</exception>
    public SurveyRequest Request(string delivery, IInputs inputs)
    {
        var files = Deliveries[delivery].ToList();
        if (files.Find(file => IsUnfinished(Path.GetFileName(file.Location))) is { } copying)
        {
            throw InputException.Incomplete(copying.Name, "it is still being copied");
        }

        if (files is [var loose] && loose.Location[plan.Inbox.TrimEnd('/').Length..].TrimStart('/') == delivery)
        {
            throw new InputException(loose.Name, "it lies loose in the inbox", "Put each delivery in a subfolder of its own");
        }

        var scans = inputs.ScansAmong(files, null);
        var trajectory = DeliveryFolder.TrajectoryAmong(files.Except(scans).Select(file => file.Name), delivery, "Call it trajectory.csv");
        if (scans.Count == 0 || trajectory is null && !plan.IsTrajectoryOptional && !plan.Kind.IsStructure())
        {
            throw InputException.Incomplete(delivery, scans.Count == 0 ? "it has no scans" : "it has no trajectory");
        }

        scans.FindAll(scan => !Companions.IsOne(scan.Name)).ForEach(scan => Scan.Open(inputs.Open(scan)).Dispose());
        var dated = DateOnly.TryParseExact(delivery.AsSpan(0, Math.Min(10, delivery.Length)), "yyyy-MM-dd", out var date);
        return new(plan.Asset, plan.Kind, [.. scans], files.Find(file => file.Name == trajectory), dated ? date : null);
    }

    private static bool IsUnfinished(string name) => Unfinished.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
        || name is ['.', not '_', .., '.', _, _, _, _, _, _];
}
