using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Corrections;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;
using static InfraTwin.Tests.Support.DrawnBridges;

namespace InfraTwin.Tests.Assessment;

public sealed class EnrichmentTests
{
    private static readonly BridgeScene Girders = new(BridgeSpec.Showcase(1));

    [Fact]
    public void Bare_meshes_of_varied_bridges_get_their_types_spans_and_skews_back() => Assert.All(Enumerable.Range(1000, 60), seed =>
    {
        var spec = BridgeSpec.Random(seed);
        var scene = new BridgeScene(spec);
        var model = scene.Elements.Bare().Enriched();
        var (bridge, axis) = (model.Bridge, model.Axis.Alignment);
        Assert.Equal(scene.Elements.Select(e => e.Type), bridge.Elements.Take(scene.Elements.Count).Select(e => e.Type));
        Assert.Equal(new[] { "slab", "girder", "box girder" }[(int)spec.Form], bridge.Type);
        Assert.Empty(model.Review);
        Assert.Equal(
            scene.Site.Supports.Select(station => axis.Locate(scene.Site.Axis.PlanAt(station, 0)).Station).Order(),
            bridge.Supports.Select(support => support.Station),
            (a, b) => Math.Abs(a - b) < 0.15);
        Assert.Equal(spec.Spans.Sum(), bridge.Spans.Sum(span => span.Length), 0.25);
        Assert.All(bridge.Supports, support => Assert.Equal(spec.Skew, support.Skew, 0.04));
        Assert.Equal([1, spec.Spans.Count + 1], bridge.Supports.Where(support => support.IsAbutment).Select(support => support.Number));
        Assert.Equal(spec.BearingGap > 0, bridge.Elements.Count > scene.Elements.Count);
        Assert.Distinct(bridge.Elements.Select(element => element.Name));
        Assert.Equal(bridge.Elements.Select(e => e.Id).Order(), bridge.Assemblies.SelectMany(assembly => assembly.Elements).Order());
        Assert.All(scene.Site.Axis.Stations.Steps(2).Select(scene.Site.Axis.PointAt), point =>
            Assert.InRange((axis.PointAt(axis.Locate(point.Plan).Station) - point).Length, 0, 0.2));
    });

    [Fact]
    public void Meshes_that_are_inside_out_or_a_few_centimetres_off_as_in_a_scan_are_told_too() => Assert.All([1, 2, 3], seed =>
    {
        var (truth, noise) = (new BridgeScene(BridgeSpec.Showcase(seed)).Elements, new Noise(seed));
        var model = truth.Bare().Changed((element, _) =>
        {
            var shift = new Vec3(noise.Between(-1, 1), noise.Between(-1, 1), noise.Between(-1, 1)) * 0.035;
            var corners = noise.Pick(element.Mesh.Corners, [.. Enumerable.Reverse(element.Mesh.Corners)]);
            return element with { Mesh = element.Mesh.Moved(vertex => vertex + shift) with { Corners = corners }, Fit = new(0.01, 0.5) };
        }).Enriched();
        Assert.Equal(truth.Select(e => e.Type), model.Bridge.Elements.Take(truth.Count).Select(e => e.Type));
        Assert.Empty(model.Review);
    });

    [Fact]
    public void A_girder_has_its_place_its_rules_its_bearings_and_its_connections()
    {
        var model = Girders.Elements.Bare().Enriched();
        var (bridge, byId) = (model.Bridge, model.Bridge.Elements.ToDictionary(element => element.Id));
        var girder = bridge.Elements.Single(element => element.Name == "Girder 2.1");
        Assert.Equal(("PRIMARY_GIRDER", 2), (girder.Role.ObjectType, girder.Role.Span));
        Assert.Equal(["girder", "primary-girder"], girder.Role.Rules);
        Assert.Equal(["girder-bridge", "girder", "primary-girder"], bridge.Rules);
        Assert.Equal(3.75, model.Axis.Alignment.Locate(girder.Mesh.Bounds().Centre.Plan).Offset, 0.1);
        Assert.Contains(girder.Id, bridge.Assemblies.Single(assembly => assembly.Key == "span-2").Elements);
        Assert.Null(bridge.Elements[0].Role.Span);

        List<Element> Under(Element upper) =>
            [.. bridge.Connections.Where(c => c.Rests && c.First == upper.Id).Select(c => byId[c.Second])];
        Assert.Equal(["Pier cap 2", "Pier cap 3"], Under(girder).Select(bearing => Assert.Single(Under(bearing)).Name).Order());
        Assert.All(Under(girder), bearing => Assert.Equal(0.15, bearing.Extrusion!.Sweep.Z, 0.02));
        Assert.Equal(24, bridge.Elements.Count(element => element is { Type: ElementType.Bearing, Source: Source.Inferred }));
        Assert.Equal(3, Under(bridge.Elements.Single(element => element.Name == "Pier cap 2")).Count);
    }

    [Fact]
    public void Clearance_is_the_least_height_over_the_ground_where_that_was_seen()
    {
        var model = Bare([Block(10, 0, 7, 21, 8, 0.6), Block(0, 0, 0, 1, 8, 7), Block(10, 0, 0, 1, 6, 7), Block(20, 0, 0, 1, 8, 7)]);
        model = (model with { Bridge = model.Bridge with { Ground = [new(2, 0, 0.5), new(0.5, 2, 1.8), new(1, 30, 5)] } }).Enriched();
        Assert.Equal([5.2, null], model.Bridge.Spans.Select(span => span.Clearance));
    }

    [Theory]
    [InlineData("Girder 2.2", "Crossbeam 2.", "loose-crossbeam")]
    [InlineData("Girder 2.2", "Girder 2.", "gap-in-row")]
    [InlineData("Girder 3.1", "Girder 3.", "lopsided-row")]
    [InlineData("Pier 2.2", "Pier 2.", "short-row")]
    [InlineData("Pier 3.", "Pier cap 3: in contact with no pier", "contact")]
    [InlineData("Abutment 1", "Girder", "loose-end")]
    [InlineData("Abutment", "Every girder bridge has this, but the model has none: abutment", "occurs")]
    public void What_is_missing_is_flagged(string removed, string start, string rule)
    {
        var whole = Girders.Elements.Bare();
        var gone = whole.Enriched().Bridge.Elements.Where(element => element.Name!.StartsWith(removed, StringComparison.Ordinal));
        var review = whole.Enriched([.. gone.Select(element => Corrected(CorrectionType.Delete, element.Id))]).Review;
        Assert.Contains(review, item => item.Reason.StartsWith(start, StringComparison.Ordinal) && item.Reason.Contains($"(rule {rule})"));
    }

    [Fact]
    public void A_slab_that_has_lost_its_pier_is_too_slender() => Assert.Contains(
        "long-span",
        Assert.Single(new BridgeScene(new(3, Superstructure.Slab)).Elements.Where(e => e.Type != ElementType.Pier)
            .Bare().Enriched().Review).Reason);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Lone_piers_stay_piers_and_are_flagged(bool isScanned)
    {
        var model = Bare([Block(0, 0, 0, 1, 6, 7), Block(18, 0, 0.5, 1, 6, 7)]);
        model = model.Changed((element, _) => isScanned ? element with { Type = ElementType.Pier, Fit = new(0.01, 0.5) } : element)
            .Enriched();
        Assert.Equal([("Pier 1", "WALL_PIER"), ("Pier 2", "WALL_PIER")], model.Bridge.Elements.Select(e => (e.Name, e.Role.ObjectType)));
        Assert.Equal((null, 18), (model.Bridge.Type, Assert.Single(model.Bridge.Spans).Length));
        Assert.Contains(model.Review, item => item.Reason.Contains("no-deck"));
    }

    [Fact]
    public void A_bridge_wider_than_long_is_told_among_footings_bearings_surfacing_and_terrain()
    {
        (ElementType Type, TriangleMesh Mesh)[] parts =
        [
            (ElementType.Deck, Block(0, 0, 4, 7, 22, 0.5)),
            (ElementType.Other, Block(0, 0, 4.5, 7, 20, 0.08)),
            (ElementType.Other, Block(0, 0, -3, 60, 70, 1)),
            .. new[] { -3, 3 }.SelectMany(x => new[]
            {
                (ElementType.Abutment, Block(x, 0, 0, 1, 22, 3.85)), (ElementType.Footing, Block(x, 0, -1, 3, 23, 1)),
                (ElementType.Footing, Block(x, 4, -9, 0.9, 0.9, 8)), (ElementType.Parapet, Block(0, 3.6 * x, 4.5, 7, 0.3, 1)),
                (ElementType.Bearing, Block(x, -6, 3.85, 0.4, 0.4, 0.15)), (ElementType.Bearing, Block(x, 6, 3.85, 0.4, 0.4, 0.15)),
            }),
        ];
        var model = Bare([.. parts.Select(part => part.Mesh)]).Enriched();
        Assert.Equal(parts.Select(part => part.Type), model.Bridge.Elements.Select(element => element.Type));
        Assert.Equal(6, Assert.Single(model.Bridge.Spans).Length, 0.1);
        Assert.Empty(model.Review);
    }

    [Fact]
    public void An_axis_that_is_not_the_decks_own_gives_only_the_stations()
    {
        var (model, site) = (Girders.Elements.Bare(), Girders.Site.Axis);
        var backward = new Alignment([new(site.PlanAt(100, 0), site.DirectionAt(0) + Math.PI, 200, 0, 0)], [new(0, 200, 0, 0, 0)]);
        var bridge = (model with { Axis = model.Axis with { Alignment = backward } }).Enriched().Bridge;
        Assert.Equal(Girders.Elements.Select(e => e.Type), bridge.Elements.Take(Girders.Elements.Count).Select(e => e.Type));
        Assert.Equal([53, 67, 86, 100], bridge.Supports.Select(support => Math.Round(support.Station)));
    }

    [Fact]
    public void A_person_overrules_the_author_who_overrules_the_shape_and_names_are_kept()
    {
        var model = Girders.Elements.Bare().Changed((element, i) =>
            i is 1 or 2
                ? element with { Name = i == 1 ? "Girder 2.1" : "<b>", Authored = new("", "IfcPipeSegment", null, null) }
                : element);
        var elements = model.Enriched(Corrected(CorrectionType.Retype, "element-3") with { As = "girder" }).Bridge.Elements;
        Assert.Equal((ElementType.Other, "Girder 2.1", "authored-equipment"),
            (elements[1].Type, elements[1].Name, elements[1].Role.Rules[0]));
        Assert.Equal((ElementType.Girder, "<b>", "retyped"), (elements[2].Type, elements[2].Name, elements[2].Role.Rules[0]));
        Assert.Contains(elements, element => element.Name == "Girder 2.1 (2)");
    }

    [Fact]
    public void A_deleted_bearing_stays_away_and_the_others_keep_their_ids_and_names()
    {
        var model = Girders.Elements.Bare();
        var before = model.Enriched().Bridge.Elements.Select(element => (element.Id, element.Name)).ToList();
        var after = model.Enriched(Corrected(CorrectionType.Delete, before[^5].Id)).Bridge;
        Assert.Equal(before.Except([before[^5]]), after.Elements.Select(element => (element.Id, element.Name)));
        Assert.DoesNotContain(after.Connections, connection => connection.Second == before[^5].Id);
    }

    [Fact]
    public void Any_meshes_give_an_axis_and_records_that_can_be_stored() => Assert.All(Enumerable.Range(0, 150), seed =>
    {
        var noise = new Noise(seed);
        double Size() => noise.Pick(0, 0.01, 0.3, 1, 4, 9, 30);
        TriangleMesh Any()
        {
            var (turn, away) = (noise.Pick(0, 0, noise.Next()), noise.Pick(0, 1, 1, 1, 1, 1, 1, 1, 1, 1e3));
            var block = Block(away * Size(), Size(), Size(), 1, 1, 1);
            var (centre, scale) = (block.Bounds().Centre, new Vec3(Size(), Size(), Size()));
            return block.Moved(v => (v - centre).Scaled(scale)).Moved(v => centre + v.Plan.Turned(turn).WithZ(v.Z))
                with
            { Corners = block.Corners[..noise.Pick(0, 3, 36, 36, 36, 36)] };
        }

        var type = noise.Pick(Enum.GetValues<ElementType>());
        var model = Bare([.. Enumerable.Range(0, seed % 7).Select(_ => Any())])
            .Changed((element, i) => i % 3 == 0 ? element with { Type = type, Source = Source.Person } : element);
        var enriched = model.Enriched();
        RevisionFile.Write(Stream.Null, enriched);
        Assert.InRange(model.Axis.Alignment.Length, 0.99, 1e5);
        Assert.Equal(model.Bridge.Elements.Select(e => e.Id), enriched.Bridge.Elements.Take(seed % 7).Select(e => e.Id));
    });

    [Fact]
    public void Other_kinds_of_asset_are_left_alone()
    {
        var model = Girders.Elements.Bare() with { Kind = AssetKind.Road };
        Assert.Same(model, Enricher.Apply(model, []));
    }
}
