using InfraTwin.Geometry;

namespace InfraTwin.Assets.Corrections;

/// <summary>Takes off the list for review what a person has looked at and found right.</summary>
internal static class Acceptance
{
    // Metres by which a later survey may find the same doubt longer.
    private const double Slack = 5;

    public static AssetModel Apply(AssetModel model, IReadOnlyList<Correction> corrections)
    {
        var accepted = corrections.Where(correction => correction.Type == CorrectionType.Accept).ToLookup(
            correction => correction.Reason,
            correction => correction.Points.Select(end => model.Axis.Alignment.Locate(end.Plan)).ToList());
        bool Covers(List<StationOffset> ends, Interval doubt) =>
            ends.TrueForAll(end => Math.Abs(end.Offset) < Slack)
            && doubt.Start >= ends.Min(end => end.Station) - Slack && doubt.End <= ends.Max(end => end.Station) + Slack;
        return model with { Review = [.. model.Review.Where(item => !accepted[item.Reason].Any(ends => Covers(ends, item.Stations)))] };
    }
}
