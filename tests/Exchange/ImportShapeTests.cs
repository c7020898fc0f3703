using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Import;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

/// <summary>Each kind of geometry against its closed form. Files are in metres and degrees, and #100 is the item of a beam.</summary>
public sealed class ImportShapeTests
{
    private const double Pi = Math.PI;

    // #10 to #13 are the origin and the axes; #15 is a rectangle of 2 by 1, and #16 its block, 3 high.
    private const string Common =
        """
        #1=Project(@,$,$,$,$,#2);#2=UnitAssignment((#3,#4));#3=SIUnit(*,.LENGTHUNIT.,$,.METRE.);
        #4=ConversionBasedUnit($,.PLANEANGLEUNIT.,'degree',#5);#5=MeasureWithUnit(PlaneAngleMeasure(0.017453292519943295),#6);
        #6=SIUnit(*,.PLANEANGLEUNIT.,$,.RADIAN.);#10=CartesianPoint((0.,0.,0.));#11=Direction((1.,0.,0.));#12=Direction((0.,1.,0.));
        #13=Direction((0.,0.,1.));#14=Axis2Placement3D(#10,$,$);#15=RectangleProfileDef(.AREA.,$,$,2.,1.);
        #16=ExtrudedAreaSolid(#15,$,#13,3.);#17=Circle(#14,5.);
        #18=TrimmedCurve(#17,(ParameterValue(0.)),(ParameterValue(90.)),.T.,.PARAMETER.);
        #20=CartesianPoint((4.,0.,0.));#21=CartesianPoint((4.,3.,0.));#22=CartesianPoint((0.,0.,2.));#23=Polyline((#10,#20,#21));
        #24=ShapeRepresentation($,'Body','',(#16));#25=RepresentationMap(#14,#24);
        #30=Beam(@'B',$,#90,#31);#31=ProductDefinitionShape($,$,(#32));#32=ShapeRepresentation($,'Body','',(#100));

        """;

    private const string Alignment =
        """
        #50=CompositeCurve((#51),.F.);#51=CurveSegment(.DISCONTINUOUS.,#14,LengthMeasure(0.),LengthMeasure(157.07963267949),#52);
        #52=Circle(#14,100.);#53=GradientCurve((#54),.F.,#50,$);
        #54=CurveSegment(.DISCONTINUOUS.,#55,LengthMeasure(0.),LengthMeasure(160.),#57);
        #55=Axis2Placement2D(#10,#56);#56=Direction((1.,0.02));#57=Line(#10,$);

        """;

    private const string Tetrahedron =
        """
        #40=Face((#41));#41=FaceOuterBound(#42,.T.);#42=PolyLoop((#10,#21,#20));
        #43=Face((#44));#44=FaceBound(#45,.F.);#45=PolyLoop((#22,#20,#10));
        #46=Face((#47));#47=FaceBound(#48,.T.);#48=PolyLoop((#20,#21,#22));
        #49=Face((#50));#50=FaceBound(#51,.T.);#51=PolyLoop((#21,#10,#22));
        #52=ClosedShell((#40,#43,#46,#49));#53=CartesianPointList3D(((0.,0.,0.),(4.,0.,0.),(4.,3.,0.),(0.,0.,2.)));

        """;

    [Theory]
    [InlineData("RoundedRectangleProfileDef(.AREA.,$,$,4.,2.,1.)", 4 + Pi, 4, 2)]
    [InlineData("RectangleHollowProfileDef(.AREA.,$,$,4.,2.,0.5)", 5, 4, 2)]
    [InlineData("CircleHollowProfileDef(.AREA.,$,$,2.,1.)", 3 * Pi, 4, 4)]
    [InlineData("EllipseProfileDef(.AREA.,$,$,2.,1.)", 2 * Pi, 4, 2)]
    [InlineData("TrapeziumProfileDef(.AREA.,$,$,4.,2.,2.,0.5)", 6, 4, 2)]
    [InlineData("IShapeProfileDef(.AREA.,$,$,4.,6.,1.,1.,1.)", 12 + 4 - Pi, 4, 6)]
    [InlineData("AsymmetricIShapeProfileDef(.AREA.,$,$,4.,6.,1.,1.,$,2.,2.)", 11, 4, 6)]
    [InlineData("TShapeProfileDef(.AREA.,$,$,6.,4.,1.,2.)", 12, 4, 6)]
    [InlineData("UShapeProfileDef(.AREA.,$,$,6.,4.,1.,2.)", 18, 4, 6)]
    [InlineData("ZShapeProfileDef(.AREA.,$,$,6.,4.,1.,2.)", 18, 7, 6)]
    [InlineData("LShapeProfileDef(.AREA.,$,$,6.,4.,1.)", 9, 4, 6)]
    [InlineData("CShapeProfileDef(.AREA.,$,$,6.,4.,1.,2.)", 14, 4, 6)]
    [InlineData("CenterLineProfileDef(.AREA.,$,#23,1.)", 7, 4.5, 3.5)]
    [InlineData(
        "ArbitraryProfileDefWithVoids(.AREA.,$,#17,(#41));#41=Polyline((#10,#20,#42,#10));#42=CartesianPoint((0.,1.))",
        25 * Pi - 2, 10, 10)]
    [InlineData("DerivedProfileDef(.AREA.,$,#15,#41);#41=CartesianTransformationOperator2DnonUniform(#12,#11,#10,2.,3.)", 12, 3, 4)]
    [InlineData(
        "CompositeProfileDef(.AREA.,$,(#41,#42));#41=MirroredProfileDef(.AREA.,$,#42,*);#42=ArbitraryClosedProfileDef(.AREA.,$,#23)",
        12, 8, 3)]
    [InlineData(
        "ArbitraryClosedProfileDef(.AREA.,$,#41);#41=IndexedPolyCurve(#42,(ArcIndex((1,2,3)),LineIndex((3,4,1))));"
            + "#42=CartesianPointList2D(((0.,-2.),(2.,0.),(0.,2.),(-1.,0.)))",
        2 * Pi + 2, 3, 4)]
    [InlineData(
        "ArbitraryClosedProfileDef(.AREA.,$,#41);#41=CompositeCurve((#42,#43));#42=CompositeCurveSegment($,.F.,#18);"
            + "#43=CompositeCurveSegment($,.T.,#44);#44=TrimmedCurve(#45,(#20),(ParameterValue(0.)),.F.,.CARTESIAN.);"
            + "#45=Line(#10,#46);#46=Vector(#11,2.)",
        25 * Pi / 4, 5, 5)]
    [InlineData(
        "ArbitraryClosedProfileDef(.AREA.,$,#41);#41=BSplineCurveWithKnots(2,(#10,#20,#21),$,.F.,.F.,(3,3),(0.,1.))", 4, 4, 3)]
    public void A_profile_has_its_area_and_size(string profile, double area, double width, double height)
    {
        var mesh = Closed($"#100=ExtrudedAreaSolid(#40,$,#13,1.);#40={profile};", area);
        Assert.Equal(0, (mesh.Bounds().Size - new Vec3(width, height, 1)).Length, 1e-3);
    }

    [Theory]
    [InlineData("#100=ExtrudedAreaSolid(#15,$,#40,5.);#40=Direction((3.,0.,-4.));", 8, 4, 0.5, 0)]
    [InlineData("#100=ExtrudedAreaSolidTapered(#15,$,#13,3.,#40);#40=RectangleProfileDef(.AREA.,$,$,4.,2.);", 14, 2, 1, 3)]
    [InlineData(
        "#100=ExtrudedAreaSolidTapered(#40,$,#13,3.,#41);#40=CircleProfileDef(.AREA.,$,$,2.);#41=CircleProfileDef(.AREA.,$,$,1.);",
        7 * Pi, 2, 2, 3)]
    [InlineData("#100=RevolvedAreaSolid(#15,$,#40,90.);#40=Axis1Placement(#20,#12);", 4 * Pi, 4, 0.5, 5)]
    [InlineData("#100=RevolvedAreaSolid(#15,$,#40,360.);#40=Axis1Placement(#20,#12);", 16 * Pi, 9, 0.5, 5)]
    [InlineData("#100=SweptDiskSolid(#23,1.,0.5,1.,1.5);", 1.5 * 0.75 * Pi, 5, 1.5, 1)]
    [InlineData("#100=SweptDiskSolidPolygonal(#23,1.,$,$,$,1.5);", (4 + 0.75 * Pi) * Pi, 5, 3, 1)]
    [InlineData("#100=SweptDiskSolid(#17,1.,$,$,$);", 10 * Pi * Pi, 6, 6, 1)]
    [InlineData("#100=FixedReferenceSweptAreaSolid(#15,$,#23,$,$,#13);", 14, 4.5, 3, 1)]
    [InlineData("#100=SurfaceCurveSweptAreaSolid(#15,$,#23,LengthMeasure(1.),LengthMeasure(6.),#40);#40=Plane(#14);", 10, 4.5, 2, 1)]
    [InlineData(
        Alignment + "#100=SectionedSolidHorizontal(#53,(#15,#15),(#40,#42));#40=Axis2PlacementLinear(#41);#42=Axis2PlacementLinear(#43);"
            + "#41=PointByDistanceExpression(LengthMeasure(0.),10.,$,$,#53);"
            + "#43=PointByDistanceExpression(LengthMeasure(157.0796),10.,$,$,#53);",
        90 * Pi, 91, 100.01, Pi + 0.5)]
    [InlineData(Tetrahedron + "#100=FacetedBrep(#52);", 4, 4, 3, 2)]
    [InlineData(Tetrahedron + "#100=ShellBasedSurfaceModel((#52));", 4, 4, 3, 2)]
    [InlineData(Tetrahedron + "#100=TriangulatedFaceSet(#53,$,$,((1,2,3),(1,4,2),(2,4,3),(3,4,1)),(4,3,2,1));", 4, 4, 3, 2)]
    [InlineData(
        "#100=PolygonalFaceSet(#40,$,(#41,#42,#43,#44,#45,#46,#47));#41=IndexedPolygonalFaceWithVoids((1,3,2),((5,6,7)));"
            + "#40=CartesianPointList3D(((0.,0.,0.),(6.,0.,0.),(0.,6.,0.),(0.,0.,6.),(1.,1.,0.),(3.,1.,0.),(1.,3.,0.),(1.,1.,3.)));"
            + "#42=IndexedPolygonalFace((1,2,4));#43=IndexedPolygonalFace((2,3,4));#44=IndexedPolygonalFace((3,1,4));"
            + "#45=IndexedPolygonalFace((6,5,8));#46=IndexedPolygonalFace((7,6,8));#47=IndexedPolygonalFace((5,7,8));",
        34, 6, 6, 6)]
    [InlineData("#100=CsgSolid(#40);#40=Sphere(#14,2.);", 32 * Pi / 3, 2, 2, 2)]
    [InlineData("#100=RightCircularCone(#14,3.,2.);", 4 * Pi, 2, 2, 3)]
    [InlineData("#100=BooleanResult(.UNION.,#16,#40);#40=Block(#14,2.,2.,2.);", 13, 2, 2, 3)]
    [InlineData(
        "#100=BooleanResult(.INTERSECTION.,#40,#41);#40=RightCircularCylinder(#14,3.,2.);#41=Block(#14,2.,2.,2.);", 2 * Pi, 2, 2, 2)]
    [InlineData("#100=BooleanResult(.DIFFERENCE.,#40,#41);#40=Block(#14,2.,2.,3.);#41=RectangularPyramid(#14,2.,2.,3.);", 8, 2, 2, 3)]
    [InlineData(
        "#100=BooleanClippingResult(.DIFFERENCE.,#16,#40);#40=HalfSpaceSolid(#41,.F.);#41=Plane(#42);#42=Axis2Placement3D(#22);",
        4, 1, 0.5, 2)]
    [InlineData(
        "#100=BooleanClippingResult(.DIFFERENCE.,#16,#40);#40=PolygonalBoundedHalfSpace(#41,.T.,#14,#23);"
            + "#41=Plane(#42);#42=Axis2Placement3D(#22);",
        6 - 2 / 3.0, 1, 0.5, 3)]
    [InlineData(
        "#100=MappedItem(#25,#40);#40=CartesianTransformationOperator3DnonUniform(#12,#11,#20,2.,#13,3.,0.5);", 18, 5.5, 2, 1.5)]
    [InlineData(
        "#100=Block(#14,2.,2.,3.);#40=RelVoidsElement(@,#30,#41);#41=OpeningElement(@,$,$,#42);#42=ProductDefinitionShape($,$,(#24));",
        10.5, 2, 2, 3)]
    public void A_solid_has_its_volume_and_far_corner(string data, double volume, double x, double y, double z) =>
        Assert.Equal(0, (Closed(data, volume).Bounds().Max - new Vec3(x, y, z)).Length, 3e-3);

    [Theory]
    [InlineData("#90=LocalPlacement(#40,#41);#40=LocalPlacement($,#41);#41=Axis2Placement3D(#20,#13,#12);", 4, 4, 1.5, 2)]
    [InlineData(
        "#90=GridPlacement($,#40);#40=VirtualGridIntersection((#41,#42),(1.,2.,5.));#41=GridAxis($,#43,.T.);#42=GridAxis($,#44,.T.);"
            + "#43=Polyline((#20,#21));#44=Polyline((#10,#20));#45=Grid(@,$,#46,$,(#41),(#42));"
            + "#46=LocalPlacement($,#47);#47=Axis2Placement3D(#22);",
        3, 2, 8.5, 1)]
    [InlineData(
        Alignment + "#90=LinearPlacement($,#40);#40=Axis2PlacementLinear(#41);"
            + "#41=PointByDistanceExpression(LengthMeasure(157.0796),5.,$,$,#53);",
        95, 99.97, Pi + 1.5, 1)]
    public void A_placement_puts_and_turns_its_product(string placement, double x, double y, double z, double width)
    {
        var box = Closed($"#100=ExtrudedAreaSolid(#15,$,#13,3.);{placement}", 6).Bounds();
        Assert.Equal(0, (box.Centre - new Vec3(x, y, z)).Length + Math.Abs(box.Size.X - width), 1e-3);
    }

    [Fact]
    public void A_plain_extrusion_keeps_its_form_on_the_map_whatever_the_units()
    {
        var file = Text(
                "#100=MappedItem(#25,#40);#40=CartesianTransformationOperator3D(#12,#11,#20,$,#13);"
                + "#41=MapConversion($,#42,500000.,5400000.,100.,0.,1.,0.3048);#42=ProjectedCRS('EPSG:25832');"
                + "#43=MeasureWithUnit(LengthMeasure(304.8),#44);#44=SIUnit(*,.LENGTHUNIT.,.MILLI.,.METRE.);")
            .Replace("IfcSIUnit(*,.LENGTHUNIT.,$,.METRE.)", "IfcConversionBasedUnit($,.LENGTHUNIT.,'foot',#43)");
        var model = new ModelReader(new(file.AsFile())).Read(cancellation: TestContext.Current.CancellationToken).Model;
        var beam = Assert.Single(model.Bridge.Elements);
        Assert.Equal((25832, "rectangle", 0.6096), (model.Crs.Epsg, beam.Profile!.Shape, beam.Profile.Parameters["Width"]));
        foreach (var mesh in new[] { beam.Mesh, beam.Extrusion!.ToMesh() })
        {
            Assert.Equal(6 * Math.Pow(0.3048, 3), mesh.Volume(), 1e-7);
            Assert.Equal(0, (mesh.Bounds().Max - new Vec3(500_000, 5_400_000, 100) - new Vec3(1, 4.5, 3) * 0.3048).Length, 1e-7);
        }
    }

    [Theory]
    [InlineData("#100=Plane(#14);", "is left out: #100 IfcPlane is of a kind that is not evaluated")]
    [InlineData("#100=ExtrudedAreaSolid(#99,$,#13,1.);", "is left out: #100 IfcExtrudedAreaSolid lacks its SweptArea")]
    [InlineData("#100=CsgSolid(#40);#40=BooleanResult(.UNION.,#16,#100);", "is left out: #100 IfcCsgSolid is defined by itself")]
    [InlineData("#100=CsgSolid(#16);#90=LocalPlacement(#90,#14);", "is left out: #90 IfcLocalPlacement is defined by itself")]
    [InlineData(
        Tetrahedron + "#100=TriangulatedFaceSet(#53,$,$,((1,2,9)));",
        "is left out: #100 IfcTriangulatedFaceSet has the index 9 into 4 points")]
    [InlineData("#100=Sphere(#14,9000.);", "is left out: #100 IfcSphere has over 2,000,000 triangles")]
    [InlineData(
        "#100=CsgSolid(#16);#40=RelVoidsElement(@,#30,#41);#41=OpeningElement(@,$,#10,#31);",
        "is incomplete: #10 IfcCartesianPoint is of a kind that is not evaluated")]
    public void What_cannot_be_evaluated_is_named_and_stops_nothing_else(string data, string fault)
    {
        var (elements, faults) = Read($"{data}#200=Wall(@'W',$,$,#201);#201=ProductDefinitionShape($,$,(#24));");
        Assert.Equal($"IfcBeam 'B' ({2:D22}) {fault}.", Assert.Single(faults));
        Assert.Equal(6, elements[^1].Mesh.Volume(), 1e-9);
    }

    [Fact]
    public void Mapped_items_that_double_forty_times_are_refused()
    {
        var doublings = Enumerable.Range(0, 40).Select(i => 100 + 3 * i).Select(n =>
            $"#{n}=MappedItem(#{n + 1},#40);#{n + 1}=RepresentationMap(#14,#{n + 2});"
            + $"#{n + 2}=ShapeRepresentation($,'Body','',(#{n + 3},#{n + 3}));");
        var data = $"{string.Concat(doublings)}#220=Sphere(#14,2.);#40=CartesianTransformationOperator3D($,$,#10);";
        Assert.Contains("IfcMappedItem has over 2,000,000 triangles", Assert.Throws<InputException>(() => Read(data)).Message);
    }

    [Fact]
    public void Damaged_geometry_is_read_or_refused_by_name()
    {
        var text = Text(
            Alignment + "#100=BooleanResult(.DIFFERENCE.,#101,#102);#101=MappedItem(#25,#103);#102=SweptDiskSolid(#18,0.2,$,$,$);"
            + "#103=CartesianTransformationOperator3D($,$,#20,2.);#90=LinearPlacement($,#40);#40=Axis2PlacementLinear(#41);"
            + "#41=PointByDistanceExpression(LengthMeasure(50.),5.,$,$,#53);");
        Mutations.Survive(
            300,
            random => random.Next(2) == 0
                ? Mutations.OfTokens(text, @"(?<=[(,])#\d+", random, "$", "#999", "()", "1.")
                : Mutations.OfTokens(text, @"(?<=[(,])\d+\.\d*", random, "0.", "-1.", "1.E300", "1.E-300", "$"),
            file => new ModelReader(new(file)).Read());
    }

    private static string Text(string data) => Fragments.File(Common + data + (data.Contains("#90=") ? "" : "#90=LocalPlacement($,#14);"));

    private static (IReadOnlyList<Element> Elements, List<string> Faults) Read(string data)
    {
        var (model, warnings) = new ModelReader(new(Text(data).AsFile())).Read();
        var faults = model.Review.Select(item => item.Reason).ToList();
        Assert.Subset(warnings.ToHashSet(), faults.ToHashSet());
        return (model.Bridge.Elements, faults);
    }

    /// <summary>Chords of a millimetre's sag lose up to 0.2% of these sizes.</summary>
    private static TriangleMesh Closed(string data, double volume)
    {
        var (elements, faults) = Read(data);
        var mesh = Assert.Single(elements).Mesh;
        Assert.Equal((true, ""), (mesh.IsClosed(), string.Concat(faults)));
        Assert.Equal(volume, mesh.Volume(), 0.002 * volume);
        return mesh;
    }
}
