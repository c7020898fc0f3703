using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Frames;

/// <summary>A stretch of a member between two nodes, with the direction of its section's width.</summary>
internal sealed record Beam(int From, int To, Member Member, Vec3 X)
{
    /// <summary>The share of its section that is gone.</summary>
    public double Loss { get; init; }

    /// <summary>Of what is left.</summary>
    public SectionProperties Section() => SectionProperties.Of(Member.Section).Thinned(Loss);

    /// <summary>Of its section, for people.</summary>
    public string Label() => Member.Section.Label() + (Loss > 0 ? $" less {100 * Loss:0.#} %" : "");
}

/// <summary>Newtons at a node: along the bridge, to its left, and up.</summary>
internal sealed record NodeLoad(int Node, Vec3 Force);

internal sealed record Loads(bool SelfWeight, IReadOnlyList<NodeLoad> AtNodes)
{
    public static Loads OwnWeight { get; } = new(true, []);
}

/// <summary>A truss as beams with rigid joints, in the bridge's frame and in SI units. The solver and every export start from it.</summary>
internal sealed record Frame(PlanFrame OnMap, Vec3[] Nodes, IReadOnlyList<Beam> Beams, IReadOnlyList<Support> Supports, Loads Loads)
{
    /// <summary>Of structural steel: pascals, a ratio, and kilograms a cubic metre.</summary>
    public const double Young = 210e9, Poisson = 0.3, Density = 7850;

    public const double Gravity = 9.81;

    public static Frame Of(AssetModel model, Loads loads)
    {
        var (frame, truss) = (Truss.FrameOf(model.Axis), model.Truss);
        var nodes = Array.ConvertAll(truss.Nodes, node => frame.Local(node));
        var beams = truss.Edges()
            .Select(edge => new Beam(
                edge.From,
                edge.To,
                edge.Member,
                new Segment(nodes[edge.From], nodes[edge.To]).Across(frame.LocalDirection(edge.Member.X))))
            .ToList();
        beams = SectionLoss.Applied(beams, model);
        var used = beams.SelectMany(beam => new[] { beam.From, beam.To }).ToHashSet();
        return new(frame, nodes, beams, [.. truss.Supports.Where(support => used.Contains(support.Node))], loads);
    }

    /// <summary>The nodes that any beam ends in, as the beams come to them.</summary>
    public IEnumerable<int> Joints() => Beams.SelectMany(beam => new[] { beam.From, beam.To }).Distinct();

    public Segment Axis(Beam beam) => new(Nodes[beam.From], Nodes[beam.To]);

    /// <summary>Each beam in so many equal ones, in order. The nodes between them follow those that there are.</summary>
    public Frame Divided(int parts)
    {
        var (nodes, beams) = (Nodes.ToList(), new List<Beam>());
        foreach (var beam in Beams)
        {
            int[] along = [beam.From, .. Enumerable.Range(nodes.Count, parts - 1), beam.To];
            nodes.AddRange(Enumerable.Range(1, parts - 1).Select(i => Vec3.Lerp(Nodes[beam.From], Nodes[beam.To], (double)i / parts)));
            beams.AddRange(along.Zip(along[1..], (from, to) => beam with { From = from, To = to }));
        }

        return this with { Nodes = [.. nodes], Beams = beams };
    }
}
