using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Forecasts;
using InfraTwin.Assessment.Frames;
using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using static InfraTwin.Tests.Support.DrawnBridges;

namespace InfraTwin.Tests.Assessment;

/// <summary>
/// A deck of 20 by 10 m from x = 0, on a girder whose soffit is at z = 5, with a bearing at x = 0.5; a column; a parapet.
/// </summary>
public sealed class ConditionTests
{
    private const string Deck = "element-1", Girder = "element-2", Column = "element-4", Parapet = "element-5";

    private static readonly AssetModel Model = Bridge();

    [Theory]
    [InlineData("crack", "width", 0.0003, 1)]
    [InlineData("crack", "width", 0.00031, 2)]
    [InlineData("crack", "width", 0.0011, 3)]
    [InlineData("crack", "width", 0.0021, 4)]
    [InlineData("crack", "length", 1, 2)]
    [InlineData("spalling", "depth", 0.0254, 2)]
    [InlineData("spalling", "depth", 0.026, 3)]
    [InlineData("spalling", "area", 0.018, 2)]
    [InlineData("spalling", "area", 0.019, 3)]
    [InlineData("spalling", "sectionLoss", 0.01, 2)]
    [InlineData("corrosion", "sectionLoss", 0.01, 3)]
    [InlineData("scaling", "depth", 0.006, 1)]
    [InlineData("scaling", "depth", 0.007, 2)]
    [InlineData("scaling", "depth", 0.014, 3)]
    [InlineData("scaling", "depth", 0.026, 4)]
    public void A_defect_takes_its_state_from_the_papers_limits(string type, string measure, double value, int state) =>
        Assert.Equal(state, Rated(Hand(2024, Found(Enum.Parse<DefectType>(type, true), Deck, measure, value))).Defects[0].State);

    [Fact]
    public void No_type_of_defect_is_good_for_want_of_measurements() => Assert.All(
        Enum.GetValues<DefectType>(),
        type => Assert.True(Rated(Hand(2024, Found(type, Deck, "other", 1))).Defects[0].Grade > Grade.Good));

    [Theory]
    [InlineData(Girder, 0.8, null, "Bearing")]
    [InlineData(Girder, 2, null, "Shear")]
    [InlineData(Girder, 5, null, null)]
    [InlineData(Girder, 11, null, "Bending")]
    [InlineData(Girder, 11, "non-structural", null)]
    [InlineData(Girder, 5, "shear", "Shear")]
    [InlineData(Deck, 11, null, null)]
    public void A_crack_weighs_more_in_a_vulnerable_zone(string element, double x, string? kind, string? zone)
    {
        var crack = Crack(0.5, element) with { Centre = new(x, 0, 5) };
        crack = kind is null ? crack : crack with { Measurements = [.. crack.Measurements, new(Measures.CrackClass, Text: kind)] };
        var rated = Rated(Hand(2024, crack)).Defects[0];
        Assert.Equal((zone, zone is null ? Grade.Acceptable : Grade.Defective), (rated.Zone?.ToString(), rated.Grade));
        Assert.StartsWith("crack, width 0.5 mm > 0.3 mm", rated.Basis);
    }

    [Fact]
    public void Quantities_and_grades_roll_up_from_what_a_scan_saw()
    {
        var condition = Rated(
            Scan(2024, [(Deck, 0.5), (Girder, 1), (Column, 0.1)], Found(DefectType.Spalling, Deck, Measures.Area, 4), Crack(0.5, id: 2)));
        var (deck, girder) = (condition.Quantities[0], condition.Quantities[1]);
        Assert.Equal(("12", "m2", 200, "110", 20), (deck.Element, deck.Unit, deck.Total, girder.Element, girder.Total));
        Assert.Equal([96, 0, 4, 0], deck.States);
        Assert.Equal([19.695, 0.305, 0, 0], girder.States);
        Assert.Equal([Grade.Defective, Grade.Acceptable, null, null, null], condition.Elements.Select(element => element.Grade));
        Assert.Equal((97.32 + 99.497) / 2, condition.Summary.HealthIndex!.Value, 0.01);
        Assert.Equal(Grade.Defective, condition.Summary.Grade);
        Assert.Contains("defect-1 (spalling, diameter", condition.Summary.Basis);
        Assert.Equal(new("R1", 169.5, 7, 4, "investment maintenance"), condition.WeightedSum!.Numbers[0]);
    }

    [Fact]
    public void What_was_not_inspected_is_not_good()
    {
        Assert.Null(Tracker.Apply(Model, [], []).Condition);
        Assert.Null(Rated(Scan(2024, [(Deck, 1)])).Summary.Grade);
        var photographed = Rated(Hand(2024, Crack(0.1)) with { Method = Method.Photos }).Summary;
        Assert.Equal((null, null), (photographed.Grade, photographed.HealthIndex));
        var seen = Rated(Scan(2024, [(Deck, 0.6), (Girder, 0.9), (Column, 0.9)])).Summary;
        Assert.Equal((Grade.Good, 100), (seen.Grade, seen.HealthIndex));
    }

    [Fact]
    public void A_parapet_cannot_make_a_bridge_alarming_and_a_column_counts_as_one()
    {
        var condition = Rated(Hand(
            2024,
            Found(DefectType.Corrosion, Parapet, Measures.SectionLoss, 0.5),
            Found(DefectType.Spalling, Column, Measures.Depth, 0.03, 2)));
        Assert.Equal((Grade.Alarming, Grade.Poor), (condition.Elements[4].Grade, condition.Summary.Grade));
        Assert.Equal(Grade.Defective, condition.Elements[3].Grade);
        Assert.Equal([0, 0, 1, 0], condition.Elements[3].Quantities.States);
        Assert.Contains("depth 30 mm > 25.4 mm (1 in)", condition.Defects[1].Basis);
    }

    [Fact]
    public void A_group_takes_its_inspectors_rating_only_if_that_is_worse()
    {
        Grade? With(string said) => Rated(Hand(2024, Crack(1.5) with { Group = new("G", null, []) { Condition = said } })).Summary.Grade;
        Assert.Equal((Grade.Poor, Grade.Poor, Grade.Defective, Grade.Defective), (With("4"), With("poor"), With("1"), With("9")));
    }

    [Fact]
    public void A_milder_override_holds_until_the_damage_grows_and_history_has_each_year()
    {
        Correction[] said =
        [
            Corrected(CorrectionType.Rate) with
            {
                Number = 7,
                Note = "Shrinkage",
                Override = new(Girder, null) { Grade = Grade.Acceptable, Inspected = new(2022, 5, 1) },
            },
        ];
        Examination[] log = [Hand(2020, Crack(1.5)), Hand(2022, Crack(1.5)), Hand(2023, Crack(1.5)), Hand(2024, Crack(2.5))];
        var held = Tracker.Apply(Model, log[..3], said).Condition!.Elements[1];
        Assert.StartsWith("set by correction 7: Shrinkage (the scheme gives 3: defect-1", held.Basis);
        var lapsed = Tracker.Apply(Model, log, said).Condition!;
        Assert.EndsWith("correction 7 lapsed with the damage of 2024-05-01", lapsed.Summary.Basis);
        Assert.Equal([3, 2, 2, 4], lapsed.History.Select(rating => rating.Value));
    }

    [Fact]
    public void A_follow_up_that_leaves_out_the_width_keeps_it() =>
        Assert.Equal(4, Rated(Hand(2022, Crack(2.5)), Hand(2024, Found(DefectType.Crack, Girder, Measures.Length, 1))).Defects[0].State);

    [Fact]
    public void A_finding_on_a_road_grades_its_object()
    {
        var road = SurveyedRoad.Showcase.Model;
        road = Identities.Assign(road, null, []);
        var rail = road.Road.Roadside.Guardrails[0];
        var condition = Tracker.Apply(road, [Hand(2024, Found(DefectType.Deformation, rail.Id, Measures.Length, 4))], []).Condition!;
        Assert.Equal((Grade.Defective, null), (condition.Summary.Grade, condition.WeightedSum));
        var quarter = condition.Quantities.Single(each => each.Inspected() > 0).Total / 4;
        Assert.Equal(100 - 67 * 4 / quarter, condition.Summary.HealthIndex!.Value, 0.01);
        Assert.Equal([0, 0, 4, 0], condition.Elements.Single().Quantities.States);
    }

    [Fact]
    public void Section_loss_weakens_the_stretch_of_a_truss_that_it_lies_on()
    {
        var sound = Identities.Assign(SurveyedTruss.Showcase.Model, null, []);
        var before = FrameSolver.Solve(Frame.Of(sound, Loads.OwnWeight));
        var (index, worst) = before.Beams.Index()
            .Where(each => each.Item.Beam.Member.Role == MemberRole.Chord)
            .MaxBy(each => each.Item.Axial);
        var middle = Vec3.Lerp(sound.Truss.Nodes[worst.Beam.From], sound.Truss.Nodes[worst.Beam.To], 0.5);
        AssetModel Lost(double share, Vec3? at) => Tracker.Apply(
            sound, [Hand(2024, Found(DefectType.Corrosion, worst.Beam.Member.Id, Measures.SectionLoss, share) with { Centre = at })], []);
        var corroded = Lost(0.25, middle);
        var after = FrameSolver.Solve(Frame.Of(corroded, Loads.OwnWeight));
        Assert.Equal(index, after.Beams.Index().Single(each => each.Item.Beam.Loss > 0).Index);
        Assert.InRange(after.Beams[index].Stress / worst.Stress, 1.2, 1.4);
        Assert.True(after.Displacements[before.Furthest].Length > before.Displacements[before.Furthest].Length);
        Assert.Equal(worst.Beam.Member.Nodes.Length - 1, Frame.Of(Lost(0.25, null), Loads.OwnWeight).Beams.Count(beam => beam.Loss > 0));
        Assert.Equal(before.Beams.Count - 1, Frame.Of(Lost(1, middle), Loads.OwnWeight).Beams.Count);

        var condition = corroded.Condition!;
        Assert.Equal((Zone.Bending, Grade.Alarming), (condition.Defects[0].Zone, condition.Summary.Grade));
        Assert.True(condition.Summary.HealthIndex < 100);
        Assert.EndsWith("; in a bending zone", Lost(0.6, middle).Condition!.Defects[0].Basis);
        Assert.Equal(2 * sound.Axis.Alignment.Length, condition.Quantities.Single(each => each.Element == "120").Total, 0.1);
    }

    [Fact]
    public void Growth_reaches_the_next_limit_within_a_range()
    {
        static List<Crossing> Ahead(params double[] widths) => DefectGrowth.Of(
            Tracker.Apply(Model, widths.Select((width, i) => Hand(2020 + 2 * i, Crack(width))), []).Damage, Scheme.BuiltIn);
        var crossing = Ahead(0.4, 0.6, 0.8).Single();
        Assert.Equal(("width > 1 mm", "2026-05"), ($"{crossing.Clause}", $"{crossing.Expected!.Value.AddDays(5):yyyy-MM}"));

        // The slope of 0.1 mm a year has a standard deviation of hypot(0.02, 0.04) / 4 mm.
        Assert.Equal(0.2 / (0.1 + 0.02236) * 365.25, crossing.Earliest!.Value.DayNumber - new DateOnly(2024, 5, 1).DayNumber, 2.0);
        Assert.Equal(0.2 / (0.1 - 0.02236) * 365.25, crossing.Latest!.Value.DayNumber - new DateOnly(2024, 5, 1).DayNumber, 2.0);
        Assert.True(Ahead(0.5, 0.5) is [{ Earliest: not null, Expected: null, Latest: null }]);
        Assert.Empty(Ahead(0.5).Concat(Ahead(2.1, 2.5)));
    }

    private static AssetCondition Rated(params Examination[] log) => Tracker.Apply(Model, log, []).Condition!;

    private static Examination Hand(int year, params Sighting[] found) => new($"{year}", new(year, 5, 1), Method.Hand, found);

    private static Examination Scan(int year, (string Element, double Share)[] seen, params Sighting[] found) =>
        Hand(year, found) with { Method = Method.Scan, Elements = [.. seen.Select(each => new ElementCheck(each.Element, 1, each.Share))] };

    private static Sighting Found(DefectType type, string element, string measure, double value, int id = 1) =>
        new(type, element, Source.Person, 1) { Defect = $"defect-{id}", Measurements = [new(measure, value)] };

    private static Sighting Crack(double millimetres, string element = Girder, int id = 1) =>
        Found(DefectType.Crack, element, Measures.Width, millimetres / 1000, id);

    private static AssetModel Bridge()
    {
        ElementType[] types = [ElementType.Deck, ElementType.Girder, ElementType.Bearing, ElementType.Pier, ElementType.Parapet];
        var model = Bare(
            [
                Block(10, 0, 6, 20, 10, 0.3), Block(10, 0, 5, 20, 0.5, 1), Block(0.5, 0, 4.8, 0.4, 0.4, 0.2), Block(0.5, 0, 0, 1, 1, 4.8),
                Block(10, 4.8, 6.3, 20, 0.3, 1),
            ])
            .Changed((element, i) => element with { Type = types[i], Station = new(0, 20) });
        return model with { Bridge = model.Bridge with { Supports = [new(1, true, 0.5, 0), new(2, true, 19.5, 0)] } };
    }
}
