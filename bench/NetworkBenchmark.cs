using System.Diagnostics;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Client;
using InfraTwin.Silo;
using InfraTwin.Silo.Services.Network;
using InfraTwin.Simulation;

namespace InfraTwin.Bench;

/// <summary>
/// Pages of 100 from 100,000 assets against the same from 10,000, in turns. There is no HTTP, whose fixed cost would flatter the ratio.
/// </summary>
internal static class NetworkBenchmark
{
    private const int Turns = 300;

    private static readonly DateOnly Today = new(2026, 6, 1);

    public static async Task Run(Workspace workspace)
    {
        await using LocalTwin small = new(workspace.NewFolder()), large = new(workspace.NewFolder());
        async Task Compare(string name, int turns, Func<LocalTwin, int, Task> act)
        {
            (List<double> Small, List<double> Large) times = ([], []);

            // As many turns again come first, in which the code is compiled and the indices are made.
            for (var turn = turns > 1 ? -turns : 0; turn < turns; turn++)
            {
                var (a, b) = (await Time(() => act(small, turn)), await Time(() => act(large, turn)));
                times.Small.AddRange(turn < 0 ? [] : [a]);
                times.Large.AddRange(turn < 0 ? [] : [b]);
            }

            var (few, many) = (times.Small.Median(), times.Large.Median());
            Console.WriteLine($"{name,-46}{few,9:F2} ms{many,9:F2} ms{many / few,6:F1} times");
        }

        Task Ask(string name, NetworkQuery query, bool total = false) =>
            Compare(name, Turns, (twin, _) => twin.QueryAsync(query with { AsAt = Today }, total: total));

        Console.WriteLine($"{"Median of",-46}{"10,000",12}{"100,000",12}");
        await Compare("Storing them", 1, (twin, _) => Add(twin, Enumerable.Range(0, twin == small ? 10_000 : 100_000), Today));
        await Compare("The first priority list", 1, (twin, _) => twin.QueryAsync(new() { Priority = true, AsAt = Today }));
        await Ask("Priority list", new() { Priority = true });
        await Ask("Worst condition", new() { Sort = "condition" });
        await Ask("Overdue", new() { Overdue = true });
        await Ask("Grade 4 or worse, by traffic", new() { MinGrade = 4, Sort = "traffic" });
        await Ask("A kind of 1 in 100, by priority", new() { Kind = "truss", Sort = "priority" });
        await Ask("In a box of a quarter, by priority", new() { Box = new(8, 48, 10, 50), Sort = "priority" });
        await Ask("Within 5 km, by priority", new() { Near = new(10, 50), Radius = 5000, Sort = "priority" });
        await Ask("Within 25 km, by priority", new() { Near = new(10, 50), Radius = 25_000, Sort = "priority" });
        await Ask(
            "Two wide filters that none meets",
            new() { MaxGrade = 1, Overdue = false, Until = Today.AddMonths(-25), Sort = "traffic" });
        await Ask("A search that few meet", new() { Search = "B00001" });
        await Ask("Priority list with its total", new() { Priority = true }, total: true);
        await Compare("Changing one asset", 50, (twin, turn) => Add(twin, [turn + 50], Today.AddDays(1)));
    }

    private static async Task<double> Time(Func<Task> act)
    {
        var start = Stopwatch.GetTimestamp();
        await act();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>Both networks lie in the same four degrees square, and were inspected in the three years up to a day.</summary>
    private static async Task Add(LocalTwin twin, IEnumerable<int> numbers, DateOnly day)
    {
        var noise = new Noise(1);
        var records = numbers.Select(number =>
        {
            var date = day == Today ? day.AddDays(-(int)noise.Between(0, 1100)) : day;
            return new InventoryRecord($"B{number:D6}")
            {
                Kind = number % 100 == 0 ? AssetKind.Truss : AssetKind.Bridge,
                Title = $"Route {number % 300} over creek {number % 1009}",
                Longitude = noise.Between(8, 12),
                Latitude = noise.Between(48, 52),
                Traffic = Math.Round(Math.Pow(10, noise.Between(1, 5))),
                Inspected = date,
                Ratings = [new("deck", Rating.Nbi, date, (int)(2 + 8 * Math.Sqrt(noise.Between(0, 0.999))))],
            };
        });
        await (await twin.Service<InventoryService>()).Add(new([.. records]));
    }
}
