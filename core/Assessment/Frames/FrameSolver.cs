using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Frames;

/// <summary>The axial force, tension positive, and the greatest moment and normal stress of a beam, in SI units.</summary>
internal sealed record BeamResult(Beam Beam, double Axial, double Moment, double Stress);

/// <summary>By node, its displacement; by support, its reaction; and the mass of the steel.</summary>
internal sealed record Analysis(Frame Frame, Vec3[] Displacements, IReadOnlyList<BeamResult> Beams, Vec3[] Reactions, double Mass)
{
    /// <summary>The node that moves furthest.</summary>
    public int Furthest => Displacements.Index().MaxBy(node => node.Item.Length).Index;
}

/// <summary>The structure cannot carry load. The message names a member, and has no full stop.</summary>
internal sealed class MechanismException(string message) : Exception(message);

/// <summary>Linear statics by the direct stiffness method.</summary>
internal static class FrameSolver
{
    private const int PerNode = BeamElement.Unknowns / 2;

    // The share of an unknown's own stiffness that must be left once those before it are free to move.
    private const double LeastPivot = 1e-9;

    /// <exception cref="MechanismException">A member is loose, or can move without straining.</exception>
    public static Analysis Solve(Frame frame)
    {
        RefuseLoose(frame);

        // In order along the bridge, the equations lie in a narrow band.
        var order = frame.Joints().OrderBy(node => frame.Nodes[node].X).ToList();
        var first = order.Index().ToDictionary(node => node.Item, node => node.Index * PerNode);
        int[] UnknownsOf(Beam beam) => [.. Enumerable.Range(first[beam.From], PerNode), .. Enumerable.Range(first[beam.To], PerNode)];
        var held = frame.Supports.SelectMany(support => new[] { support.HoldsAlong, support.HoldsAcross, true }.Index()
            .Where(axis => axis.Item).Select(axis => first[support.Node] + axis.Index)).ToHashSet();
        var elements = frame.Beams.Select(beam =>
                (Beam: beam, Unknowns: UnknownsOf(beam), Own: new BeamElement(frame.Axis(beam), beam, frame.Loads.SelfWeight)))
            .ToList();
        var size = order.Count * PerNode;
        var (system, loads) = (new BandedSystem(size, elements.Max(each => each.Unknowns.Max() - each.Unknowns.Min())), new double[size]);
        foreach (var (node, force) in frame.Loads.AtNodes)
        {
            var at = first.TryGetValue(node, out var known)
                ? known
                : throw new MechanismException($"node {node} is loaded, but no member meets there");
            (loads[at], loads[at + 1], loads[at + 2]) = (loads[at] + force.X, loads[at + 1] + force.Y, loads[at + 2] + force.Z);
        }

        foreach (var (_, unknowns, element) in elements)
        {
            var weight = element.Loads;
            foreach (var (a, column) in unknowns.Index())
            {
                loads[column] += weight[a];
                var forces = element.Resistance([.. unknowns.Select((_, b) => a == b ? 1.0 : 0)]);
                foreach (var (b, row) in unknowns.Index()
                        .Where(row => row.Item == column || row.Item > column && !held.Contains(row.Item) && !held.Contains(column)))
                {
                    system[row, column] += forces[b];
                }
            }
        }

        var own = Enumerable.Range(0, size).Select(i => (system.Right[i] = held.Contains(i) ? 0 : loads[i], system[i, i]).Item2).ToArray();
        var solution = system.Solve();
        if (Enumerable.Range(0, size).FirstOrDefault(i => system.Pivot(i) < LeastPivot * own[i], -1) is >= 0 and var free)
        {
            var member = elements.Find(each => each.Unknowns.Contains(free)).Beam.Member;
            throw new MechanismException($"it is a mechanism: the supports and members leave {member.Title()} free to move");
        }

        var reactions = Array.ConvertAll(loads, load => -load);
        var results = elements.ConvertAll(each =>
        {
            var moved = Array.ConvertAll(each.Unknowns, i => solution[i]);
            foreach (var (unknown, force) in each.Unknowns.Zip(each.Own.Resistance(moved)))
            {
                reactions[unknown] += force;
            }

            var (axial, moment, stress) = each.Own.Effects(moved);
            return new BeamResult(each.Beam, axial, moment, stress);
        });
        Vec3 At(double[] values, int node) => first.TryGetValue(node, out var i) ? new(values[i], values[i + 1], values[i + 2]) : default;
        return new(
            frame,
            [.. frame.Nodes.Select((_, node) => At(solution, node))],
            results,
            [.. frame.Supports.Select(support => At(reactions, support.Node))],
            elements.Sum(each => each.Own.Mass));
    }

    private static void RefuseLoose(Frame frame)
    {
        var neighbours = frame.Beams.SelectMany(beam => new[] { (beam.From, beam.To), (From: beam.To, To: beam.From) })
            .ToLookup(end => end.From, end => end.To);
        var reached = frame.Supports.Select(support => support.Node).ToHashSet();
        for (var open = new Stack<int>(reached); open.TryPop(out var node);)
        {
            neighbours[node].Where(reached.Add).ToList().ForEach(open.Push);
        }

        if (frame.Beams.Count == 0 || frame.Beams.Any(beam => !reached.Contains(beam.From)))
        {
            var loose = frame.Beams.FirstOrDefault(beam => !reached.Contains(beam.From));
            throw new MechanismException(loose is null ? "it has no members" : $"{loose.Member.Title()} is not connected to any support");
        }
    }
}
