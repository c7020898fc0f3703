using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Tests.Exchange;

public class StepTests
{
    [Theory]
    [InlineData("it's a \\ road", @"'it''s a \\ road'")]
    [InlineData("Straße\n🚧", @"'Stra\X2\00DF\X0\e\X2\000A\X0\\X4\0001F6A7\X0\'")]
    public void Text_stays_text_in_plain_ASCII(string text, string written) => Assert.Equal(written, StepText.Quoted(text));

    [Theory]
    [InlineData(3, "3.")]
    [InlineData(-0.0, "0.")]
    [InlineData(1e-5, "1.E-05")]
    [InlineData(-2.5e21, "-2.5E+21")]
    public void A_real_always_has_a_point(double value, string written)
    {
        var text = new StringWriter();
        StepText.WriteReal(text, value);
        Assert.Equal(written, text.ToString());
    }

    [Fact]
    public void What_the_schema_forbids_cannot_be_written()
    {
        using var step = new StepWriter(Stream.Null, StepSchema.Ifc4X3, new("", "", default, ""));
        var point = step.Add("IfcCartesianPoint", new Vec2(1, 2));
        Assert.Throws<ArgumentException>(() => step.Add("IfcAxis2Placement2D", point, point));
        Assert.Throws<ArgumentException>(() => step.Add("IfcLine", point));
        Assert.Throws<ArgumentException>(() => step.Add("IfcSite", new Values { ["GlobalId"] = "0", ["Colour"] = "red" }));
        Assert.Throws<ArgumentException>(() => step.Add("IfcSIUnit", "LENGTHUNIT", null, "YARD"));
        Assert.Throws<ArgumentException>(() => step.Add("IfcLocalPlacement", null, point));
        Assert.Throws<ArgumentException>(() => step.Add("IfcPropertySingleValue", "Width", null, 3.5));
        Assert.Throws<ArgumentOutOfRangeException>(() => step.Add("IfcCartesianPoint", new Vec2(double.NaN, 0)));
    }

    [Fact]
    public void A_GlobalId_depends_on_the_asset_and_the_object_alone()
    {
        // Users' tools hold these, so this value may never change.
        Assert.Equal("0ISAAz9AM1Ufu9Uu0wX7HV", GlobalIds.Of("A52", "lane-1"));
        Assert.Distinct([GlobalIds.Of("A52", "lane-1"), GlobalIds.Of("A52", "lane-2"), GlobalIds.Of("A53", "lane-1")]);
    }
}
