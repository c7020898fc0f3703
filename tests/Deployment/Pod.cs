using System.Text.RegularExpressions;
using InfraTwin.Silo.Hosting;
using k8s.Models;

namespace InfraTwin.Tests.Deployment;

/// <summary>A deployment's pod as the program would find it: its variables, its mounted files and the settings they make.</summary>
internal sealed class Pod
{
    public const string Name = "infratwin-sample";
    public const string Namespace = "infratwin";
    public const string Address = "192.0.2.7";

    /// <summary>Taken from the manual's commands, so that those are checked too.</summary>
    private static readonly Dictionary<string, Dictionary<string, string>> Secrets = Regex
        .Matches(
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "kubernetes.md"))
                .Replace("$HASH", new string('a', 64))
                .Replace("$SIGNING_KEY", Convert.ToBase64String(new byte[24])),
            @"create secret generic (\S+)(?:[\s\\]+--from-\w+=([^=\s]+)=?(\S*))+")
        .ToDictionary(
            command => command.Groups[1].Value,
            command => command.Groups[2].Captures.Zip(command.Groups[3].Captures, (key, value) => (key.Value, value.Value)).ToDictionary());

    public Pod(V1Deployment deployment, List<V1ConfigMap> configMaps)
    {
        Deployment = deployment;
        var maps = configMaps.ToDictionary(map => map.Name(), map => map.Data);
        Variables = Container.EnvFrom
            .SelectMany(source => Find(Secrets, source.SecretRef.Name).Select(entry => (source.Prefix + entry.Key, entry.Value)))
            .Concat(Container.Env.Select(variable => (variable.Name, variable.Value ?? Resolve(variable.ValueFrom))))
            .ToDictionary();
        foreach (var mount in Container.VolumeMounts)
        {
            var volume = Find(Spec.Volumes.ToDictionary(volume => volume.Name), mount.Name);
            var files = volume.ConfigMap is { } map ? Find(maps, map.Name)
                : volume.Secret is { } secret ? Find(Secrets, secret.SecretName)
                : new Dictionary<string, string>();
            foreach (var (name, text) in files)
            {
                Files.Add($"{mount.MountPath}/{name}", text);
            }
        }

        using var folder = new TempFolder();
        File.WriteAllText(folder["settings.json"], Find(Files, Container.Args[Container.Args.IndexOf("--config") + 1]));
        Settings = SettingsLoader.Load(
            folder["settings.json"],
            Variables.Where(variable => variable.Key.StartsWith(SettingsLoader.VariablePrefix, StringComparison.Ordinal))
                .ToDictionary(
                    variable => variable.Key[SettingsLoader.VariablePrefix.Length..].Replace("__", ":"),
                    string? (variable) => variable.Value));
    }

    public V1Deployment Deployment { get; }

    public V1PodSpec Spec => Deployment.Spec.Template.Spec;

    public V1Container Container => Spec.Containers.Single();

    public IDictionary<string, string> Labels => Deployment.Spec.Template.Metadata.Labels;

    public Dictionary<string, string> Variables { get; }

    public Dictionary<string, string> Files { get; } = [];

    public Settings Settings { get; }

    public int ApiPort => new Uri(Settings.Urls).Port;

    public bool Has(IDictionary<string, string>? labels) => labels?.All(Labels.Contains) ?? true;

    public int Port(string nameOrNumber) => int.TryParse(nameOrNumber, out var number)
        ? number
        : Find(Container.Ports.ToDictionary(port => port.Name), nameOrNumber).ContainerPort;

    private static T Find<T>(IDictionary<string, T> values, string name) => Assert.Contains(name, values);

    private string Resolve(V1EnvVarSource source)
    {
        var fields = Labels.ToDictionary(label => $"metadata.labels['{label.Key}']", label => label.Value);
        (fields["metadata.name"], fields["metadata.namespace"], fields["status.podIP"]) = (Name, Namespace, Address);
        return source.SecretKeyRef is { } secret ? Find(Find(Secrets, secret.Name), secret.Key) : Find(fields, source.FieldRef.FieldPath);
    }
}
