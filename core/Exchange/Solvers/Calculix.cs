using InfraTwin.Assessment.Frames;
using InfraTwin.Assets.Trusses;
using static InfraTwin.Exchange.Solvers.SolverText;

namespace InfraTwin.Exchange.Solvers;

/// <summary>An input deck for CalculiX, which has no open sections. They become boxes of the same outer size and area.</summary>
internal static class Calculix
{
    public static void Write(Stream stream, string asset, Frame whole, int divisions)
    {
        // Its beams are quadratic, so each needs a node at its middle.
        var frame = whole.Divided(2 * divisions);
        var elements = frame.Beams.Chunk(2).ToList();
        using var text = Open(stream);
        text.WriteLine($"** {Plain(asset)}: metres, newtons and pascals; X along the bridge and Z up. For Abaqus, write B32 for B32R.");
        text.WriteLine("*NODE, NSET=NALL");
        foreach (var node in frame.Beams.SelectMany(beam => new[] { beam.From, beam.To }).Distinct().Order())
        {
            text.WriteLine($"{node + 1}, {Numbers(frame.Nodes[node], ", ")}");
        }

        text.WriteLine($"*MATERIAL, NAME=STEEL\n*ELASTIC\n{Number(Frame.Young)}, {Frame.Poisson}\n*DENSITY\n{Frame.Density}.");
        foreach (var edge in elements.Index().Chunk(divisions).Index())
        {
            var (set, beam) = ($"E{edge.Index + 1}", edge.Item[0].Item[0]);
            text.WriteLine($"** {NameOf(beam.Member)}\n*ELEMENT, TYPE=B32R, ELSET={set}");
            Array.ForEach(edge.Item, each =>
                text.WriteLine($"{each.Index + 1}, {each.Item[0].From + 1}, {each.Item[0].To + 1}, {each.Item[1].To + 1}"));
            text.WriteLine($"*BEAM SECTION, ELSET={set}, MATERIAL=STEEL, SECTION={Section(beam.Member.Section)}\n{Numbers(beam.X, ", ")}");
        }

        text.WriteLine($"*ELSET, ELSET=EALL, GENERATE\n1, {elements.Count}\n*BOUNDARY");
        foreach (var (support, direction) in frame.Supports.SelectMany(Held, (support, direction) => (support, direction)))
        {
            text.WriteLine($"{support.Node + 1}, {direction}, {direction}");
        }

        text.WriteLine("*STEP\n*STATIC");
        text.Write(frame.Loads.SelfWeight ? $"*DLOAD\nEALL, GRAV, {Frame.Gravity}, 0., 0., -1.\n" : "");
        foreach (
            var (node, force) in frame.Loads.AtNodes.AggregateBy(load => load.Node, default(Geometry.Vec3), (sum, load) => sum + load.Force)
        )
        {
            text.Write(string.Concat(Parts(force).Select(part => $"*CLOAD\n{node + 1}, {part.Direction}, {Number(part.Value)}\n")));
        }

        text.WriteLine("*NODE PRINT, NSET=NALL\nU\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP");
    }

    private static string Section(Section section)
    {
        var (sum, area) = (section.Width + section.Height, SectionProperties.Of(section).Area);
        var wall = Number((sum - Math.Sqrt(sum * sum - 4 * area)) / 4);
        return section.Shape == SectionShape.Round
            ? $"PIPE\n{Number(section.Width / 2)}, {Number(section.Web)}"
            : $"BOX\n{Number(section.Width)}, {Number(section.Height)}, {wall}, {wall}, {wall}, {wall}";
    }
}
