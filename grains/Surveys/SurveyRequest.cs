using System.IO.Hashing;
using System.Text;
using InfraTwin.Assets;
using InfraTwin.Extraction;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Surveys;

/// <summary>A delivered file.</summary>
/// <param name="Name">As the user knows it.</param>
/// <param name="Hash">Of its content.</param>
/// <param name="Location">Where the silo's <see cref="IInputs"/> finds it.</param>
[GenerateSerializer, Immutable, Alias("input")]
internal sealed record Input([property: Id(0)] string Name, [property: Id(1)] string Hash, [property: Id(2)] string Location);

internal interface IInputs
{
    InputFile Open(Input input);
}

/// <summary>What to ingest. Without a date, that of the scans is taken, or else the day of the ingestion.</summary>
[GenerateSerializer, Immutable, Alias("survey-request")]
internal sealed record SurveyRequest(
    [property: Id(0)] string Asset,
    [property: Id(1)] AssetKind Kind,
    [property: Id(2)] Input[] Scans,
    [property: Id(3)] Input Trajectory,
    [property: Id(4)] DateOnly? Date)
{
    /// <summary>Each content once, in an order that names and folders do not affect, so that a survey can go on from moved files.</summary>
    public Input[] DistinctScans() => [.. Scans.DistinctBy(scan => scan.Hash).OrderBy(scan => scan.Hash, StringComparer.Ordinal)];

    /// <summary>The same for the same asset, content and settings, and for nothing else.</summary>
    public string SurveyId()
    {
        var scans = string.Join(',', DistinctScans().Select(scan => scan.Hash));
        var identity = $"{Asset}\n{Kind}\n{ICorridorMethod.For(Kind).Version}\n{Date:O}\n{Trajectory.Hash}\n{scans}";
        return Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(identity)));
    }
}
