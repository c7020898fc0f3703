using System.Diagnostics;
using System.Text.Json;
using InfraTwin.Scans;
using k8s.Models;
using Xunit.Sdk;
using YamlDotNet.Core;

namespace InfraTwin.Tests.Deployment;

public class ManifestTests
{
    private const string Validator = """
        for (const item of JSON.parse(require("fs").readFileSync(0))) {
          new (require(`kubernetes-models/${item.apiVersion}/${item.kind}`)[item.kind])(item).validate();
        }
        """;

    private static readonly Dictionary<string, Action<Overlay>> Checks = new()
    {
        ["schemas"] = FitsTheSchemas,
        ["settings"] = SettingsMakeOneCluster,
        ["hosting"] = SilosHaveWhatOrleansNeeds,
        ["ports"] = PortsAndProbesFollowTheSettings,
        ["selectors"] = SelectorsFindTheirPods,
        ["network"] = OnlyTheClusterReachesTheSilos,
        ["privileges"] = PodsAreUnprivileged,
        ["resources"] = PodsHaveMemoryAndTime,
    };

    public static MatrixTheoryData<string, string> Cases => new(["base", "example"], Checks.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_manifests_pass_each_check(string overlay, string check) => Checks[check](new Overlay(overlay));

    [Theory]
    [InlineData("schemas", "maxReplicas: 12", "maxReplicas: many", "maxReplicas must be integer")]
    [InlineData("schemas", "  maxReplicas: 12\n", "", "required property maxReplicas")]
    [InlineData("schemas", "value: \"true\"", "value: true", "value must be string")]
    [InlineData("schemas", "livenessProbe", "livelinessProbe", "livelinessProbe")]
    [InlineData("settings", "\"JsonLogs\"", "\"JsonLog\"", "JsonLog")]
    [InlineData("settings", "Tls__Authority", "Tls__Issuer", "Issuer")]
    [InlineData("settings", "InfraTwin__Webhooks__", "InfraTwin_Webhooks__", "InfraTwin_Webhooks__")]
    [InlineData("settings", "name: infratwin-access", "name: infratwin-keys", "infratwin-keys")]
    [InlineData("settings", "key: connection", "key: account", "account")]
    [InlineData("settings", "cluster-tls/ca.crt", "cluster-tls/ca.pem", "Not found")]
    [InlineData("settings", "(silo|gateway)", "silo", "differ")]
    [InlineData("hosting", "orleans/clusterId: infratwin", "orleans/clusterId: other", "other")]
    [InlineData("hosting", "[get, list, watch]", "[get, list]", "watch")]
    [InlineData("hosting", "Token: false", "Token: true", "False")]
    [InlineData("ports", "0.0.0.0:8080", "0.0.0.0:8081", "8081")]
    [InlineData("ports", "/health/ready", "/ready", "/ready")]
    [InlineData("selectors", "Deployment\n    name: infratwin-silo", "Deployment\n    name: silo", "infratwin-silo")]
    [InlineData("network", "- port: 30000", "- port: 30001", "30001")]
    [InlineData("network", "[Ingress, Egress]", "[Egress]", "Ingress")]
    [InlineData("privileges", "runAsUser: 1654", "runAsUser: 0", "USER 0")]
    [InlineData("resources", "memory: 2Gi", "memory: 1Gi", "not in range")]
    [InlineData("resources", "GracePeriodSeconds: 75", "GracePeriodSeconds: 62", "not in range")]
    public void A_broken_manifest_fails_its_check(string check, string sound, string broken, string complaint)
    {
        var overlay = new Overlay("example", text => text.Replace(sound, broken));
        var fault = Record.Exception(() => Checks[check](overlay));
        Assert.NotNull(fault);
        Assert.True(fault is XunitException or InputException or YamlException, fault.ToString());
        Assert.Contains(complaint, fault.Message);
    }

    [Fact]
    public void The_kustomizations_list_exactly_the_files_beside_them() => Assert.Equal(
        Directory.GetDirectories(Overlay.Root).SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)).Order(),
        new Overlay("example").Files.Order());

    [Theory]
    [InlineData("base", false)]
    [InlineData("example", true)]
    public void Mutual_TLS_comes_with_its_component(string overlay, bool expected)
    {
        var (silo, gateway) = Pods(new Overlay(overlay));
        Assert.All([silo, gateway], pod => Assert.Equal(expected, pod.Settings.Cluster.Tls.Authority is not null));
    }

    private static (Pod Silo, Pod Gateway) Pods(Overlay overlay)
    {
        var maps = overlay.All<V1ConfigMap>();
        var pods = overlay.All<V1Deployment>().Select(deployment => new Pod(deployment, maps)).ToDictionary(pod => pod.Container.Args[0]);
        Assert.Equal(["gateway", "serve"], pods.Keys.Order());
        return (pods["serve"], pods["gateway"]);
    }

    private static void FitsTheSchemas(Overlay overlay)
    {
        using var node = Process.Start(new ProcessStartInfo("node", ["--input-type=commonjs", "--eval", Validator])
        {
            WorkingDirectory = NodeTools.Folder,
            RedirectStandardInput = true,
            RedirectStandardError = true,
        })!;
        node.StandardInput.Write(JsonSerializer.Serialize(overlay.Documents));
        node.StandardInput.Close();
        var complaints = node.StandardError.ReadToEnd();
        node.WaitForExit();
        Assert.True(node.ExitCode == 0, complaints);
        Assert.Equal(overlay.Documents.Count, overlay.All<object>().Count);
    }

    private static void SettingsMakeOneCluster(Overlay overlay)
    {
        var (silo, gateway) = Pods(overlay);
        Assert.All([silo, gateway], pod =>
        {
            // The loader never sees a variable whose prefix is misspelt.
            Assert.All(pod.Variables.Keys, name => Assert.Matches("^(InfraTwin__|POD_|ORLEANS_)", name));
            Assert.True(pod.Settings is { IsCluster: true, Access.HasCredentials: true });
            var tls = pod.Settings.Cluster.Tls;
            Assert.All(new[] { tls.Certificate, tls.Key, tls.Authority }.OfType<string>(), path => Assert.Contains(path, pod.Files));
        });
        Assert.Equal(Shared(silo), Shared(gateway));
        Assert.Equal(Pod.Address, silo.Settings.Cluster.Address);
        Assert.Single(silo.Settings.Webhooks);
        Assert.Empty(gateway.Settings.Webhooks);

        static object Shared(Pod pod) => (pod.Settings.Storage.Connection, pod.Settings.Cluster.Name, pod.Settings.Cluster.Tls.Authority);
    }

    private static void SilosHaveWhatOrleansNeeds(Overlay overlay)
    {
        var (silo, gateway) = Pods(overlay);
        var name = silo.Settings.Cluster.Name;
        Assert.Equal((true, false), (silo.Settings.Cluster.Kubernetes, gateway.Settings.Cluster.Kubernetes));
        Assert.Equal((name, name), (silo.Labels["orleans/serviceId"], silo.Labels["orleans/clusterId"]));
        Assert.DoesNotContain(gateway.Labels.Keys, label => label.StartsWith("orleans/", StringComparison.Ordinal));
        string[] variables = ["POD_NAME", "POD_NAMESPACE", "POD_IP", "ORLEANS_SERVICE_ID", "ORLEANS_CLUSTER_ID"];
        Assert.Equal([Pod.Name, Pod.Namespace, Pod.Address, name, name], variables.Select(silo.Variables.GetValueOrDefault));

        var accounts = overlay.All<V1ServiceAccount>().ToDictionary(account => account.Name());
        Assert.Equal((true, false), (HasToken(silo), HasToken(gateway)));
        var (role, binding) = (Assert.Single(overlay.All<V1Role>()), Assert.Single(overlay.All<V1RoleBinding>()));
        Assert.Equal((role.Name(), silo.Spec.ServiceAccountName), (binding.RoleRef.Name, Assert.Single(binding.Subjects).Name));
        var rule = Assert.Single(role.Rules);
        Assert.Equal(("", "pods"), (Assert.Single(rule.ApiGroups), Assert.Single(rule.Resources)));
        Assert.Equal(["get", "list", "watch"], rule.Verbs);

        bool HasToken(Pod pod) =>
            pod.Spec.AutomountServiceAccountToken ?? accounts[pod.Spec.ServiceAccountName].AutomountServiceAccountToken ?? true;
    }

    private static void PortsAndProbesFollowTheSettings(Overlay overlay)
    {
        var (silo, gateway) = Pods(overlay);
        var cluster = silo.Settings.Cluster;
        Assert.Equal([silo.ApiPort, cluster.SiloPort, cluster.GatewayPort], silo.Container.Ports.Select(port => port.ContainerPort));
        Assert.Equal(gateway.ApiPort, Assert.Single(gateway.Container.Ports).ContainerPort);
        Assert.Equal(gateway.ApiPort, gateway.Port(Assert.Single(Assert.Single(overlay.All<V1Service>()).Spec.Ports).TargetPort));
        Assert.All([silo, gateway], pod =>
        {
            V1Probe[] probes = [pod.Container.StartupProbe, pod.Container.LivenessProbe, pod.Container.ReadinessProbe];
            Assert.StartsWith("http://0.0.0.0:", pod.Settings.Urls);
            Assert.Equal(["/health/live", "/health/live", "/health/ready"], probes.Select(probe => probe.HttpGet.Path));
            Assert.All(probes, probe => Assert.Equal(pod.ApiPort, pod.Port(probe.HttpGet.Port)));
        });
    }

    private static void SelectorsFindTheirPods(Overlay overlay)
    {
        var (silo, gateway) = Pods(overlay);
        Pod[] pods = [silo, gateway];
        Assert.Same(gateway, Selected(Assert.Single(overlay.All<V1Service>()).Spec.Selector));
        Assert.Equal(pods, pods.Select(pod => Selected(pod.Deployment.Spec.Selector.MatchLabels)));
        Assert.Equal(pods, pods.Select(pod => Selected(Assert.Single(pod.Spec.TopologySpreadConstraints).LabelSelector.MatchLabels)));
        Assert.Equal(pods, overlay.All<V1PodDisruptionBudget>().Select(budget => Selected(budget.Spec.Selector.MatchLabels)));
        Assert.Equal(
            pods.Select(pod => pod.Deployment.Name()),
            overlay.All<V2HorizontalPodAutoscaler>().Select(scaler => scaler.Spec.ScaleTargetRef.Name));
        Assert.All(pods, pod => Assert.Null(pod.Deployment.Spec.Replicas));

        Pod Selected(IDictionary<string, string> labels) => Assert.Single(pods, pod => pod.Has(labels));
    }

    private static void OnlyTheClusterReachesTheSilos(Overlay overlay)
    {
        var (silo, gateway) = Pods(overlay);
        var (siloPort, gatewayPort) = (silo.Settings.Cluster.SiloPort, silo.Settings.Cluster.GatewayPort);
        Assert.Equal([$"silo {siloPort}", $"gateway {gatewayPort}"], Inward(silo));
        Assert.Equal([$"namespace {gateway.ApiPort}"], Inward(gateway));
        Assert.Equal([$"silo {siloPort}", "any 53", "any 443", "any 6443"], Outward(silo));
        Assert.Equal([$"silo {gatewayPort}", "any 53", "any 443"], Outward(gateway));

        IEnumerable<string> Inward(Pod pod) => Policy(pod).Ingress.SelectMany(rule => Allowed(rule.FromProperty, rule.Ports));

        IEnumerable<string> Outward(Pod pod) => Policy(pod).Egress.SelectMany(rule => Allowed(rule.To, rule.Ports)).Distinct();

        V1NetworkPolicySpec Policy(Pod pod)
        {
            var policy = Assert.Single(overlay.All<V1NetworkPolicy>(), policy => pod.Has(policy.Spec.PodSelector.MatchLabels)).Spec;
            Assert.Equal(["Ingress", "Egress"], policy.PolicyTypes);
            return policy;
        }

        IEnumerable<string> Allowed(IList<V1NetworkPolicyPeer>? peers, IList<V1NetworkPolicyPort> ports) =>
            (peers?.Select(Describe) ?? ["any"]).SelectMany(peer => ports.Select(port => $"{peer} {port.Port.Value}"));

        string Describe(V1NetworkPolicyPeer peer) => peer switch
        {
            { NamespaceSelector.MatchLabels.Count: > 0 } => "namespace",
            { NamespaceSelector: null, PodSelector.MatchLabels: { } labels } =>
                Assert.Single([silo, gateway], pod => pod.Has(labels)).Container.Name,
            _ => "any",
        };
    }

    private static void PodsAreUnprivileged(Overlay overlay)
    {
        var (silo, gateway) = Pods(overlay);
        Assert.All([silo, gateway], pod =>
        {
            var (user, rights) = (pod.Spec.SecurityContext, pod.Container.SecurityContext);
            Assert.Contains($"USER {user.RunAsUser}:{user.RunAsGroup}", File.ReadAllLines(Path.Combine(Overlay.Root, "Dockerfile")));
            Assert.True(user is { RunAsNonRoot: true, RunAsUser: > 0, SeccompProfile.Type: "RuntimeDefault" });
            Assert.True(rights is { RunAsUser: null, RunAsNonRoot: null, Privileged: null, AllowPrivilegeEscalation: false });
            Assert.True(rights is { ReadOnlyRootFilesystem: true, Capabilities: { Drop: ["ALL"], Add: null } });
            Assert.Equal("/tmp", Assert.Single(pod.Container.VolumeMounts, mount => mount.ReadOnlyProperty != true).MountPath);
        });
    }

    private static void PodsHaveMemoryAndTime(Overlay overlay)
    {
        var (silo, gateway) = Pods(overlay);
        var limits = silo.Container.Resources.Limits;

        // In a container, .NET keeps its heap to three quarters of the limit.
        var (jobs, heap) = (Math.Ceiling(limits["cpu"].ToDouble()) + 1, limits["memory"].ToDouble() * 0.75);
        Assert.InRange(0.4e9 + (jobs * (256 << 20)), 0, heap);
        Assert.All([silo, gateway], pod =>
        {
            var (least, most) = (pod.Container.Resources.Requests, pod.Container.Resources.Limits);
            Assert.All(["cpu", "memory"], name => Assert.InRange(least[name].ToDouble(), 0.1, most[name].ToDouble()));
            Assert.InRange(60 + (pod.Container.Lifecycle?.PreStop.Sleep.Seconds ?? 0), 0, pod.Spec.TerminationGracePeriodSeconds ?? 30);
        });
    }
}
