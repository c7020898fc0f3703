using InfraTwin.Bench;

var others = new Dictionary<string, Func<Workspace, Task>>
{
    ["laz"] = _ => LazBenchmark.Run(),
    ["distances"] = DistanceBenchmark.Run,
    ["fit"] = FitBenchmark.Run,
    ["changes"] = _ => ChangeBenchmark.Run(),
    ["queries"] = QueryBenchmark.Run,
    ["network"] = NetworkBenchmark.Run,
    ["silos"] = SiloBenchmark.Run,
};
string[] usual = [.. Scenes.Kinds, "laz", "distances"];
var names = args.Length > 0 ? args : usual;
if (names.Except(Scenes.Kinds).Except(others.Keys).Any())
{
    Console.Error.WriteLine($"""
        With no name, these are run: {string.Join(", ", usual)}.
        Name any of them, or of: {string.Join(", ", others.Keys.Except(usual))}.
        INFRATWIN is the program, INFRATWIN_SCENES the folder that keeps the simulated scans, and INFRATWIN_LAZ one of LAZ files.
        """);
    return 2;
}

using var workspace = new Workspace(
    Environment.GetEnvironmentVariable("INFRATWIN") ?? Path.Combine("artifacts", "cli", "infratwin"),
    new(Environment.GetEnvironmentVariable("INFRATWIN_SCENES") ?? Path.Combine("artifacts", "scenes")));
if (names.Intersect(Scenes.Kinds).ToList() is [_, ..] kinds)
{
    Console.WriteLine("## End to end\n");
    await IngestBenchmark.Run(workspace, kinds);
}

foreach (var name in names.Except(Scenes.Kinds))
{
    Console.WriteLine($"## {name}\n");
    await others[name](workspace);
}

return 0;
