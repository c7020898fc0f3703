using System.IO.Compression;
using System.Text;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

public class StepReaderTests
{
    private static readonly string Wall = Wrapped(
        """
        #1=IFCWALL('0ISAAz9AM1Ufu9Uu0wX7HV',$,'Stützwand',$,$,$,$,$,.RETAININGWALL.); /* a ; 'comment' */
        #2 = IfcSite ( '1ISAAz9AM1Ufu9Uu0wX7HV', $, 'A52', $, $, $, $, $, .ELEMENT., (51, 30, 0), $, 1.5E+1, $, $ ) ;
        #3=IFCRELCONTAINEDINSPATIALSTRUCTURE('2ISAAz9AM1Ufu9Uu0wX7HV',$,$,$,(#1),#2);
        #4=IFCPROPERTYSINGLEVALUE('Height',$,IFCLENGTHMEASURE(2.),$);
        """);

    public static string Wrapped(string data, string schema = "IFC4X3_ADD2") =>
        $"""
        ISO-10303-21;
        HEADER;
        FILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');
        FILE_NAME('model.ifc','2026-05-04T12:00:00',(''),(''),'','Maker - Tool - 1.0','');
        FILE_SCHEMA(('{schema}'));
        ENDSEC;
        DATA;
        {data}
        ENDSEC;
        END-ISO-10303-21;
        """;

    [Fact]
    public void Attributes_subtypes_and_inverses_are_found_by_name()
    {
        var model = StepModel.Read(Wall.AsFile());
        var wall = Assert.Single(model.All("IfcBuiltElement"));
        var site = Assert.Single(wall.Inverse("ContainedInStructure")).Ref("RelatingStructure")!;
        Assert.Equal(("RETAININGWALL", "A52", 15.0), (wall.Text("PredefinedType"), site.Text("Name"), site.Number("RefElevation")));
        Assert.Equal([51, 30, 0], site.Numbers("RefLatitude"));
        Assert.Equal(new Typed("IfcLengthMeasure", 2.0), model[4]!["NominalValue"]);
        Assert.Empty(site.UsedBy("IfcRelContainedInSpatialStructure", "RelatedElements"));
    }

    [Theory]
    [InlineData(@"it''s \\ C:\temp", @"it's \ C:\temp")]
    [InlineData(@"Stra\X\DFe \S\D \S\''", "Straße Ä §")]
    [InlineData(@"\PE\\S\0", "А")]
    [InlineData(@"\X2\00C400df\X0\\X4\0001F6A7\X0\\X2\D83DDEA7\X0\", "Äß🚧🚧")]
    [InlineData("bro\r\nken \\X2\\00\nC4\\X0\\", "broken Ä")]
    [InlineData("/* ; */", "/* ; */")]
    public void Escapes_become_text(string written, string text) =>
        Assert.Equal(text, StepModel.Read(Wrapped($"#1=IFCMATERIAL('{written}',$,$);").AsFile())[1]!.Text("Name"));

    [Fact]
    public void The_wrapping_and_the_encoding_do_not_matter()
    {
        byte[][] forms =
        [
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Wall.ReplaceLineEndings("\r\n"))],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Wall)],
            Encoding.Latin1.GetBytes(Wall),
            Zipped(Wall),
        ];
        Assert.All(forms, bytes => Assert.Equal("Stützwand", StepModel.Read(bytes.AsFile())[1]!.Text("Name")));
    }

    [Fact]
    public void What_breaks_the_schema_is_kept_and_copied()
    {
        var data = "#7=IFCBRIDGEDECK('x',(1,.A.));\n#9=IFCWALL(3.,#12);";
        var model = StepModel.Read(Wrapped(data, "IFC4X3_RC1").AsFile());
        Assert.Null(model[9]!.Text("Name"));
        Assert.Contains(
            $"{data}\n#13=IFCDIRECTION((1.,0.));",
            Written(model.Schema, step =>
            {
                step.Copy(model.Instances);
                step.Add("IfcDirection", new Vec2(1, 0));
            }));
    }

    [Fact]
    public void IFC4_can_be_written_with_types_that_are_lists()
    {
        var text = Written(StepSchema.Ifc4, step => step.Add(
            "IfcIndexedPolyCurve",
            step.Add("IfcCartesianPointList2D", new[] { new Vec2(0, 0), new Vec2(1, 0) }.AsEnumerable()),
            new Typed("IfcLineIndex", new[] { 1, 2 })));
        Assert.Contains("#1=IFCCARTESIANPOINTLIST2D(((0.,0.),(1.,0.)));\n#2=IFCINDEXEDPOLYCURVE(#1,(IFCLINEINDEX((1,2))),$);", text);
    }

    [Theory]
    [InlineData("#1=IFCWALL('a',,$);", "on line 8, a value should stand where ',' does")]
    [InlineData("#1=IFCWALL(1.E999);", "1.E999 is no number")]
    [InlineData("#1=IFCWALL('a);", "a string is never closed")]
    [InlineData("#1=IFCWALL(((((((((((((((((1)))))))))))))))));", "nested more than 16 deep")]
    public void Broken_syntax_is_refused_with_its_line(string data, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => StepModel.Read(Wrapped(data).AsFile())).Message);

    [Fact]
    public void A_file_that_is_cut_short_is_refused_wherever_the_cut_is() =>
        Assert.All(Enumerable.Range(0, Wall.Length - 1), length =>
            Assert.Throws<InputException>(() => StepModel.Read(Wall[..length].AsFile())));

    [Fact]
    public void An_archive_that_claims_too_much_is_refused_before_memory_is_taken()
    {
        var zip = Zipped(Wall);
        BitConverter.TryWriteBytes(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24), StepFile.LargestSize + 1);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("larger than 512 MiB", Assert.Throws<InputException>(() => StepModel.Read(zip.AsFile())).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void Too_many_instances_are_refused_before_any_is_parsed() => Assert.Contains(
        "over 10,000,000 instances",
        Assert.Throws<InputException>(() => StepModel.Read(Wrapped(new(';', StepFile.MostInstances)).AsFile())).Message);

    [Fact]
    public void Random_values_come_back_as_they_were_written()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            object?[] Values(int depth) => [.. Enumerable.Range(0, random.Next(6)).Select(_ => random.Next(12) == 0 ? null : Value(depth))];
            object Value(int depth) => random.Next(depth < 4 ? 10 : 8) switch
            {
                0 => random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64),
                1 => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-300, 300)),
                2 => string.Concat(random.GetItems(["'", "\\", "X2", "\\S\\", "\n", "ß", "道", "🚧", ";", "/*", " "], random.Next(9))),
                3 => random.Next(2) == 0,
                4 => new StepWord($"W_{random.Next()}"),
                5 => new StepBinary($"0{random.Next():X}"),
                6 => new StepDangling(random.Next(2, int.MaxValue)),
                7 => StepInstance.Derived,
                8 => new Typed("IfcReal", random.NextDouble()),
                _ => Values(depth + 1),
            };

            var values = Values(0);
            var text = Written(StepSchema.Ifc4, step => step.Copy([new(1, StepSchema.Ifc4.Entities["IfcWall"], values)]));
            Assert.Equal(values, StepModel.Read(text.AsFile())[1]!.Values);
        }
    }

    [Fact]
    public void Damage_ends_in_a_model_or_a_clear_error()
    {
        Mutations.Survive(3000, random => Mutations.OfBytes(Encoding.UTF8.GetBytes(Wall), random), file => StepModel.Read(file));
        Mutations.Survive(1000, random => Mutations.OfBytes(Zipped(Wall), random), file => StepModel.Read(file));
    }

    [Fact]
    public void Other_writers_files_are_read_and_copied_without_loss()
    {
        var files = Directory.GetFiles(ReferenceData.At("ifc/samples"), "*.ifc", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.All(files, path =>
        {
            var model = StepModel.Read(InputFile.At(path));
            var copy = StepModel.Read(Written(model.Schema, step => step.Copy(model.Instances)).AsFile());
            Assert.Equal(model.Instances.Select(Line), copy.Instances.Select(Line));
        });

        static string Line(StepInstance instance) => $"{instance}{StepText.Of(instance.Values)}";
    }

    private static string Written(StepSchema schema, Action<StepWriter> write)
    {
        var stream = new MemoryStream();
        using (var step = new StepWriter(stream, schema, new("", "", default, "")))
        {
            write(step);
        }

        return Encoding.ASCII.GetString(stream.ToArray());
    }

    private static byte[] Zipped(string text)
    {
        var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            var entry = archive.CreateEntry("model.ifc");
            entry.LastWriteTime = new(2026, 5, 4, 0, 0, 0, TimeSpan.Zero);
            using var content = entry.Open();
            content.Write(Encoding.UTF8.GetBytes(text));
        }

        return stream.ToArray();
    }
}
