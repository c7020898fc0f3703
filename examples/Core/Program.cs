// Models a road with no store, writes its IFC and checks it: CoreExample SCAN TRAJECTORY MODEL.ifc
using InfraTwin.Core;

var (scan, trajectory, output) = (args[0], args[1], args[2]);
Console.WriteLine($"{ScanFile.Read(scan).LongCount()} points");

var road = SurveyModel.Find("A52", SurveyKind.Road, [scan], trajectory);
using (var file = File.Create(output))
{
    road.Write("model.ifc", file);
}

var errors = IfcFile.Check(output, "road").Count(fault => fault.IsError);
Console.WriteLine($"{road.Length:F0} m of road, {errors} errors");
return errors;
