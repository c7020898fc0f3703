using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Simulation;

/// <summary>A change that was planted, and its middle on the map.</summary>
internal sealed record Planted(ChangeType Type, string Kind, Vec3 Place, double Length)
{
    public bool Is(Change change) => (change.Type, change.Kind) == (Type, Kind) && (change.Place - Place).Plan.Length < Length / 2 + 2;
}

/// <summary>
/// Two surveys of one corridor. The second covers only a part, drifts by some centimetres, has other traffic, and on odd seeds runs
/// the other way. Its changes lie in plain view, one in each stretch of 70 m.
/// </summary>
internal sealed record SurveyPair(AssetKind Kind, MobileSurvey First, MobileSurvey Second, List<Planted> Changes)
{
    private const double Stretch = 70, Skipped = 40, Drift = 0.05;

    public static SurveyPair Road(int seed, int stretches, bool isChanged = true)
    {
        var (noise, length) = (new Noise(seed, stream: -20), stretches * Stretch + 2 * Skipped);
        SignSpec Sign(double station) => new(station, noise.Pick<(PlateShape, double, double)>(
            (PlateShape.Circle, 0.7, 0.7), (PlateShape.Triangle, 0.9, 0.78), (PlateShape.Rectangle, 0.9, 1.2)));
        var before = RoadSpec.Showcase(seed, length) with { ExtraLane = null, Overtaking = null, Arrows = [], Worn = [], Roadside = new() };
        var (after, planted) = (before, new List<(ChangeType Type, string Kind, Interval Stations, double Offset)>());
        for (var i = 0; i < stretches; i++)
        {
            // A quarter of the way in stands what does not change, often behind a lorry in one survey or the other.
            var (start, at) = (Skipped + i * Stretch, Skipped + i * Stretch + noise.Between(42, 50));
            var (standing, sign, rail) = (Sign(start + 12), Sign(at), new Interval(start + noise.Between(2, 8), start + 66));
            var (lorry, turn, side) = (new Vehicle(start + 3, -0.75, 17, 3.8), (i + seed) % 6, noise.Pick(-1, 0, 1));
            var part = new Interval(at, at).Widened(noise.Between(3, 7));
            RoadSpec With(RoadSpec spec, int visit, SignSpec[] signs, Interval[] rails) => spec with
            {
                Traffic =
                [
                    .. i == 0 ? [] : spec.Traffic,
                    (i + visit) % 3 == 0 ? lorry : new(start + noise.Between(0, 15), 1, noise.Pick(4.5, 12), 2.5),
                ],
                Roadside = spec.Roadside with
                {
                    Signs = [.. spec.Roadside.Signs, standing, .. signs],
                    Guardrails = [.. spec.Roadside.Guardrails, .. turn > 2 ? rails : []],
                    LampPosts = [.. spec.Roadside.LampPosts, start + 16],
                },
            };
            var lean = Vec2.FromAngle(noise.Between(0, Math.Tau)) * noise.Between(0.1, 0.27);
            before = With(before, 0, turn is 0 or 2 ? [sign] : [], [rail]);
            after = !isChanged ? With(after, 1, turn is 0 or 2 ? [sign] : [], [rail]) : With(
                after,
                1,
                turn switch { 1 => [sign], 2 => [sign with { Lean = lean }], _ => [] },
                turn == 3 ? [rail with { End = part.Start }, rail with { Start = part.End }] : [rail]);
            after = !isChanged ? after : turn switch
            {
                4 => after with { Roadside = after.Roadside with { Dents = [.. after.Roadside.Dents, (part, noise.Between(0.15, 0.5))] } },
                5 => after with { Faded = [.. after.Faded, (part.Widened(11), side, noise.Between(0, 0.35))] },
                _ => after,
            };
            planted.Add(turn switch
            {
                < 3 => (new[] { ChangeType.Gone, ChangeType.New, ChangeType.Leaning }[turn], "sign", new(at, at), -6.1),
                < 5 => (turn == 3 ? ChangeType.Gone : ChangeType.Bent, "guardrail", part, -5.2),
                _ => (ChangeType.Faded, "marking", part.Widened(11), side * before.LaneWidth),
            });
        }

        var (first, second) = (new RoadScene(before), new RoadScene(after));
        return new(
            AssetKind.Road,
            first.Drive,
            Again(second.Drive, seed, length),
            isChanged
                ? planted.ConvertAll(p => new Planted(p.Type, p.Kind, first.Layout.At(p.Stations.Middle, p.Offset), p.Stations.Length))
                : []);
    }

    /// <summary>On a double line, a survey that runs the other way rides the other track.</summary>
    public static SurveyPair Railway(int seed, int stretches, bool isChanged = true)
    {
        var (noise, length) = (new Noise(seed, stream: -20), stretches * Stretch + 2 * Skipped);
        var before = new RailSpec(seed, length)
        {
            SecondTrack = seed % 4 < 2 ? null : 4,
            IsElectrified = seed % 3 > 0,
            Weeds = new(50, 55),
        };
        var faults = Enumerable.Range(0, isChanged ? stretches : 0)
            .Select(i => (Turn: (i + seed) % 3, At: Skipped + (i + 0.55) * Stretch))
            .Select(each =>
                each.Turn switch
                {
                    0 => (Type: ChangeType.Gauge, Fault: new TrackFault(each.At, noise.Between(10, 25), noise.Between(0.01, 0.025), 0)),
                    1 => (ChangeType.Cant, new(each.At, noise.Between(10, 25), 0, noise.Between(0.012, 0.03))),
                    _ => (
                        ChangeType.Moved,
                        new(each.At, noise.Between(20, 45), 0, 0)
                        {
                            Shift = Vec2.FromAngle(noise.Between(0, 7)) * noise.Between(0.025, 0.06),
                        }),
                })
            .ToList();
        var first = new RailScene(before);
        var second = new RailScene(before with
        {
            Faults = faults.ConvertAll(each => each.Fault),
            Weeds = new(Skipped + Stretch, Skipped + Stretch + 6),
            ScannerOffset = seed % 2 == 1 ? before.SecondTrack ?? 0 : 0,
        });
        return new(
            AssetKind.Rail,
            first.Drive,
            Again(second.Drive, seed, length),
            faults.ConvertAll(each => new Planted(each.Type, "track", first.Layout.Level(each.Fault.Station, 0, 0), each.Fault.Length)));
    }

    private static MobileSurvey Again(MobileSurvey drive, int seed, double length) =>
        drive.Again(seed % 2 == 0 ? new(Skipped / 2, length - Skipped / 2) : new(length - Skipped / 2, Skipped / 2), 1, Drift);
}
