using InfraTwin.Bench;

var benchmarks = new Dictionary<string, Func<Workspace, Task>>
{
    ["ingest"] = workspace => IngestBenchmark.Run(workspace, "road", 800),
    ["rail"] = workspace => IngestBenchmark.Run(workspace, "rail", 400),
    ["queries"] = QueryBenchmark.Run,
    ["network"] = NetworkBenchmark.Run,
    ["silos"] = SiloBenchmark.Run,
    ["laz"] = _ => LazBenchmark.Run(),
    ["fit"] = FitBenchmark.Run,
    ["changes"] = _ => ChangeBenchmark.Run(),
    ["distances"] = DistanceBenchmark.Run,
};
if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", benchmarks.Keys)}. With no name, all are run.");
    return 2;
}

using var workspace = new Workspace(Environment.GetEnvironmentVariable("INFRATWIN") ?? Path.Combine("artifacts", "cli", "infratwin"));
foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"# {name}");
    await benchmarks[name](workspace);
}

return 0;
