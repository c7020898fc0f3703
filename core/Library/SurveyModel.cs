using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Exchange;
using InfraTwin.Scans;

namespace InfraTwin.Core;

/// <summary>What a survey is of.</summary>
public enum SurveyKind
{
    Road,
    Rail,
    Truss,
    Bridge,
}

/// <summary>The model of one survey, with no history. For revisions, corrections and surveys larger than memory, use a store.</summary>
public sealed class SurveyModel
{
    private readonly Revision _revision;

    private SurveyModel(Revision revision) => _revision = revision;

    /// <summary>Of its main alignment, in metres.</summary>
    public double Length => _revision.Model.Axis.Alignment.Length;

    /// <summary>About the files, and what a person should check in the model; one line each.</summary>
    public IReadOnlyList<string> Doubts => [.. _revision.Warnings, .. _revision.Model.Review.Select(item => item.Reason)];

    /// <summary>The names of the files that it can write, such as model.ifc, result.json and model.glb.</summary>
    public IReadOnlyList<string> Files => [.. Writers().Select(file => file.Name)];

    /// <summary>It holds about ten bytes a point in memory.</summary>
    /// <param name="asset">Its name, from which the GlobalIds follow.</param>
    /// <param name="kind">Of the asset.</param>
    /// <param name="scans">Paths of files or folders.</param>
    /// <param name="trajectory">The path of a road's or a railway's; without one, the route is found from the points.</param>
    /// <param name="crs">Over what the scans say, such as EPSG:25832.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidDataException">A file cannot be read, or the scans show no such asset.</exception>
    public static SurveyModel Find(
        string asset,
        SurveyKind kind,
        IEnumerable<string> scans,
        string? trajectory = null,
        string? crs = null,
        CancellationToken cancellation = default) => Boundary.Cross(() =>
    {
        var files = scans.SelectMany(path => DeliveryFolder.ScansAt(path)).Select(InputFile.At).ToList();
        ArgumentOutOfRangeException.ThrowIfZero(files.Count, nameof(scans));
        var options = new DeliveryOptions(crs, SeeksPaint: kind == SurveyKind.Road);
        var delivery = Delivery.Check(files, trajectory is null ? null : InputFile.At(trajectory), options, cancellation);
        var survey = new MemorySurvey(delivery, cancellation);
        var found = Identities.Assign(survey.Model(Enum.Parse<AssetKind>($"{kind}")), null);
        return new SurveyModel(new(
            asset,
            1,
            delivery.Date ?? DateOnly.FromDateTime(DateTime.UtcNow),
            Enricher.Apply(Corrector.Apply(found, [], []), []),
            files.ConvertAll(file => Path.GetFileName(file.Name)),
            survey.Points,
            delivery.Warnings));
    });

    /// <param name="file">One of <see cref="Files"/>.</param>
    /// <param name="destination">It is left open.</param>
    public void Write(string file, Stream destination) => Boundary.Cross(() =>
    {
        var write = Writers().FirstOrDefault(each => each.Name == file).Write ?? throw new ArgumentOutOfRangeException(nameof(file));
        write(destination);
        return destination;
    });

    private IEnumerable<(string Name, Action<Stream> Write)> Writers() =>
        [.. RevisionFiles.Of(_revision, backdrop: null), .. RevisionFiles.Exports(_revision).Select(file => (file.Name, file.Write))];
}
