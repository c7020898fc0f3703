using InfraTwin.Bench;

const string OnlySimulate = "--only-simulate";
var others = new Dictionary<string, Func<Workspace, Task>>
{
    ["laz"] = LazBenchmark.Run,
    ["distances"] = DistanceBenchmark.Run,
    ["fit"] = FitBenchmark.Run,
    ["changes"] = _ => ChangeBenchmark.Run(),
    ["queries"] = QueryBenchmark.Run,
    ["network"] = NetworkBenchmark.Run,
    ["silos"] = SiloBenchmark.Run,
};
string[] usual = [.. Scenes.Kinds, "laz", "distances"];
var names = args.Except([OnlySimulate]).ToArray() is [_, ..] given ? given : usual;
if (names.Except(Scenes.Kinds).Except(others.Keys).Any())
{
    Console.Error.WriteLine($"""
        With no name, these are run: {string.Join(", ", usual)}.
        Name any of them, or of: {string.Join(", ", others.Keys.Except(usual))}. With {OnlySimulate}, scans are made and nothing is measured.
        INFRATWIN is the program, INFRATWIN_SCENES the folder that keeps the simulated scans, and INFRATWIN_LAZ one of LAZ files.
        """);
    return 2;
}

using var workspace = new Workspace(
    Environment.GetEnvironmentVariable("INFRATWIN") ?? Path.Combine("artifacts", "cli", "infratwin"),
    new(Environment.GetEnvironmentVariable("INFRATWIN_SCENES") ?? Path.Combine("artifacts", "scenes")));
var kinds = names.Intersect(Scenes.Kinds).ToList();
if (args.Contains(OnlySimulate))
{
    kinds.ForEach(kind => Array.ForEach(IngestBenchmark.Sizes, times => workspace.Scenes.Of(kind, times)));
    return 0;
}

if (kinds.Count > 0)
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
