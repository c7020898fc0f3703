using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Exchange.Results;

namespace InfraTwin.Exchange.Changes;

internal static class ChangeWording
{
    /// <summary>Such as "Sign leaning by 12°".</summary>
    public static string Text(this Change change) =>
        Wording.Heading(change.Kind)
        + (change.Type, change.Amount) switch
        {
            (ChangeType.Gone, _) when change.Stations.Length > 1 && change.Kind == "guardrail" =>
                $" missing over {change.Stations.Length + 1:F0} m",
            (ChangeType.Leaning, { } angle and < 0) => $" without its lean of {double.RadiansToDegrees(-angle):F0}°",
            (ChangeType.Faded, { } share and < 0) => $" without its fading of {-share * 100:F0} %",
            (ChangeType.Bent, { } by and < 0) => $" without its bend of {-by * 1000:F0} mm",
            (ChangeType.Leaning, { } angle) => $" leaning by {double.RadiansToDegrees(angle):F0}°",
            (ChangeType.Faded, { } share) => $" faded by {share * 100:F0} %",
            (ChangeType.Gauge, { } by) => $" gauge {Math.Abs(by) * 1000:F0} mm {(by > 0 ? "wider" : "narrower")}",
            (ChangeType.Cant, { } by) =>
                $" cant changed: the left rail is {Math.Abs(by) * 1000:F0} mm {(by > 0 ? "higher" : "lower")} against the right",
            (var type, { } by) => $" {Wording.Word(type)} by {by * 1000:F0} mm",
            (var type, _) => $" {Wording.Word(type)}",
        };

    public static string Where(this Change change, Chainage chainage) => change.Stations.Length < 1
        ? Wording.Station(chainage.At(change.Stations.Start))
        : Wording.Stations(chainage.At(change.Stations));

    /// <summary>Such as "sign gone (2)" and "marking faded", the commonest first.</summary>
    public static string[] Kinds(this Resurveyed survey) =>
    [
        .. survey.Changes.CountBy(change => $"{change.Kind} {Wording.Word(change.Type)}")
            .OrderByDescending(kind => kind.Value)
            .Select(kind => kind.Value > 1 ? $"{kind.Key} ({kind.Value})" : kind.Key),
    ];

    /// <summary>Its keys in result.json.</summary>
    public static void Write(this Resurveyed survey, ResultWriter json)
    {
        json.Object("resurvey", () =>
        {
            json.Number("since", survey.Since);
            json.Text("date", $"{survey.Date:O}");
            json.Stations("stations", survey.Stations.Start, survey.Stations.End);
            json.Number("drift", survey.Drift);
        });
        json.Objects("changes", survey.Changes, change =>
        {
            json.Word("type", change.Type);
            json.Text("kind", change.Kind);
            json.Text("object", change.Object);
            json.Stations("stations", change.Stations.Start, change.Stations.End);
            json.Point("position", change.Place);
            json.Value("amount", change.Amount);
            json.Text("text", change.Text());
        });
    }
}
