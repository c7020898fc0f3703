using InfraTwin.Assessment.Changes;
using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Extraction.Resurvey;
using InfraTwin.Simulation;
using InfraTwin.Tests.Support;

namespace InfraTwin.Bench;

/// <summary>How many planted changes a second survey finds, and how many false ones. INFRATWIN_SEED gives the first seed.</summary>
internal static class ChangeBenchmark
{
    private const int Stretches = 12;

    public static Task Run()
    {
        var first = int.Parse(Environment.GetEnvironmentVariable("INFRATWIN_SEED") ?? "101");
        foreach (var (name, simulate) in new (string, Func<int, int, bool, SurveyPair>)[]
            {
                ("road", SurveyPair.Road),
                ("rail", SurveyPair.Railway),
            })
        {
            foreach (var (isChanged, pairs) in new[] { (true, 6), (false, 2) })
            {
                var (planted, found, wrong, gone, metres) = (0, 0, 0, 0, 0.0);
                foreach (var pair in Enumerable.Range(first, pairs).Select(seed => simulate(seed, Stretches, isChanged)))
                {
                    var (before, after) = (Corridors.Survey(pair.First, pair.Kind), Corridors.Survey(pair.Second, pair.Kind));
                    var merged = Merger.Merge(before.Model, after.Model, after.Witness, [before.Witness])!;
                    var changes = Differences.Between(before.Model, Identities.Assign(merged.Model, before.Model));
                    var (missed, others) = (
                        pair.Changes.FindAll(each => !changes.Exists(each.Is)),
                        changes.FindAll(c => !pair.Changes.Exists(each => each.Is(c))));
                    missed.ForEach(each => Console.WriteLine($"  missed: {each}"));
                    others.ForEach(each => Console.WriteLine($"  false: {each}"));
                    (planted, found, wrong) = (
                        planted + pair.Changes.Count,
                        found + pair.Changes.Count - missed.Count,
                        wrong + others.Count);
                    (gone, metres) = (gone + others.Count(each => each.Type == ChangeType.Gone), metres + merged.Stations.Length);
                }

                Console.WriteLine(
                    $"{name}, {metres / 1000:F1} km: {found} of {planted} changes found; {wrong} false, of which {gone} gone");
            }
        }

        return Task.CompletedTask;
    }
}
