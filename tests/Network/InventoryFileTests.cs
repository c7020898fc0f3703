using System.Globalization;
using System.Text;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Exchange.Inventories;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Network;

public sealed class InventoryFileTests
{
    internal const string Bridges = """
        STATE_CODE_001,STRUCTURE_NUMBER_008,RECORD_TYPE_005A,FEATURES_DESC_006A,FACILITY_CARRIED_007,LAT_016,LONG_017,ADT_029,OPEN_CLOSED_POSTED_041,DECK_COND_058,CULVERT_COND_062,DATE_OF_INSPECT_090,INSPECT_FREQ_MONTHS_091,UNDWATER_LOOK_SEE_092B,UNDWATER_LAST_DATE_093B
        54,001A,1,'O'BRIEN FORK, EAST  ','RAMP "A"  ',39170600,079540600,900,P,4,N,1009,24,Y12,0309
        54,001A,2,'ROAD','RAMP "A"  ',39170600,079540600,50,,,,,,,
        54,002B,1,'RUN','CO 1',00000000,000000000,20,A,N,7,698,48,N00,
        54,003C,A,'ROAD','RAILWAY',38000000,081300000,70,,,,,,,
        """;

    private const string Elements = """
        <FHWAELEMENT>
          <FHWAED><STATE>41</STATE><STRUCNUM>7 1</STRUCNUM><EN>12</EN><TOTALQTY>10</TOTALQTY><CS1>6</CS1><CS2>4</CS2><CS3/></FHWAED>
          <FHWAED><STRUCNUM>7 1</STRUCNUM><EN>510</EN><EPN>12</EPN><TOTALQTY>9</TOTALQTY><CS4>9</CS4></FHWAED>
          <FHWAED><STRUCNUM>7 1</STRUCNUM><EN>107</EN><TOTALQTY>9</TOTALQTY><CS1>10</CS1></FHWAED>
        </FHWAELEMENT>
        """;

    [Fact]
    public void The_bridge_inventory_gives_places_ratings_and_inspections()
    {
        var inventory = Read(Bridges);
        var (first, second, third) = (Of(inventory, "001A"), Of(inventory, "002B"), Of(inventory, "003C"));
        Assert.Equal(("RAMP \"A\" over O'BRIEN FORK, EAST", -79.9016667, 39.285), (first.Title, first.Longitude, first.Latitude));
        Assert.Equal((900, 24, "deck 2009-10-01 4"), (first.Traffic, first.Interval, Ratings(first)));
        Assert.Equal([new SpecialInspection("underwater", new(2009, 3, 1), 12)], first.Specials!);
        Assert.Equal((null, "culvert 1998-06-01 7"), (second.Place(), Ratings(second)));
        Assert.Equal((-81.5, null, ""), (third.Longitude, third.Traffic, Ratings(third)));
        Assert.Equal([3], inventory.Skipped.Select(note => note.Row));
        Assert.Equal([4, 5], inventory.Doubts.Select(note => note.Row));
    }

    [Fact]
    public void A_row_whose_middle_is_overwritten_is_read_from_both_ends_but_not_in_the_cut_cell()
    {
        var record = Of(Read(Bridges.Replace("39170600,079540600,9", new string(' ', 80))), "001A");
        Assert.Equal((null, null, "deck 2009-10-01 4"), (record.Place(), record.Traffic, Ratings(record)));
    }

    [Theory]
    [InlineData("Bridge;Deck 2019;deck_2021;Deck 2023\nB 1;8;7;\n")]
    [InlineData("structure_number,year0,year1,deck0,deck1\n\"B 1\",2019,2021,\"8\",\"7\"\nB 1,2021,2023,7,NULL")]
    [InlineData("Ratings\n\nasset\tyear\tdeck rating\nB 1\t2021\t7\nB 1\t2019\t8")]
    [InlineData("id,2019,2021\nB 1,8,7", "Deck")]
    public void Ratings_by_year_read_the_same_in_any_layout(string text, string? component = null)
    {
        var inventory = Read(text, new() { Component = component });
        Assert.Equal("deck 2019-01-01 8, deck 2021-01-01 7", Ratings(Of(inventory, "B 1")));
        Assert.Empty(inventory.Skipped);
    }

    [Fact]
    public void A_mapped_sheet_gives_each_bad_row_its_reason()
    {
        var map = new Dictionary<string, string> { ["asset"] = "Nr.", ["grade"] = "Zustand", ["date"] = "Geprüft" };
        var inventory = Read(
            """
            Nr.;Name;Zustand;Geprüft;x;y;length (ft);Gemeinde
            7;Südbrücke;3;13.06.2024;500000;5400000;100,5;Au
            8;;6;13.06.2024;;;;
            9;;2;01/02/2024;;;;
            ;;2;13.06.2024;;;;
            7;;4;13.06.2024;;;;
            10;;2;;;;;
            """,
            new() { Map = map, Crs = "EPSG:25832", Prefix = "K" });
        var record = Assert.Single(inventory.Records);
        Assert.Equal(
            ("K7", "Südbrücke", "Au", "asset 2024-06-13 3"),
            (record.Asset, record.Title, record.Said("Gemeinde"), Ratings(record)));
        Assert.Equal((9, 48.753, 30.632), (record.Longitude, Math.Round(record.Latitude!.Value, 3), Math.Round(record.Length!.Value, 3)));
        Assert.Matches(
            "^3 .*no rating.*4 .*either of two days.*5 .*no asset.*6 .*another rating.*7 .*no date",
            string.Join(' ', inventory.Skipped.Select(note => $"{note.Row} {note.Text}")));
    }

    [Fact]
    public void A_pasted_table_is_taken_as_far_as_it_is_plain()
    {
        var text = "```csv\nasset,date,lon,lat\nSüd,01/02/2024,N/A,48\nB,13/02/2024,9,48\n```\n";
        var inventory = InventoryFile.Read(new("sheet", () => new MemoryStream(Encoding.Latin1.GetBytes(text))), new());
        Assert.Equal(["Süd", "B"], inventory.Records.Select(record => record.Asset));
        Assert.Equal((new DateOnly(2024, 2, 1), null), (Of(inventory, "Süd").Inspected, Of(inventory, "Süd").Place()));
        Assert.Contains("half a position", Assert.Single(inventory.Doubts).Text);
        Assert.Contains("Windows-1252", Assert.Single(inventory.Warnings));
        Assert.Empty(Read(text).Warnings);
        Assert.Equal(new DateOnly(2024, 1, 2), Of(Read(text.Replace("13/02", "02/13")), "Süd").Inspected);
        Assert.Contains("either of two days", Assert.Single(Read($"{text}C,02/13/2024,,").Skipped).Text);
    }

    [Theory]
    [InlineData("asset,traffic,length\nA,\"12,900\",1200")]
    [InlineData("asset;traffic;length;lon;lat\nA;12.900;1.200;9,5;48,5")]
    public void Thousands_may_be_grouped_where_that_is_plain(string text) =>
        Assert.Equal((12_900, 1200), (Of(Read(text), "A").Traffic, Of(Read(text), "A").Length));

    [Theory]
    [InlineData("id,name,x,y,z\n1,a,0,0,0", false)]
    [InlineData("ISO-10303-21;\n#1=IFCPROJECT($,$,'Name','Description',$);", false)]
    [InlineData("id,name,x,y\n1,a,0,0", true)]
    [InlineData(Elements, true)]
    public void A_design_or_a_model_is_not_taken_for_an_inventory(string text, bool isOne) =>
        Assert.Equal(isOne, InventoryFile.IsOne(new("file", () => new MemoryStream(Encoding.UTF8.GetBytes(text)))));

    [Theory]
    [InlineData("asset,date,rating\nA,2020,2", "which scale")]
    [InlineData("asset,x,y,kind\nA,1,2,road", "--crs")]
    [InlineData("a,b\n1,2", "--map")]
    [InlineData("asset,kind\nA,canal", "row 2, its kind")]
    [InlineData("asset,length (yd)\nA,3", "'yd'")]
    [InlineData("<LandXML/>", "FHWAELEMENT")]
    [InlineData("<FHWAELEMENT><FHWAED/></FHWAELEMENT>", "--date")]
    [InlineData("<!DOCTYPE a [<!ENTITY b 'c'>]><FHWAELEMENT/>", "cannot be read")]
    public void What_cannot_be_read_safely_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Element_XML_takes_its_year_from_its_name_and_skips_what_does_not_add_up()
    {
        var inventory = Read(Elements, name: "2015OR.xml");
        Assert.Equal(
            ["2015-01-01 12  10 6/4/0/0", "2015-01-01 510 12 9 0/0/0/9"],
            Of(inventory, "7 1").Elements.Select(e =>
                $"{e.Date:O} {e.Quantities.Element} {e.Quantities.Parent} {e.Quantities.Total} {string.Join('/', e.Quantities.States)}"));
        Assert.Equal(4, Assert.Single(inventory.Skipped).Row);
    }

    [Fact]
    public void An_older_file_adds_to_the_history_and_a_component_that_is_gone_no_longer_counts()
    {
        var (old, rebuilt) = (Of(Read(Bridges), "001A"), Of(Read(Bridges.Replace("900,P,4,N,1009", "950,A,N,9,1012")), "001A"));
        Assert.True(old.With(rebuilt).SaysTheSameAs(rebuilt.With(old)));
        Assert.Equal((950, "deck 2009-10-01 4, culvert 2012-10-01 9"), (rebuilt.With(old).Traffic, Ratings(rebuilt.With(old))));
        Assert.Equal(9, Assert.Single(rebuilt.With(old).RatingsInForce()).Value);
    }

    [Fact]
    public void A_mangled_file_is_read_or_refused_and_each_row_is_accounted_for()
    {
        var random = new Random(1);
        foreach (var text in new[] { Bridges, Elements, "asset,year0,deck0,lon,lat,interval\nA,2020,7,9.5,48,24\nB,2021,8,,,\n" })
        {
            for (var turn = 0; turn < 300; turn++)
            {
                var letters = text.ToCharArray();
                Enumerable.Range(0, 3).ToList()
                    .ForEach(_ => letters[random.Next(letters.Length)] = random.GetItems<char>("09,'\"\n<-eN ", 1)[0]);
                var fault = Record.Exception(() =>
                    Assert.All(Read(new(letters), name: "2015").Records, record => Assert.NotEmpty(record.Asset)));
                Assert.True(fault is null or InputException, $"{new string(letters)}\n{fault}");
            }
        }
    }

    [Fact]
    public void All_of_West_Virginias_structures_are_read()
    {
        var path = ReferenceData.At("inventory/WV_nbi_delimited.csv");
        var rows = File.ReadLines(path).Skip(1).Where(line => line is not "").Select(line => line.Split(',')).ToList();
        var inventory = InventoryFile.Read(InputFile.At(path), new());
        Assert.Equal(rows.Select(row => row[1].Trim()).Distinct().Order(), inventory.Records.Select(record => record.Asset).Order());
        Assert.Equal((8560, 7426, 1131), (inventory.Rows, inventory.Records.Count, inventory.Skipped.Count));
        Assert.Equal(7063, inventory.Records.Count(record => record.Ratings is not []));
        Assert.All(inventory.Records, record => Assert.True(record.Place() is null or { X: > -83 and < -77, Y: > 37 and < 41 }));
    }

    [Theory]
    [InlineData("infobridge_2024_city_bridges.csv", 773)]
    [InlineData("infobridge_2025_steel_girders.csv", 265)]
    public void Each_imported_element_has_the_health_index_that_its_row_prints(string file, int count)
    {
        var path = ReferenceData.At($"inventory/{file}");
        var inventory = InventoryFile.Read(InputFile.At(path), new());
        var rows = File.ReadLines(path).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal((count, count, 0), (rows.Count, inventory.Rows, inventory.Skipped.Count));
        AssessedElement Element(string[] row) => Of(inventory, row[2].Trim()).Elements.Single(each => each.Quantities.Element == row[7]);
        Assert.All(rows, row => Assert.Equal(
            double.Parse(row[^1], CultureInfo.InvariantCulture),
            HealthIndex.Of(Element(row).Quantities, Scheme.BuiltIn)!.Value,
            0.1));
    }

    [Theory]
    [InlineData("2015OR_ElementData.xml", 13_419)]
    [InlineData("infobridge_2024_city_bridges.csv", 773)]
    public void Real_elements_are_the_same_after_either_export(string file, int count)
    {
        var first = InventoryFile.Read(InputFile.At(ReferenceData.At($"inventory/{file}")), new());
        Assert.Equal(count, first.Records.Sum(record => record.Elements.Count));
        foreach (var write in new[] { ElementFiles.WriteXml, ElementFiles.WriteCsv })
        {
            var stream = new MemoryStream();
            write(stream, first.Records.Select(record => (record, Scheme.BuiltIn)));
            var again = Read(Encoding.UTF8.GetString(stream.ToArray()));
            Assert.Equal((count, 0), (again.Rows, again.Skipped.Count));
            Assert.All(first.Records.Zip(again.Records), pair => Assert.True(pair.First.With(pair.Second).SaysTheSameAs(pair.First)));
        }
    }

    private static Inventory Read(string text, InventoryOptions? options = null, string name = "sheet") =>
        InventoryFile.Read(new(name, () => new MemoryStream(Encoding.UTF8.GetBytes(text))), options ?? new());

    private static InventoryRecord Of(Inventory inventory, string asset) => inventory.Records.Single(record => record.Asset == asset);

    private static string Ratings(InventoryRecord record) =>
        string.Join(", ", record.Ratings.Select(rating => $"{rating.Component} {rating.Date:O} {rating.Value}"));
}
