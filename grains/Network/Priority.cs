using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange;

namespace InfraTwin.Grains.Network;

/// <summary>
/// Points for each thing that calls for attention, weighted by traffic. They order a list and are no measure of risk, so each comes with
/// its reason.
/// </summary>
internal static class Priority
{
    private const double DaysInMonth = 30.44;

    /// <summary>0 if nothing calls for attention.</summary>
    public static double Of(CatalogRow row, DateOnly asAt) => Math.Round(Causes(row, asAt).Sum(cause => cause.Points) * Weight(row), 1);

    /// <summary>The weightiest first.</summary>
    public static List<string> Reasons(CatalogRow row, DateOnly asAt)
    {
        List<string> reasons = [.. Causes(row, asAt).OrderByDescending(cause => cause.Points).Select(cause => cause.Reason())];
        return reasons is not [] && row.Entry.Listing?.Traffic is > 0 and var traffic
            ? [.. reasons, $"{traffic:N0} vehicles a day"]
            : reasons;
    }

    /// <summary>A quarter more for each tenfold of traffic above a hundred vehicles a day.</summary>
    private static double Weight(CatalogRow row) => 1 + Math.Log10(1 + (row.Entry.Listing?.Traffic ?? 0) / 100) / 4;

    private static IEnumerable<(double Points, Func<string> Reason)> Causes(CatalogRow row, DateOnly asAt)
    {
        if (row.Standing.Grade is >= Grade.Defective and var grade)
        {
            var points = grade switch { Grade.Defective => 20, Grade.Poor => 60, _ => 120 };
            yield return (points, () => $"condition is {Wording.Word(grade)} ({row.Standing.Basis})");
        }

        if (row.Due is { } due && asAt.DayNumber - due.Date.DayNumber is > 0 and var days)
        {
            yield return (Math.Min(30, 10 + days / DaysInMonth), () => $"{due.Inspection} inspection overdue since {due.Date:O}");
        }

        foreach (var concern in row.Entry.Listing?.Concerns ?? [])
        {
            yield return (15, () => concern);
        }

        var kinds = row.Entry.Summary?.KindsOfChange is [_, ..] known ? $": {string.Join(", ", known)}" : "";
        (int Count, double Points, string Noun, string Predicate)[] counts =
        [
            (row.Exceedances, 40, "exceedance", "of the track's limits"),
            (row.Entry.Summary?.Rail?.Intrusions ?? 0, 40, "intrusion", "into the clearance profile"),
            (row.Defects.Count(defect => defect.Status == DefectStatus.Grown), 15, "defect", "grown"),
            (row.Changes, 15, "change", $"at the last survey{kinds}"),
            (row.ToReview, 5, "finding", "awaiting review"),
        ];
        foreach (var (count, points, noun, predicate) in counts.Where(each => each.Count > 0))
        {
            yield return (points, () => $"{Wording.Count(count, noun)} {predicate}");
        }
    }
}
