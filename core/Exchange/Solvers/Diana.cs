using System.Text.Json;
using InfraTwin.Assessment.Frames;
using static InfraTwin.Exchange.Solvers.SolverText;

namespace InfraTwin.Exchange.Solvers;

/// <summary>A frame for DIANA, of class-I beams with arbitrary sections, whose z runs along the section's height.</summary>
internal static class Diana
{
    /// <summary>The data file. Each edge has its own geometry, because a chord's direction may change.</summary>
    public static void WriteData(Stream stream, string asset, Frame whole, int divisions)
    {
        var frame = whole.Divided(divisions);
        using var text = Open(stream);
        text.WriteLine($": {Plain(asset)}: X along the bridge and Z up\n'UNITS'\nLENGTH M\nMASS   KG\n'DIRECTIONS'");
        text.WriteLine(
            $"   1 {Numbers(new(1, 0, 0), " ")}\n   2 {Numbers(new(0, 1, 0), " ")}\n   3 {Numbers(new(0, 0, 1), " ")}\n'COORDINATES'");
        foreach (var node in frame.Joints().Order())
        {
            text.WriteLine($"{node + 1,6} {Numbers(frame.Nodes[node], " ")}");
        }

        text.WriteLine(
            $"""
            'MATERI'
               1 NAME   "Steel"
                 MCNAME MCSTEL
                 MATMDL ISOTRO
                 YOUNG  {Number(Frame.Young)}
                 POISON {Number(Frame.Poisson)}
                 DENSIT {Number(Frame.Density)}
            'GEOMET'
            """);
        foreach (var (i, beam) in whole.Beams.Index())
        {
            var section = beam.Section();
            text.WriteLine(
                $"""
                {i + 1,4} NAME   "{i + 1} {Plain(beam.Member.Section.Label())}"
                     CROSSE {Number(section.Area)}
                     INERTI {Number(section.Inertia.Y)} {Number(section.Inertia.X)} {Number(0)} {Number(section.Torsion)}
                     ZAXIS  {Numbers(whole.Axis(beam).Direction.Cross(beam.X), " ")}
                """);
        }

        text.WriteLine("'ELEMENTS'");
        foreach (var (i, edge) in frame.Beams.Index().Chunk(divisions).Index())
        {
            text.WriteLine($"SET  \"{i + 1} {NameOf(edge[0].Item.Member)}\"\nCONNECT");
            Array.ForEach(edge, element => text.WriteLine($"{element.Index + 1,6} L12BE {element.Item.From + 1} {element.Item.To + 1}"));
            text.WriteLine($"MATERIAL 1\nGEOMETRY {i + 1}");
        }

        text.WriteLine("'LOADS'\nCASE 1");
        text.Write(frame.Loads.SelfWeight ? $"WEIGHT\n   3 {Number(-Frame.Gravity)}\n" : "");
        text.Write(frame.Loads.AtNodes.Count > 0 ? "NODAL\n" : "");
        foreach (var (node, force) in frame.Loads.AtNodes)
        {
            text.Write(string.Concat(Parts(force).Select(part => $"{node + 1,6} FORCE {part.Direction} {Number(part.Value)}\n")));
        }

        text.WriteLine("'SUPPOR'");
        text.Write(string.Concat(frame.Supports.SelectMany(Held, (support, direction) => $"{support.Node + 1,6} TR {direction}\n")));
        text.WriteLine("'END'");
    }

    /// <summary>A script that builds and meshes the model. Names are JSON strings, which Python reads alike.</summary>
    public static void WriteScript(Stream stream, string asset, Frame frame, int divisions)
    {
        static string Quoted(string name) => JsonSerializer.Serialize(name);
        string At(int node) => $"[{Numbers(frame.Nodes[node], ", ")}]";
        string Line(int i) => Quoted($"{i + 1} {frame.Beams[i].Member.Title()}");
        string Attached(int node) =>
            $"{Line(frame.Beams.Index().First(each => each.Item.From == node || each.Item.To == node).Index)}, [{At(node)}]";
        using var text = Open(stream);
        text.WriteLine(
            $$"""
            # Metres, newtons and pascals; X along the bridge and Z up.
            newProject({{Quoted(Plain(asset))}}, 1000)
            setModelAnalysisAspects(["STRUCT"])
            setModelDimension("3D")
            setDefaultMeshOrder("LINEAR")
            addMaterial("Steel", "MCSTEL", "ISOTRO", [])
            setParameter("MATERIAL", "Steel", "LINEAR/ELASTI/YOUNG", {{Number(Frame.Young)}})
            setParameter("MATERIAL", "Steel", "LINEAR/ELASTI/POISON", {{Frame.Poisson}})
            setParameter("MATERIAL", "Steel", "LINEAR/MASS/DENSIT", {{Frame.Density}})


            def beam(name, start, end, area, inertia, z):
                createLine(name, start, end)
                addGeometry(name, "LINE", "CLS1B3", [])
                setParameter("GEOMET", name, "SHAPE/BESHAP", "ARBITR")
                setParameter("GEOMET", name, "SHAPE/ARBITR/CROSSE", area)
                setParameter("GEOMET", name, "SHAPE/ARBITR/INERTI", inertia)
                setParameter("GEOMET", name, "LOCAXS/ZAXIS", z)
                setElementClassType("SHAPE", [name], "CLS1B3")
                assignMaterial("Steel", "SHAPE", [name])
                assignGeometry(name, "SHAPE", [name])
                setElementDivisions([name], {{divisions}})


            def support(name, held, line, points):
                createPointSupport(name, "Supports")
                setParameter("GEOMETRYSUPPORT", name, "AXES", [1, 2])
                setParameter("GEOMETRYSUPPORT", name, "TRANSL", held)
                setParameter("GEOMETRYSUPPORT", name, "ROTATI", [0, 0, 0])
                attach("GEOMETRYSUPPORT", name, line, points)


            def load(name, direction, force, line, points):
                createPointLoad(name, "Loads")
                setParameter("GEOMETRYLOAD", name, "FORCE/VALUE", force)
                setParameter("GEOMETRYLOAD", name, "FORCE/DIRECT", direction)
                attach("GEOMETRYLOAD", name, line, points)


            addSet("GEOMETRYSUPPORTSET", "Supports")
            addSet("GEOMETRYLOADSET", "Loads")
            """);
        foreach (var (i, beam) in frame.Beams.Index())
        {
            var (area, inertia, _, torsion) = beam.Section();
            var moments = $"[{Number(inertia.Y)}, {Number(inertia.X)}, 0, {Number(torsion)}]";
            var up = frame.Axis(beam).Direction.Cross(beam.X);
            text.WriteLine($"beam({Line(i)}, {At(beam.From)}, {At(beam.To)}, {Number(area)}, {moments}, [{Numbers(up, ", ")}])");
        }

        foreach (var (node, along, across, _) in frame.Supports)
        {
            text.WriteLine($"support(\"Node {node}\", [{(along ? 1 : 0)}, {(across ? 1 : 0)}, 1], {Attached(node)})");
        }

        foreach (var (i, (node, force)) in frame.Loads.AtNodes.Index())
        {
            foreach (var (direction, value) in Parts(force))
            {
                text.WriteLine($"load(\"Load {i + 1}.{direction}\", {direction}, {Number(value)}, {Attached(node)})");
            }
        }

        text.Write(frame.Loads.SelfWeight ? "createModelLoad(\"Self-weight\", \"Loads\")\n" : "");
        text.WriteLine("generateMesh([])");
    }
}
