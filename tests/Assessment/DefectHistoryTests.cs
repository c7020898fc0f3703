using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using static InfraTwin.Assets.Inspections.DefectStatus;

namespace InfraTwin.Tests.Assessment;

/// <summary>On a wall 10 m long, 0.1 m thick and 3 m high, whose front face is at y = 0.</summary>
public sealed class DefectHistoryTests
{
    private const string Wall = "element-1";
    private static readonly AssetModel Model = DrawnBridges.Bare([DrawnBridges.Block(5, 0.05, 0, 10, 0.1, 3)]);

    [Fact]
    public void Every_order_of_arrival_gives_the_same_history()
    {
        Examination[] all =
        [
            Scan(2020, Spall(1, 0.3), Spall(3, 0.3), Spall(5, 0.2), Spall(5.4, 0.3), Spall(9, 0.3)),
            Scan(2022, Spall(1.02, 0.5), Spall(5.25, 0.9), Spall(7, 0.3)),
            Look(2023, Method.Photos, Crack(2, 1)),
            Scan(2024, Spall(1, 0.51), Spall(3, 0.2), Spall(5.25, 0.9), Spall(7, 0.3), Spall(9, 0.3)),
        ];
        DefectStatus[][] expected =
        [
            [New, Grown, NotSeen, Unchanged], [New, NotSeen], [New, Repaired, Repaired, New], [New, Merged, Merged, Merged],
            [New, Grown, NotSeen, Unchanged], [New, NotSeen, Unchanged], [New, NotSeen, NotSeen, Unchanged],
        ];
        foreach (var order in Orders(all))
        {
            var defects = Tracked(order).Damage.Defects.OrderBy(defect => Math.Round(defect.Latest().Centre!.Value.X, 1)).ToList();
            Assert.Equal(expected, defects.Select(defect => defect.History.Select(state => state.Status)));
            Assert.Equal(defects[4].Id, defects[3].History[^1].Into);
            Assert.Equal((0.51 * 0.51 - 0.09) / 4, defects[0].Growth[Measures.Area], 0.0001);
            Assert.Empty(defects[2].Growth);
        }
    }

    [Fact]
    public void Only_a_scan_that_would_have_shown_a_loss_concludes_a_repair()
    {
        DefectStatus After(Sighting sighting, Examination later) =>
            Tracked([Scan(2020, sighting), later]).Damage.Defects[0].History[^1].Status;
        var ambiguous = Scan(2022) with { Registration = new([], Model.Crs, 0, 1, IsAmbiguous: true) };
        Assert.Equal(Repaired, After(Spall(1, 0.3), Scan(2022)));
        Assert.All(
            [
                After(Spall(1, 0.3, depth: 0.008), Scan(2022)), After(Spall(9, 0.3), Scan(2022)), After(Spall(8, 0.4), Scan(2022)),
                After(Crack(1, 1), Scan(2022)), After(Spall(1, 0.3), Look(2022, Method.Photos)), After(Spall(1, 0.3), ambiguous),
                After(Spall(1, 0.3), Scan(2022) with { Elements = [Seen(-0.009)] }),
            ],
            status => Assert.Equal(NotSeen, status));
    }

    [Fact]
    public void Another_type_or_the_other_face_is_another_defect()
    {
        var behind = Crack(1, 1) with { Source = Source.Person, Normal = new(0, 1, 0), Lines = [], Centre = new(1, 0.1, 1.5) };
        var damage = Tracked([Look(2020, Method.Photos, Crack(1, 1)), Look(2021, Method.Hand, behind), Scan(2022, Spall(1, 0.3))]).Damage;
        Assert.Equal(["defect-1", "defect-2", "defect-3"], damage.Present().Select(defect => defect.Id));
    }

    [Fact]
    public void Sightings_of_one_day_are_joined_with_the_scans_shape_and_the_persons_word()
    {
        var byHand = new Sighting(DefectType.FreezeThaw, Wall, Source.Person, 1)
        {
            Centre = new(1.1, 0, 1.5),
            Measurements = [new("depth", 0.05)],
        };
        var defect = Assert.Single(Tracked([Look(2020, Method.Hand, byHand), Scan(2020, Spall(1, 0.3))]).Damage.Defects);
        Assert.Equal((DefectType.FreezeThaw, 0.05, 0.09), (defect.Type, defect.Latest().Number("depth"), defect.Latest().Number("area")));
        Assert.NotNull(defect.Latest().Cutter);
    }

    [Fact]
    public void A_rejected_defect_stays_rejected_and_is_listed_once_it_has_grown()
    {
        var reject = Said(CorrectionType.Reject, "defect-1", new() { Date = Day(2020) });
        Examination[] log = [Scan(2020, Spall(1, 0.3)), Scan(2022, Spall(1, 0.31)), Scan(2024, Spall(1, 0.6))];
        var model = Tracked(log, reject);
        Assert.Equal((Verdict.Rejected, 0), (Assert.Single(model.Damage.Defects).Verdict, model.Damage.Present().Count()));
        Assert.Contains("has grown since", Assert.Single(model.Review).Reason);
        Assert.Empty(Tracker.AsAt(new("B", 1, default, model, [], 0, []) { Corrections = [reject] }, Day(2022)).Model.Review);
    }

    [Fact]
    public void Doubts_and_uncertain_defects_are_listed_until_they_are_settled()
    {
        Examination[] log =
        [
            Scan(2020) with
            {
                Doubts = ["Old."],
            },
            Scan(2022, Spall(1, 0.3) with { Confidence = 0.3 }) with
            {
                Doubts = ["Thin."],
            },
        ];
        Assert.Equal(
            ["Inspection of 2022-06-01: Thin.", "defect-1 is uncertain: confirm or reject it."],
            Tracked(log).Review.Select(item => item.Reason));
        Assert.Single(Tracked(log, Said(CorrectionType.Confirm, "defect-1", new())).Review);
        Assert.Empty(Tracked(log, Said(CorrectionType.Reject, log[1].Id, null)).Damage.Defects);
    }

    [Fact]
    public void A_person_sets_a_measurement_and_a_repair_between_inspections()
    {
        var damage = Tracked(
            [Look(2020, Method.Photos, Crack(1, 1)), Look(2022, Method.Photos, Crack(1, 1.05)), Look(2024, Method.Photos, Crack(1, 0.5))],
            Said(
                CorrectionType.Edit,
                "defect-1",
                new()
                {
                    Date = Day(2022),
                    Measurements = [new("length", 2)],
                    Repaired = Day(2023),
                })
        ).Damage;
        Assert.Equal([New, Grown, Repaired, New], Assert.Single(damage.Defects).History.Select(state => state.Status));
    }

    [Fact]
    public void A_defect_finds_the_element_that_replaced_its_own()
    {
        var log = Logged([Scan(2020, Spall(1, 0.3), Spall(3, 0.3)), Scan(2022, Spall(1, 0.3))]);
        var renamed = Tracker.Apply(Model.Changed((element, _) => element with { Id = "element-9" }), log, []);
        Assert.Equal(
            [("element-9", Unchanged), ("element-9", Repaired)],
            renamed.Damage.Defects.Select(d => (d.Element, d.History[^1].Status)));
        var moved = Model.Changed((element, _) => element with { Mesh = element.Mesh.Moved(point => point + new Vec3(0, 30, 0)) });
        Assert.Contains("no longer lies on", Tracker.Apply(moved, log, []).Review[0].Reason);
    }

    [Fact]
    public void A_patch_lies_on_a_flat_or_round_face_and_has_the_measured_size()
    {
        var (random, column) = (
            new Random(1),
            new Extrusion(default, new(1, 0, 0), new(0, 1, 0), Polygon.Circle(2, 48), Vec3.Up * 6).ToMesh());
        var places = new Places(DrawnBridges.Bare([column, DrawnBridges.Block(50, 0, 0, 10, 1, 6)]));
        for (var i = 0; i < 40; i++)
        {
            var near = (i % 2 == 0 ? Vec2.FromAngle(random.NextDouble() * 7) * 1.1 : new(47 + 6 * random.NextDouble(), 0.6)).WithZ(3);
            var (place, area) = (places.Nearest(near)!, 0.01 + random.NextDouble() / 4);
            var sighting = new Sighting(DefectType.Moisture, place.Element, Source.Person, 1)
            {
                Centre = place.Point,
                Normal = place.Normal,
                Measurements = [new("area", area), new("direction", random.NextDouble())],
            };
            var patch = Patches.Of(sighting, places.Surface(place.Element));
            Assert.InRange(patch.Area() / area, 0.999, 1.03);
            Assert.All(patch.Triangles(), piece => Assert.InRange(places.On(place.Element, piece.Centre)!.Distance, 0, 1e-6));
            Assert.All(patch.Triangles(), piece => Assert.True(piece.Normal.Dot(place.Normal!.Value) > 0.8));
        }
    }

    private static DateOnly Day(int year) => new(year, 6, 1);

    private static IEnumerable<Examination[]> Orders(Examination[] all) =>
        all is [] ? [[]] : all.SelectMany(first => Orders([.. all.Except([first])]), (first, rest) => rest.Prepend(first).ToArray());

    private static Correction Said(CorrectionType type, string subject, DefectEdit? edit) =>
        DrawnBridges.Corrected(type) with { Subject = subject, Edit = edit };

    private static List<Examination> Logged(Examination[] arrivals) =>
        arrivals.Aggregate(new List<Examination>(), (log, next) => [.. log, .. DefectIds.Assign([next], log, DefectIds.Last(log))]);

    private static AssetModel Tracked(Examination[] arrivals, params Correction[] corrections) =>
        Tracker.Apply(Model, Logged(arrivals), corrections);

    private static Examination Look(int year, Method method, params Sighting[] sightings) =>
        new($"{year}{method}", Day(year), method, sightings);

    private static Examination Scan(int year, params Sighting[] sightings) =>
        Look(year, Method.Scan, sightings) with
        {
            Elements = [Seen(0)],
        };

    /// <summary>The first 8 m of the front face.</summary>
    private static ElementCheck Seen(double deviation) => new(Wall, 30, 0.8)
    {
        Threshold = 0.01,
        Deviations = SurfaceMap.Of(
            [
                .. from x in new Interval(0, 8).Steps(0.05)
                from z in new Interval(1, 2).Steps(0.05)
                select (new Vec3(x, 0, z), deviation),
            ],
            0.05),
    };

    private static Sighting Spall(double x, double side, double depth = 0.03)
    {
        var shape = DrawnBridges.Block(x, depth / 2, 1.5 - side / 2, side, depth, side);
        return new(DefectType.Spalling, Wall, Source.Measured, 0.9)
        {
            Centre = new(x, 0, 1.5),
            Normal = new(0, -1, 0),
            Shape = shape,
            Cutter = shape,
            Measurements = [new("area", side * side) { Uncertainty = 0.01 }, new("depth", depth)],
        };
    }

    private static Sighting Crack(double x, double length) => new(DefectType.Crack, Wall, Source.Measured, 0.9)
    {
        Centre = new(x, 0, 1.5),
        Normal = new(0, -1, 0),
        Lines = [[new(x, 0, 1.5 - length / 2), new(x, 0, 1.5 + length / 2)]],
        Measurements = [new("length", length)],
    };
}
