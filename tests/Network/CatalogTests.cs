using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Network;
using InfraTwin.Scans.Crs;
using InfraTwin.Silo;

namespace InfraTwin.Tests.Network;

public sealed class CatalogTests
{
    private static readonly DateOnly Today = new(2026, 6, 1);

    [Fact]
    public void Whichever_index_answers_the_pages_are_those_of_sorting_everything()
    {
        var (random, index, all) = (new Random(1), new CatalogIndex(), new Dictionary<string, CatalogRow>());
        for (var turn = 0; turn < 300; turn++)
        {
            foreach (var entry in Enumerable.Range(0, turn == 0 ? 600 : 5).Select(_ => Listed($"B{random.Next(700)}", random)))
            {
                index.Put(entry);
                all[entry.Asset] = new(entry);
            }

            Band[] bands =
            [
                new(new(Field.Condition), random.Next(1, 6)),
                new(new(Field.Due), Most: Today.DayNumber + random.Next(-400, 400)),
                new(new(Field.Kind), 2, 2),
                new(new(Field.Priority, AsAt: Today), double.Epsilon),
            ];
            var order = new Order(random.GetItems(Enum.GetValues<Field>(), 1)[0], random.Next(2) == 0, Today.AddDays(random.Next(3)));
            var query = new CatalogQuery(random.Next(5, 60), order.Field == Field.Priority ? order with { AsAt = Today } : order)
            {
                Bands = Array.FindAll(bands, _ => random.Next(3) == 0),
                Area = random.Next(2) == 0 ? null : Area.Near(new(9.5, 48.5), random.Next(1000, 60_000), null),
            };
            var expected = all.Values.Where(query.Test()).OrderBy(query.Order.RankOf, query.Order).Select(row => row.Name).ToList();
            var found = new List<CatalogRow>();
            while (index.Find(query with { After = found is [.., var last] ? query.Order.RankOf(last) : null }).ToList() is [_, ..] page)
            {
                found.AddRange(page);
            }

            Assert.Equal(expected, found.Select(row => row.Name));
            Assert.Equal(expected.Count, index.Count(query));
        }
    }

    [Fact]
    public async Task Pages_outlast_a_restart_and_an_older_listing_replaces_nothing()
    {
        using var temp = new TempFolder();
        var random = new Random(2);
        var entries = Enumerable.Range(0, 2 * CatalogGrain.PageSize + 1).Select(i => Listed($"B{i:D3}", random)).ToArray();
        CatalogEntry Titled(int version, string title) =>
            entries[5] with { Listing = entries[5].Listing! with { Version = version, Title = title } };
        foreach (var batch in new[] { entries[..100], entries[100..^1], [entries[^1], Titled(3, "new")], [Titled(2, "old")] })
        {
            await using var before = new LocalTwin(temp["store"]);
            await (await before.Service<IGrainFactory>()).GetGrain<ICatalogGrain>(0).Put(batch);
        }

        await using var twin = new LocalTwin(temp["store"]);
        var page = await twin.QueryAsync(new(), 1000);
        Assert.Equal(entries.Select(entry => entry.Asset), page.Items.Select(asset => asset.Name));
        Assert.Equal("new", page.Items[5].Title);
    }

    [Fact]
    public async Task Changes_exceedances_and_doubts_are_found_and_given_as_reasons()
    {
        using var temp = new TempFolder();
        await using var twin = new LocalTwin(temp["store"]);
        var plain = new Summary(AssetKind.Rail, null, 1, [0, 0, 1, 1], 0, 0, 1, 0, 0, []);
        await (await twin.Service<IGrainFactory>()).GetGrain<ICatalogGrain>(0).Put(
        [
            new("A", 1, Today, plain with { ReviewItems = 1 }), new("B", 1, Today, plain with { Changes = 3 }),
            new("C", 1, Today, plain with { Rail = new(1.435, 1, 0, 2, null) }), new("D", 1, Today, plain),
        ]);
        async Task<string> Find(Client.NetworkQuery query) => string.Concat((await twin.QueryAsync(query)).Items.Select(a => a.Name));
        Assert.Equal(
            ("A", "B", "C", "ACD"),
            (await Find(new() { Review = true }), await Find(new() { Changed = true }), await Find(new() { Exceeding = true }),
                await Find(new() { Changed = false })));
        Assert.Equal(
            ["2 exceedances of the track's limits", "3 changes at the last survey", "1 finding awaiting review"],
            (await twin.QueryAsync(new() { Priority = true })).Items.Select(asset => Assert.Single(asset.Reasons)));
    }

    [Fact]
    public void A_circle_is_measured_in_metres_and_a_box_in_its_own_system()
    {
        static bool Holds(Area area, Vec2 degrees) => area.Test()(Place.At(degrees));

        // A degree of longitude is half as long at 60° as at the equator.
        Assert.False(Holds(Area.Near(new(10, 60), 55_000, null), new(11, 60)));
        Assert.True(Holds(Area.Near(new(10, 60), 56_000, null), new(11, 60)));
        Assert.True(Holds(Area.Near(new(179.99, 0), 5000, null), new(-179.99, 0)));

        // Far from its central meridian a box is turned, and its bounds in degrees hold more than it does.
        var box = Area.Within([800_000, 5_400_000, 810_000, 5_410_000], "EPSG:25832");
        var toDegrees = Projection.Of(Epsg.Find(25832)!)!.ToWgs84();
        Assert.True(Holds(box, toDegrees(new(800_010, 5_409_000))));
        Assert.False(Holds(box, toDegrees(new(799_990, 5_409_000))));
    }

    [Fact]
    public void A_model_without_a_system_lies_where_its_last_scan_does()
    {
        var model = DrawnRevision.Scanned.Revision.Model with { Crs = CoordinateSystem.Unknown };
        var middle = model.Axis.Alignment.PointAt(model.Axis.Alignment.Length / 2);
        Examination Scan(double north, CoordinateSystem crs) => new("", Today, Method.Scan, [])
        {
            Registration = new(Affine.Shift(middle - new Vec3(500_000, north, 0)).ToNumbers(), crs, 0, 1, false),
        };
        Place? Of(params Examination[] scans) => Place.Of(model with { Damage = new(scans, [], []) }, []);
        var place = Of(Scan(0, Epsg.Find(25832)!), Scan(5_400_000, Epsg.Find(25832)!), Scan(0, CoordinateSystem.Unknown))!;
        Assert.Equal((9, 48.753), (Math.Round(place.Longitude, 5), Math.Round(place.Latitude, 3)));
        Assert.Null(Of());
    }

    [Fact]
    public void One_and_the_same_defect_meets_a_filter()
    {
        var defects = Summaries.Of(DrawnRevision.Scanned.Revision).Defects!;
        int Count(DefectType? type, DefectStatus? status = null, double? depth = null) =>
            defects.Count(new DefectFilter(type, status, null, depth, null, null).Matches);
        Assert.Equal((4, 1, 1), (Count(null), Count(DefectType.Spalling), Count(DefectType.Spalling, DefectStatus.Repaired)));
        Assert.Equal((1, 0, 0), (Count(null, DefectStatus.Grown, 0.04), Count(null, depth: 0.06), Count(DefectType.Crack, depth: 0.04)));
    }

    private static CatalogEntry Listed(string name, Random random)
    {
        var standing = random.Next(10) == 0 ? Standing.Unknown : new(
            (Grade)random.Next(1, 6), random.Next(3) == 0 ? null : random.Next(101), Today.AddMonths(-random.Next(30)), "",
            [new("routine", Today.AddMonths(random.Next(-12, 12)), "")]);
        return new(name, 0, default, null)
        {
            Listing = new(1, Today, standing, [])
            {
                Kind = random.Next(20) == 0 ? AssetKind.Truss : AssetKind.Bridge,
                Place = random.Next(10) == 0 ? null : Place.At(new(9 + random.NextDouble(), 48 + random.NextDouble())),
                Traffic = random.Next(5) * 1000,
            },
        };
    }
}
