using System.Runtime.CompilerServices;
using InfraTwin.Client;
using InfraTwin.Grains.Surveys;
using InfraTwin.Scans;
using InfraTwin.Silo.Embedded;
using InfraTwin.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace InfraTwin.Silo;

/// <summary>An embedded store, through a silo in this process. The silo starts in the background, while files are being hashed.</summary>
internal sealed class LocalTwin : ITwin
{
    private readonly StoreFolder _store;
    private readonly Task<IHost> _host;

    public LocalTwin(string folder, Action<IServiceCollection>? configure = null)
    {
        _store = StoreFolder.Open(folder);
        _host = Task.Run(() => EmbeddedSilo.Start(_store, configure));
    }

    public async Task<Survey> SubmitAsync(LocalSurvey survey, CancellationToken cancellation = default)
    {
        var (asset, kind) = (Names.Asset(survey.Asset), Names.Kind(survey.Kind));
        var inputs = await Task.Factory.StartNew(
            () =>
                survey.Scans.Append(survey.Trajectory)
                    .Select(path => new Input(path, InputFile.At(path).Hash(cancellation), Path.GetFullPath(path)))
                    .ToArray(),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return await (await Service()).Start(new(asset, kind, inputs[..^1], inputs[^1], survey.Date));
    }

    public async Task<Survey> GetSurveyAsync(string id, TimeSpan wait = default, CancellationToken cancellation = default) =>
        await (await Service()).Watch(id, wait).WaitAsync(cancellation);

    public async IAsyncEnumerable<Asset> ListAssetsAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        foreach (var asset in await (await Service()).Assets())
        {
            yield return asset;
        }
    }

    public async Task<IReadOnlyList<AssetRevision>> GetRevisionsAsync(string asset, CancellationToken cancellation = default) =>
        await (await Service()).Revisions(asset);

    public async Task DownloadAsync(string asset, int revision, string file, Stream destination, CancellationToken cancellation = default)
    {
        await using var source = await (await Service()).OpenFile(asset, revision, file);
        await source.CopyToAsync(destination, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        await ((Task)_host).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_host.IsCompletedSuccessfully)
        {
            await _host.Result.StopAsync();
            _host.Result.Dispose();
        }

        _store.Dispose();
    }

    private async Task<AssetService> Service() => (await _host).Services.GetRequiredService<AssetService>();
}
