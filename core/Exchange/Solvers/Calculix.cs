using InfraTwin.Assessment.Frames;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;
using static InfraTwin.Exchange.Solvers.SolverText;

namespace InfraTwin.Exchange.Solvers;

/// <summary>An input deck for CalculiX, which has no open sections. They become boxes of the same area and bending stiffness.</summary>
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
        foreach (var node in frame.Joints().Order())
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
            text.WriteLine($"*BEAM SECTION, ELSET={set}, MATERIAL=STEEL, SECTION={Section(beam)}\n{Numbers(beam.X, ", ")}");
        }

        text.WriteLine($"*ELSET, ELSET=EALL, GENERATE\n1, {elements.Count}\n*BOUNDARY");
        foreach (var (support, direction) in frame.Supports.SelectMany(Held, (support, direction) => (support, direction)))
        {
            text.WriteLine($"{support.Node + 1}, {direction}, {direction}");
        }

        text.WriteLine("*STEP\n*STATIC");
        text.Write(frame.Loads.SelfWeight ? $"*DLOAD\nEALL, GRAV, {Frame.Gravity}, 0., 0., -1.\n" : "");
        foreach (var (node, force) in frame.Loads.AtNodes.AggregateBy(load => load.Node, default(Vec3), (sum, load) => sum + load.Force))
        {
            text.Write(string.Concat(Parts(force).Select(part => $"*CLOAD\n{node + 1}, {part.Direction}, {Number(part.Value)}\n")));
        }

        text.WriteLine("*NODE PRINT, NSET=NALL\nU\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP");
    }

    private static string Section(Beam beam)
    {
        var section = beam.Member.Section;
        var (width, height, wall) = section.Shape is SectionShape.Box or SectionShape.Round
            ? (section.Width, section.Height, section.Web)
            : Equivalent(SectionProperties.Of(section));

        // Thinned about the middle of its walls, it loses just that share of its area.
        (width, height, wall) = (width - wall * beam.Loss, height - wall * beam.Loss, wall * (1 - beam.Loss));
        return section.Shape == SectionShape.Round
            ? $"PIPE\n{Number(width / 2)}, {Number(wall)}"
            : $"BOX\n{Number(width)}, {Number(height)}, {string.Join(", ", Enumerable.Repeat(Number(wall), 4))}";
    }

    /// <summary>
    /// Taking the walls as thin, the ratio of the two second moments gives that of the sides, which is found by bisection.
    /// </summary>
    private static (double Width, double Height, double Wall) Equivalent(SectionProperties open)
    {
        var ratios = new Interval(0.01, 100);
        while (ratios.Length > 1e-6)
        {
            var r = ratios.Middle;
            ratios = r * r * (r + 3) / (1 + 3 * r) > open.Inertia.X / open.Inertia.Y ? ratios with { End = r } : ratios with { Start = r };
        }

        var height = Math.Sqrt(12 * open.Inertia.Y / open.Area * (1 + ratios.Middle) / (1 + 3 * ratios.Middle));
        var wall = open.Area / (2 * height * (1 + ratios.Middle));
        return (height * ratios.Middle + wall, height + wall, wall);
    }
}
