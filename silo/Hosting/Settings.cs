namespace InfraTwin.Silo.Hosting;

/// <summary>All that a command or a server can be told. See <see cref="SettingsLoader"/> for where it is read from.</summary>
internal sealed class Settings
{
    /// <summary>Where the API listens; several are separated by semicolons.</summary>
    public string Urls { get; set; } = "http://127.0.0.1:5080";

    /// <summary>The embedded store's folder. Unused with a storage connection.</summary>
    public string Store { get; set; } = UserFolder(Environment.SpecialFolder.LocalApplicationData);

    /// <summary>The address of a server that commands work on, in place of the embedded store.</summary>
    public string? Server { get; set; }

    /// <summary>The API key or token that they send it.</summary>
    public string? Key { get; set; }

    /// <summary>Jobs at a time on this silo; 0 chooses by cores and memory.</summary>
    public int WorkThreads { get; set; }

    /// <summary>For https URLs.</summary>
    public CertificateSettings Https { get; } = new();

    public StorageSettings Storage { get; } = new();

    public ClusterSettings Cluster { get; } = new();

    public AccessSettings Access { get; } = new();

    public LimitSettings Limits { get; } = new();

    public InboxSettings Inboxes { get; } = new();

    public List<WebhookSettings> Webhooks { get; } = [];

    public TelemetrySettings Telemetry { get; } = new();

    public MapSettings Map { get; } = new();

    public bool IsCluster => !string.IsNullOrEmpty(Storage.Connection);

    public static string UserFolder(Environment.SpecialFolder kind) =>
        Path.Combine(Environment.GetFolderPath(kind, Environment.SpecialFolderOption.DoNotVerify), "infratwin");
}

/// <summary>Paths of PEM files.</summary>
internal class CertificateSettings
{
    public string? Certificate { get; set; }

    public string? Key { get; set; }
}

internal sealed class StorageSettings
{
    /// <summary>
    /// An Azure Storage connection string, with an account key or a shared access signature. It makes this a cluster node.
    /// </summary>
    public string? Connection { get; set; }

    /// <summary>The container that surveyors deliver to. It is only read.</summary>
    public string Deliveries { get; set; } = "deliveries";
}

internal sealed class ClusterSettings
{
    /// <summary>Begins the names of the cluster's containers and tables, so that several can share an account.</summary>
    public string Name { get; set; } = "infratwin";

    /// <summary>The IP address that this silo binds, and that other silos and gateways reach it at.</summary>
    public string Address { get; set; } = "127.0.0.1";

    public int SiloPort { get; set; } = 11111;

    public int GatewayPort { get; set; } = 30000;

    /// <summary>A silo that misses three probes in a row is taken for dead.</summary>
    public double ProbeSeconds { get; set; } = 5;

    /// <summary>Watches the pods through the Kubernetes API, so that a deleted one is known to be dead at once.</summary>
    public bool Kubernetes { get; set; }

    public ClusterTlsSettings Tls { get; } = new();
}

/// <summary>Mutual TLS between silos and gateways. Each shows its certificate, and accepts only those that the authority signed.</summary>
internal sealed class ClusterTlsSettings : CertificateSettings
{
    public string? Authority { get; set; }
}

internal sealed class AccessSettings
{
    public List<KeySettings> Keys { get; } = [];

    public JwtSettings Jwt { get; } = new();

    public bool HasCredentials => Keys.Count > 0 || Jwt.Issuer is not null;
}

/// <summary>Each includes those before it.</summary>
internal enum Role
{
    Reader,
    Surveyor,
    Admin,
}

internal sealed class KeySettings
{
    /// <summary>Stands in the audit trail.</summary>
    public string Name { get; set; } = "";

    public Role Role { get; set; }

    /// <summary>The key's SHA-256 in hexadecimal.</summary>
    public string Hash { get; set; } = "";
}

internal sealed class JwtSettings
{
    public string? Issuer { get; set; }

    public string? Audience { get; set; }

    /// <summary>A file with the issuer's public keys as a JSON Web Key Set. Without it they are fetched from the issuer.</summary>
    public string? KeySet { get; set; }

    public string RoleClaim { get; set; } = "roles";
}

internal sealed class LimitSettings
{
    /// <summary>Of one file.</summary>
    public long UploadBytes { get; set; } = 64L << 30;

    public int JsonBytes { get; set; } = 1 << 20;

    public int JsonDepth { get; set; } = 16;

    /// <summary>For each caller on each server, with bursts of five seconds' worth.</summary>
    public int RequestsPerSecond { get; set; } = 200;
}

internal sealed class InboxSettings
{
    /// <summary>The folder that "folder:" locations lie under. In a cluster, every node must see the same files there.</summary>
    public string? Root { get; set; }

    /// <summary>How long a delivery must stay unchanged before it is taken for complete.</summary>
    public double SettleSeconds { get; set; } = 600;

    /// <summary>How often schedules, unfinished surveys and undelivered webhooks are looked after.</summary>
    public double TickSeconds { get; set; } = 30;
}

internal sealed class WebhookSettings
{
    public string Url { get; set; } = "";

    /// <summary>The signing key in base 64, with or without the prefix whsec_.</summary>
    public string Secret { get; set; } = "";
}

/// <summary>The portal's background map. Without one, it asks no other host for anything.</summary>
internal sealed class MapSettings
{
    /// <summary>The address of raster tiles in Web Mercator, with {z}, {x} and {y} in its path or query.</summary>
    public string? Tiles { get; set; }

    public string? Attribution { get; set; }
}

internal sealed class TelemetrySettings
{
    /// <summary>An OpenTelemetry collector's OTLP/HTTP address. Nothing is exported without it.</summary>
    public string? Endpoint { get; set; }

    /// <summary>One JSON object a line, rather than text.</summary>
    public bool JsonLogs { get; set; }
}
