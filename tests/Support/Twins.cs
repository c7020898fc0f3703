using System.Text;
using InfraTwin.Client;
using InfraTwin.Grains.Storage;
using InfraTwin.Silo;

namespace InfraTwin.Tests.Support;

internal static class Twins
{
    /// <summary>An embedded store that calls <paramref name="beforeWrite"/> with the key of each blob.</summary>
    public static LocalTwin Watched(string folder, Action<string> beforeWrite) => new(folder, services => services.WatchBlobs(beforeWrite));

    public static async Task<Survey> Ingest(this ITwin twin, LocalSurvey survey) => await twin.Ended(await twin.SubmitAsync(survey));

    public static async Task<Survey> Ended(this ITwin twin, Survey survey)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(4));
        while (survey.State == SurveyState.Running)
        {
            survey = await twin.GetSurveyAsync(survey.Id, TimeSpan.FromSeconds(1), deadline.Token);
        }

        return survey;
    }

    public static async Task<string> Text(this ITwin twin, string asset, int revision, string file)
    {
        var stream = new MemoryStream();
        await twin.DownloadAsync(asset, revision, file, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static string[] Blobs(string store) =>
        Directory.Exists(Path.Combine(store, "blobs"))
            ? [.. Directory.GetFiles(Path.Combine(store, "blobs"), "*", SearchOption.AllDirectories).Order()]
            : [];
}

internal sealed class WatchedBlobs(IBlobStore inner, Action<string> beforeWrite) : IBlobStore
{
    public Stream OpenRead(string key) => inner.OpenRead(key);

    public Blob Write(string key, Action<Stream> write) => inner.Write(key, stream =>
    {
        beforeWrite(key);
        write(stream);
    });

    public Task<bool> ExistsAsync(string key) => inner.ExistsAsync(key);

    public IAsyncEnumerable<Listed> ListAsync(string folder) => inner.ListAsync(folder);

    public Task DeleteFolderAsync(string folder) => inner.DeleteFolderAsync(folder);
}
