using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Hosting;

/// <summary>
/// Reads the settings from a JSON file, then from variables such as InfraTwin__Cluster__SiloPort, then from options; the
/// later wins. An unknown name is an error, because a misspelt one could leave a server open.
/// </summary>
internal static class SettingsLoader
{
    public const string VariablePrefix = "InfraTwin__";

    private const string Remedy = "Correct it in the file or the environment";

    /// <summary>For a server, which needs all of them to be sound.</summary>
    public static Settings Load(string? file, IEnumerable<KeyValuePair<string, string?>> options) =>
        Read(file, options) is var settings && Faults(settings).ToList() is [_, ..] faults
            ? throw new InputException(file ?? "Settings", string.Join("; ", faults), Remedy)
            : settings;

    /// <param name="file">By default the one in INFRATWIN_CONFIG, or else the user's own if there is one.</param>
    /// <param name="options">By the names of their settings. Null ones were not given.</param>
    public static Settings Read(string? file, IEnumerable<KeyValuePair<string, string?>> options)
    {
        var own = Path.Combine(Settings.UserFolder(Environment.SpecialFolder.ApplicationData), "settings.json");
        file ??= Variable("CONFIG") ?? (File.Exists(own) ? own : null);
        var given = Variables().Concat(options).Where(each => each.Value is not null).ToList();

        // Most commands have none, and need not load what binds them.
        return file is null && given is [] ? new() : Bound(file, given);
    }

    public static byte[]? SigningKey(WebhookSettings webhook)
    {
        var key = new byte[webhook.Secret.Length];
        return Convert.TryFromBase64String(webhook.Secret.Replace("whsec_", ""), key, out var length) && length >= 16
            ? key[..length]
            : null;
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable($"INFRATWIN_{name}") is [_, ..] value ? value : null;

    /// <summary>The three that commands use have short names too.</summary>
    private static IEnumerable<KeyValuePair<string, string?>> Variables() =>
    [
        .. from name in Environment.GetEnvironmentVariables().Keys.Cast<string>()
        where name.StartsWith(VariablePrefix, StringComparison.OrdinalIgnoreCase)
        select KeyValuePair.Create(name[VariablePrefix.Length..].Replace("__", ":"), Environment.GetEnvironmentVariable(name)),
        new(nameof(Settings.Store), Variable("STORE")),
        new(nameof(Settings.Server), Variable("SERVER")),
        new(nameof(Settings.Key), Variable("KEY")),
    ];

    private static Settings Bound(string? file, List<KeyValuePair<string, string?>> given)
    {
        using var json = file is null ? null : InputFile.At(file).Open();
        var sources = new ConfigurationManager();
        if (json is not null)
        {
            // Alone first, so that it is blamed only for its own faults.
            Explained(file!, () => sources.AddJsonStream(json).Build().Get<Settings>(RefuseUnknown));
        }

        given.ForEach(each => sources.AddInMemoryCollection([each]));
        var settings = Explained("The environment", () => sources.Get<Settings>(RefuseUnknown)) ?? new();
        if (settings.Store is "~" or ['~', '/' or '\\', ..])
        {
            settings.Store = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + settings.Store[1..];
        }

        return settings;
    }

    private static void RefuseUnknown(BinderOptions binder) => binder.ErrorOnUnknownConfiguration = true;

    /// <summary>Puts the binder's faults, which name .NET's types, in a user's words.</summary>
    private static Settings? Explained(string source, Func<Settings?> bind)
    {
        try
        {
            return bind();
        }
        catch (JsonException fault)
        {
            throw new InputException(source, $"it is not valid JSON, at line {fault.LineNumber + 1}", Remedy);
        }
        catch (Exception fault) when (fault is InvalidOperationException or FormatException)
        {
            var cause = fault.GetBaseException() is InvalidOperationException unknown ? unknown.Message : fault.Message;
            cause = Regex.Replace(cause, "^'ErrorOnUnknownConfiguration'.*: ", "there is no setting ");
            cause = Regex.Replace(cause, "^Failed to convert .*at ('[^']*') to type .*", "the value of $1 is of the wrong kind");
            throw new InputException(source, cause.TrimEnd('.'), Remedy);
        }
    }

    private static IEnumerable<string> Faults(Settings settings)
    {
        var (cluster, access, limits) = (settings.Cluster, settings.Access, settings.Limits);
        var urls = settings.Urls.Split(';').Select(WebAddress).ToList();
        (bool Holds, string Fault)[] rules =
        [
            (
                urls.TrueForAll(url => url is { AbsolutePath: "/" } && (url.Host == "localhost" || IPAddress.TryParse(url.Host, out _))),
                "Urls must be http or https addresses with an IP address or localhost for a host"),
            (
                access.HasCredentials || urls.TrueForAll(url => url?.IsLoopback != false),
                "a server without keys or a JWT issuer listens on loopback only (`infratwin key` makes a key)"),
            (
                !urls.Exists(url => url?.Scheme == "https") || settings.Https is { Certificate: not null, Key: not null },
                "an https address needs Https:Certificate and Https:Key"),
            (
                access.Keys.TrueForAll(key =>
                    key.Name.Length > 0 && Regex.IsMatch(key.Hash, "^[0-9a-fA-F]{64}$") && Enum.IsDefined(key.Role)),
                "each of Access:Keys needs a Name, a Role and a Hash of 64 hexadecimal digits"),
            (access.Jwt.Issuer is null == access.Jwt.Audience is null, "Access:Jwt needs both an Issuer and an Audience"),
            (Regex.IsMatch(cluster.Name, "^[a-z][a-z0-9]{2,39}$"), "Cluster:Name must be 3 to 40 lower-case letters and digits"),
            (IPAddress.TryParse(cluster.Address, out _), "Cluster:Address must be an IP address"),
            (cluster is { SiloPort: > 0 and < 65536, GatewayPort: >= 0 and < 65536 }, "Cluster's ports must be from 1 to 65535"),
            (
                new[] { cluster.Tls.Certificate, cluster.Tls.Key, cluster.Tls.Authority }.Count(path => path is null) is 0 or 3,
                "Cluster:Tls needs a Certificate, a Key and an Authority"),
            (!cluster.Kubernetes || settings.IsCluster, "Cluster:Kubernetes needs Storage:Connection"),
            (
                limits is { UploadBytes: > 0 and <= 256L << 30, JsonBytes: > 0, JsonDepth: > 3, RequestsPerSecond: > 0 and <= 1_000_000 },
                "Limits must be positive, UploadBytes at most 256 GiB and JsonDepth at least 4"),
            (
                settings is { WorkThreads: >= 0, Cluster.ProbeSeconds: > 0, Inboxes: { SettleSeconds: >= 0, TickSeconds: >= 0.1 } },
                "WorkThreads and the times in seconds must be positive"),
            (settings.Inboxes.Root is null || Directory.Exists(settings.Inboxes.Root), $"there is no folder {settings.Inboxes.Root}"),
            (
                settings.Webhooks.TrueForAll(webhook => WebAddress(webhook.Url) is not null && SigningKey(webhook) is not null),
                "each of Webhooks needs an http or https Url and a Secret of at least 16 bytes in base 64"),
            (
                settings.Telemetry.Endpoint is not { } endpoint || WebAddress(endpoint) is not null,
                "Telemetry:Endpoint must be an http or https address"),
            (
                settings.Map.Tiles is not { } tiles || WebAddress(tiles) is { UserInfo: "" } && tiles.Contains("{z}"),
                "Map:Tiles must be an http or https address of one host, with {z}, {x} and {y}"),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => rule.Fault);
    }

    private static Uri? WebAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;
}
