using System.Reflection;

namespace InfraTwin.Tests.Compatibility;

public sealed class DependencyTests
{
    /// <summary>Each may refer only to those before it.</summary>
    internal static string[] Layers { get; } =
    [
        .. "Geometry Scans Assets Extraction Assessment Learning Exchange Simulation Core Grains Client Silo".Split(' ')
            .Select(name => $"InfraTwin.{name}"),
        "infratwin",
    ];

    [Fact]
    public void A_project_refers_only_to_those_above_it() =>
        Assert.All(Layers, (layer, i) => Assert.Empty(References(layer, "InfraTwin").Except(Layers[..i])));

    [Fact]
    public void The_libraries_know_nothing_of_hosting_and_the_grains_nothing_of_HTTP_servers_or_stores()
    {
        string[] hosting = ["Microsoft.AspNetCore", "Azure", "Microsoft.Data.Sqlite", "System.CommandLine"];
        Assert.All(Layers.TakeWhile(layer => layer != "InfraTwin.Grains"), layer =>
            Assert.Empty(References(layer, [.. hosting, "Orleans"])));
        Assert.Empty(References("InfraTwin.Grains", hosting));
        Assert.NotEmpty(References("InfraTwin.Silo", hosting));
    }

    [Fact]
    public void The_client_needs_only_the_runtime() =>
        Assert.Equal(References("InfraTwin.Client", "System"), References("InfraTwin.Client", ""));

    private static List<string> References(string assembly, params string[] prefixes) =>
    [
        .. Assembly.Load(assembly).GetReferencedAssemblies().Select(name => name.Name!)
            .Where(name => prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))),
    ];
}
