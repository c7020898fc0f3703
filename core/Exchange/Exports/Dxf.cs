using System.Text;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Exports;

/// <summary>Linework and faces as DXF R12, which every CAD program reads, in the map's unit so that it lies on other drawings.</summary>
internal sealed class Dxf(TextWriter text, double unit)
{
    private const int Polyline3D = 8, Vertex3D = 32, TickSpacing = 100;
    private const double TextHeight = 0.5;

    public static void Write(Stream stream, AssetModel model)
    {
        using var text = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true);
        var (dxf, layers) = (new Dxf(text, model.Crs.Unit.Metres()), Layer.Of(model).FindAll(layer => layer.Features.Count > 0));
        var unit = model.Crs.Unit switch { CoordinateUnit.Foot => 2, CoordinateUnit.UsSurveyFoot => 21, _ => 6 };
        dxf.Put((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"), (9, "$INSUNITS"), (70, unit), (0, "ENDSEC"));
        dxf.Put((0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LTYPE"), (70, 1));
        dxf.Put((0, "LTYPE"), (2, "CONTINUOUS"), (70, 0), (3, "Solid line"), (72, 65), (73, 0), (40, 0), (0, "ENDTAB"));
        var names = layers.SelectMany(layer => layer.Features, (layer, feature) => feature.Solid?.Type ?? layer.Name).Distinct().ToList();
        dxf.Put((0, "TABLE"), (2, "LAYER"), (70, names.Count + 1));
        foreach (var (i, name) in names.Append("labels").Index())
        {
            dxf.Put((0, "LAYER"), (2, name.ToUpperInvariant()), (70, 0), (62, i % 7 + 1), (6, "CONTINUOUS"));
        }

        dxf.Put((0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"));
        foreach (var (name, features) in layers)
        {
            features.ForEach(feature => dxf.Draw((feature.Solid?.Type ?? name).ToUpperInvariant(), feature));
            features.Where(feature => feature.Points.Count == 1 && name != "posts").DistinctBy(feature => feature.Id).ToList()
                .ForEach(feature => dxf.Label(feature.Points[0], feature.Id));
        }

        foreach (var (distance, station) in Wording.Ticks(model.Chainage, model.Axis.Alignment.Stations, TickSpacing))
        {
            dxf.Label(model.Axis.Alignment.PointAt(distance), Wording.Station(station));
        }

        dxf.Put((0, "ENDSEC"), (0, "EOF"));
    }

    private void Draw(string layer, Feature feature)
    {
        if (feature.Solid is var (_, mesh))
        {
            foreach (var (a, b, c) in mesh.Triangles())
            {
                Put([(0, "3DFACE"), (8, layer), .. At(a), .. At(b, 1), .. At(c, 2), .. At(c, 3)]);
            }

            return;
        }

        var points = feature.Points;
        if (points is [var only])
        {
            Put([(0, "POINT"), (8, layer), .. At(only)]);
            return;
        }

        Put([(0, "POLYLINE"), (8, layer), (66, 1), .. At(default), (70, Polyline3D)]);
        foreach (var point in points)
        {
            Put([(0, "VERTEX"), (8, layer), .. At(point), (70, Vertex3D)]);
        }

        Put((0, "SEQEND"), (8, layer));
    }

    private void Label(Vec3 point, string label) =>
        Put([(0, "TEXT"), (8, "LABELS"), .. At(point), (40, $"{TextHeight / unit:F2}"), (1, label)]);

    private (int, object)[] At(Vec3 point, int corner = 0) =>
        [(10 + corner, $"{point.X / unit:F4}"), (20 + corner, $"{point.Y / unit:F4}"), (30 + corner, $"{point.Z / unit:F4}")];

    private void Put(params (int Code, object Value)[] groups) =>
        Array.ForEach(groups, group => text.Write($"{group.Code,3}\r\n{group.Value}\r\n"));
}
