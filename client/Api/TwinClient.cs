using System.Globalization;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace InfraTwin.Client;

/// <summary>
/// A client of an InfraTwin server or gateway. It waits out a server that is busy or restarting; any other refusal is a
/// <see cref="TwinException"/>.
/// </summary>
public sealed partial class TwinClient : ITwin
{
    private readonly HttpClient _http;
    private readonly Transport _transport;

    /// <param name="server">Such as https://twin.example.org.</param>
    /// <param name="credential">An API key or a JWT, if the server asks for one.</param>
    /// <param name="handler">Replaces the default one, as for a private certificate authority. The client disposes it.</param>
    public TwinClient(Uri server, string? credential = null, HttpMessageHandler? handler = null)
    {
        _http = new(handler ?? new SocketsHttpHandler { AllowAutoRedirect = false, ConnectTimeout = TimeSpan.FromSeconds(15) })
        {
            BaseAddress = new(server.AbsoluteUri.TrimEnd('/') + '/'),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = credential is null ? null : new("Bearer", credential.Trim()) },
        };
        _transport = new(_http);
    }

    /// <summary>How long a request is tried again for while the server is away. Five minutes by default.</summary>
    public TimeSpan Patience { get => _transport.Patience; init => _transport.Patience = value; }

    /// <summary>Uploads what the server does not have yet of a file, and gives its location for a <see cref="NewSurvey"/>.</summary>
    /// <param name="path">On this machine.</param>
    /// <param name="sent">Told the share of the file that the server has.</param>
    /// <param name="cancellation">What has been sent stays, so that the next call goes on from there.</param>
    public async Task<string> UploadAsync(string path, IProgress<double>? sent = null, CancellationToken cancellation = default)
    {
        using var file = File.OpenHandle(path);
        var (length, changed) = (RandomAccess.GetLength(file), File.GetLastWriteTimeUtc(file));
        var wanted = new NewUpload(Path.GetFileName(path), length, $"{Environment.MachineName} {Path.GetFullPath(path)} {changed:O}");
        var upload = await _transport.Json<Upload>(HttpMethod.Post, "uploads", wanted, cancellation);
        var (chunks, left) = (Math.Ceiling((double)length / upload.ChunkSize), upload.Missing.Count);
        var options = new ParallelOptions { MaxDegreeOfParallelism = 3, CancellationToken = cancellation };
        await Parallel.ForEachAsync(upload.Missing, options, async (index, stop) =>
        {
            var start = (long)index * upload.ChunkSize;
            var chunk = new byte[Math.Min(upload.ChunkSize, length - start)];
            for (var filled = 0; filled < chunk.Length;)
            {
                var read = await RandomAccess.ReadAsync(file, chunk.AsMemory(filled), start + filled, stop);
                filled += read > 0 ? read : throw new IOException($"{path}: the file became shorter while it was being sent.");
            }

            (
                await _transport.Send(HttpMethod.Put, $"uploads/{upload.Id}/chunks/{index}", () => new ByteArrayContent(chunk), stop)
            ).Dispose();
            sent?.Report(1 - Interlocked.Decrement(ref left) / chunks);
        });
        return $"upload:{upload.Id}";
    }

    /// <summary>
    /// Uploads a survey's files and starts its ingestion. <paramref name="sent"/> is told the share of them that is done.
    /// </summary>
    public async Task<Survey> SubmitAsync(LocalSurvey survey, IProgress<double>? sent = null, CancellationToken cancellation = default)
    {
        var locations = new List<string>();
        string[] paths = survey.Trajectory is null ? [.. survey.Scans] : [.. survey.Scans, survey.Trajectory];
        foreach (var path in paths)
        {
            var before = locations.Count;
            locations.Add(
                await UploadAsync(path, new Relay(share => sent?.Report((before + share) / paths.Length)), cancellation));
        }

        var scans = survey.Scans.Count;
        var uploaded = new NewSurvey(survey.Asset, survey.Kind, locations[..scans], locations.ElementAtOrDefault(scans), survey.Date)
        {
            Crs = survey.Crs,
            Gauge = survey.Gauge,
            SourceIds = survey.SourceIds,
            Inspection = survey.Inspection,
            Replace = survey.Replace,
            Catalogue = survey.Catalogue is null ? null : await UploadAsync(survey.Catalogue, null, cancellation),
            Columns = survey.Columns,
            TrajectoryColumns = survey.TrajectoryColumns,
            Classifier = survey.Classifier is null ? null : await UploadAsync(survey.Classifier, null, cancellation),
        };
        return await SubmitAsync(uploaded, cancellation);
    }

    /// <summary>Starts an ingestion. Sending the same survey again changes nothing, unless it failed or was cancelled.</summary>
    public Task<Survey> SubmitAsync(NewSurvey survey, CancellationToken cancellation = default) =>
        _transport.Json<Survey>(HttpMethod.Post, "surveys", survey, cancellation);

    /// <summary>How a survey stands, as soon as it ends or the wait, of at most 20 seconds, is over.</summary>
    public Task<Survey> GetSurveyAsync(string id, TimeSpan wait = default, CancellationToken cancellation = default) =>
        Get<Survey>($"surveys/{Escaped(id)}{Query(("wait", wait.TotalSeconds))}", cancellation);

    /// <summary>Each change in a survey's progress, up to and including its end.</summary>
    public async IAsyncEnumerable<Survey> FollowSurveyAsync(string id, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        for (var state = SurveyState.Running; state == SurveyState.Running;)
        {
            // A server that shuts down ends its streams, and another takes over.
            using var response = await _transport.Send(HttpMethod.Get, $"surveys/{Escaped(id)}/events", () => null, cancellation);
            var events = SseParser.Create(await response.Content.ReadAsStreamAsync(cancellation), (_, data) =>
                JsonSerializer.Deserialize<Survey>(data, JsonSerializerOptions.Web)!);
            await foreach (var change in events.EnumerateAsync(cancellation))
            {
                state = change.Data.State;
                yield return change.Data;
            }
        }
    }

    /// <summary>Has a survey stop and remove what it has stored. It may still be running when this returns.</summary>
    public Task<Survey> CancelSurveyAsync(string id, CancellationToken cancellation = default) =>
        _transport.Json<Survey>(HttpMethod.Post, $"surveys/{Escaped(id)}/cancel", null, cancellation);

    /// <summary>The assets that match, in order of name, fetched a page at a time.</summary>
    public async IAsyncEnumerable<Asset> ListAssetsAsync(
        AssetQuery? query = null,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var bounds = query?.Bounds is { } box ? string.Join(',', box.Select(value => value.ToString(CultureInfo.InvariantCulture))) : null;
        string? after = null;
        do
        {
            var filter = Query(
                ("kind", query?.Kind),
                ("crs", query?.Crs),
                ("bbox", bounds),
                ("from", query?.FromStation),
                ("to", query?.ToStation),
                ("exceeding", query?.Exceeding == true ? "true" : null),
                ("after", after));
            (var items, after) = await Get<AssetPage>($"assets{filter}", cancellation);
            foreach (var asset in items)
            {
                yield return asset;
            }
        }
        while (after is not null);
    }

    /// <summary>An asset as its latest revision has it, or as it was surveyed last on or before a date.</summary>
    public Task<Asset> GetAssetAsync(string asset, DateOnly? date = null, CancellationToken cancellation = default) =>
        Get<Asset>($"assets/{Escaped(asset)}{Query(("date", date?.ToString("O")))}", cancellation);

    /// <summary>Oldest first; none if only an inventory has the asset.</summary>
    public Task<IReadOnlyList<AssetRevision>> GetRevisionsAsync(string asset, CancellationToken cancellation = default) =>
        Get<IReadOnlyList<AssetRevision>>($"assets/{Escaped(asset)}/revisions", cancellation);

    /// <summary>One of <see cref="AssetRevision.Files"/>, or an export by its name, such as "alignment.xml".</summary>
    public Task DownloadAsync(string asset, int revision, string file, Stream destination, CancellationToken cancellation = default) =>
        Copy($"assets/{Escaped(asset)}/revisions/{revision}/files/{Escaped(file)}", destination, cancellation);

    /// <summary>The same as the asset stood at one of its inspections. result.json is then in the coordinates of that one's scan.</summary>
    public Task DownloadAsync(
        string asset,
        int revision,
        DateOnly inspection,
        string file,
        Stream destination,
        CancellationToken cancellation = default
    ) => Copy($"assets/{Escaped(asset)}/revisions/{revision}/files/{Escaped(file)}?inspection={inspection:O}", destination, cancellation);

    /// <summary>Between two revisions: by default from the last of the survey before, to the latest.</summary>
    public Task<AssetDiff> GetChangesAsync(string asset, int? from = null, int? to = null, CancellationToken cancellation = default) =>
        Get<AssetDiff>($"assets/{Escaped(asset)}/changes{Query(("from", from), ("to", to))}", cancellation);

    /// <summary>Where a railway's main track is beyond its limits, in the direction of travel.</summary>
    public Task<IReadOnlyList<Exceedance>> GetExceedancesAsync(
        string asset,
        ExceedanceQuery? query = null,
        CancellationToken cancellation = default)
    {
        var filter = Query(("parameter", query?.Parameter), ("from", query?.From), ("to", query?.To), ("revision", query?.Revision));
        return Get<IReadOnlyList<Exceedance>>($"assets/{Escaped(asset)}/exceedances{filter}", cancellation);
    }

    /// <summary>Each revision that changed one element of a bridge or member of a truss, oldest first.</summary>
    public Task<IReadOnlyList<ElementChange>> GetElementAsync(string asset, string id, CancellationToken cancellation = default) =>
        Get<IReadOnlyList<ElementChange>>($"assets/{Escaped(asset)}/elements/{Escaped(id)}", cancellation);

    /// <summary>Those in force, oldest first.</summary>
    public Task<IReadOnlyList<AssetCorrection>> GetCorrectionsAsync(string asset, CancellationToken cancellation = default) =>
        Get<IReadOnlyList<AssetCorrection>>($"assets/{Escaped(asset)}/corrections", cancellation);

    /// <summary>
    /// Makes one revision with all the corrections, or with none if one is refused. Those in force already are passed over.
    /// </summary>
    public Task<AssetRevision> CorrectAsync(
        string asset,
        IReadOnlyList<NewCorrection> corrections,
        CancellationToken cancellation = default
    ) => _transport.Json<AssetRevision>(HttpMethod.Post, $"assets/{Escaped(asset)}/corrections", corrections, cancellation);

    /// <summary>The same with paths on this machine for the locations of attachments. The files are uploaded.</summary>
    public async Task<AssetRevision> CorrectFilesAsync(
        string asset,
        IReadOnlyList<NewCorrection> corrections,
        CancellationToken cancellation = default)
    {
        var uploaded = await UploadAll(corrections.SelectMany(correction => correction?.Attachments ?? []), cancellation);
        var located = corrections.Select(each =>
            each?.Attachments is { } paths ? each with { Attachments = [.. paths.Select(uploaded)] } : each!);
        return await CorrectAsync(asset, [.. located], cancellation);
    }

    /// <summary>Makes a revision without the correction of that number.</summary>
    public Task<AssetRevision> WithdrawAsync(string asset, int correction, CancellationToken cancellation = default) =>
        _transport.Json<AssetRevision>(HttpMethod.Delete, $"assets/{Escaped(asset)}/corrections/{correction}", null, cancellation);

    /// <summary>Gives an asset a design alignment and its stations, or makes a new asset of one.</summary>
    public Task<AssetRevision> ImportAsync(string asset, NewImport import, CancellationToken cancellation = default) =>
        _transport.Json<AssetRevision>(HttpMethod.Post, $"assets/{Escaped(asset)}/imports", import, cancellation);

    /// <summary>The same with paths on this machine for locations. The files are uploaded.</summary>
    public async Task<AssetRevision> ImportFilesAsync(string asset, NewImport import, CancellationToken cancellation = default) =>
        await ImportAsync(
            asset,
            import with
            {
                Files = await Task.WhenAll(import.Files.Select(path => UploadAsync(path, null, cancellation))),
            },
            cancellation);

    /// <summary>
    /// Makes one revision with all the findings; or none, with a line for each fault. Sending an examination again changes nothing.
    /// </summary>
    public Task<AssetRevision> RecordAsync(
        string asset,
        IReadOnlyList<NewExamination> examinations,
        CancellationToken cancellation = default
    ) => _transport.Json<AssetRevision>(HttpMethod.Post, $"assets/{Escaped(asset)}/inspections", examinations, cancellation);

    /// <summary>The same with paths on this machine for locations. The files are uploaded.</summary>
    public async Task<AssetRevision> RecordFilesAsync(
        string asset,
        IReadOnlyList<NewExamination> examinations,
        CancellationToken cancellation = default)
    {
        var uploaded = await UploadAll(examinations.SelectMany(examination => examination.Locations()), cancellation);
        return await RecordAsync(asset, [.. examinations.Select(examination => examination.Relocated(uploaded))], cancellation);
    }

    /// <summary>Oldest first.</summary>
    public Task<IReadOnlyList<AssetInspection>> GetInspectionsAsync(string asset, CancellationToken cancellation = default) =>
        Get<IReadOnlyList<AssetInspection>>($"assets/{Escaped(asset)}/inspections", cancellation);

    /// <summary>In order of id, with those that are repaired, merged or rejected.</summary>
    public Task<IReadOnlyList<AssetDefect>> GetDefectsAsync(
        string asset,
        DefectQuery? query = null,
        CancellationToken cancellation = default)
    {
        var filter = Query(("inspection", query?.Inspection?.ToString("O")), ("element", query?.Element), ("revision", query?.Revision));
        return Get<IReadOnlyList<AssetDefect>>($"assets/{Escaped(asset)}/defects{filter}", cancellation);
    }

    public Task<AssetDefect> GetDefectAsync(string asset, string id, CancellationToken cancellation = default) =>
        Get<AssetDefect>($"assets/{Escaped(asset)}/defects/{Escaped(id)}", cancellation);

    /// <summary>A photo or document, by <see cref="AttachedFile.Hash"/>.</summary>
    public Task DownloadAttachmentAsync(string asset, string hash, Stream destination, CancellationToken cancellation = default) =>
        Copy($"assets/{Escaped(asset)}/attachments/{Escaped(hash)}", destination, cancellation);

    /// <summary>Creates or changes a schedule.</summary>
    public Task<Schedule> SetScheduleAsync(string name, ScheduleSettings settings, CancellationToken cancellation = default) =>
        _transport.Json<Schedule>(HttpMethod.Put, $"schedules/{Escaped(name)}", settings, cancellation);

    public Task<Schedule> GetScheduleAsync(string name, CancellationToken cancellation = default) =>
        Get<Schedule>($"schedules/{Escaped(name)}", cancellation);

    public Task<IReadOnlyList<Schedule>> ListSchedulesAsync(CancellationToken cancellation = default) =>
        Get<IReadOnlyList<Schedule>>("schedules", cancellation);

    public async Task DeleteScheduleAsync(string name, CancellationToken cancellation = default) =>
        (await _transport.Send(HttpMethod.Delete, $"schedules/{Escaped(name)}", () => null, cancellation)).Dispose();

    /// <summary>The changes of one day in UTC, oldest first.</summary>
    public Task<IReadOnlyList<AuditEntry>> GetAuditAsync(DateOnly day, CancellationToken cancellation = default) =>
        Get<IReadOnlyList<AuditEntry>>($"audit{Query(("date", day.ToString("O")))}", cancellation);

    /// <summary>All revisions, schedules and the audit trail, as a tar archive.</summary>
    public Task BackupAsync(Stream destination, CancellationToken cancellation = default) => Copy("backup", destination, cancellation);

    /// <summary>Adds what a backup holds, and mends blobs that are damaged. The stream is disposed.</summary>
    public async Task<Restored> RestoreAsync(Stream backup, CancellationToken cancellation = default)
    {
        using var response = await _transport.Send(HttpMethod.Post, "restore", () => new StreamContent(backup), cancellation, once: true);
        return (await response.Content.ReadFromJsonAsync<Restored>(cancellation))!;
    }

    /// <summary>Checks every blob of every revision against its hash.</summary>
    public async IAsyncEnumerable<Verified> VerifyAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var response = await _transport.Send(HttpMethod.Get, "verify", () => null, cancellation);
        await foreach (var revision in response.Content.ReadFromJsonAsAsyncEnumerable<Verified>(cancellation))
        {
            yield return revision!;
        }
    }

    /// <summary>Removes uploads, and surveys that never became a revision, that have not been touched for so many days.</summary>
    public Task<Pruned> PruneAsync(double olderThanDays = 7, bool dryRun = false, CancellationToken cancellation = default) =>
        _transport.Json<Pruned>(HttpMethod.Post, $"prune{Query(("olderThanDays", olderThanDays), ("dryRun", dryRun))}", null, cancellation);

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return default;
    }

    private static string Escaped(string text) => Uri.EscapeDataString(text);

    private static string Query(params (string Name, object? Value)[] parameters) =>
        "?"
        + string.Join(
            '&',
            parameters.Where(p => p.Value is not null)
                .Select(p => $"{p.Name}={Escaped(Convert.ToString(p.Value, CultureInfo.InvariantCulture)!)}"));

    private Task<T> Get<T>(string path, CancellationToken cancellation) => _transport.Json<T>(HttpMethod.Get, path, null, cancellation);

    /// <summary>Gives the location of each path.</summary>
    private async Task<Func<string, string>> UploadAll(IEnumerable<string> paths, CancellationToken cancellation)
    {
        var locations = new Dictionary<string, string>();
        foreach (var path in paths.Distinct())
        {
            locations[path] = File.Exists(path)
                ? await UploadAsync(path, null, cancellation)
                : throw new TwinException(400, $"{path}: there is no such file. Check the path.");
        }

        return path => locations[path];
    }

    private async Task Copy(string path, Stream destination, CancellationToken cancellation)
    {
        using var response = await _transport.Send(HttpMethod.Get, path, () => null, cancellation);
        try
        {
            await (await response.Content.ReadAsStreamAsync(cancellation)).CopyToAsync(destination, cancellation);
        }
        catch (IOException fault) when (fault is HttpIOException or { InnerException: System.Net.Sockets.SocketException })
        {
            throw new TwinException(
                502,
                $"{_http.BaseAddress}: the download broke off. Try again; if it does so twice, `infratwin verify` checks the store.");
        }
    }
}

/// <summary>Reports on the reporter's thread, unlike <see cref="Progress{T}"/>, so that no report comes after the work has ended.</summary>
internal sealed class Relay(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
