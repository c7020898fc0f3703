using System.Text.Json.Serialization;
using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Solvers;

/// <summary>A user's loads as they are written.</summary>
/// <param name="SelfWeight">Whether the steel's own weight counts.</param>
/// <param name="Bottom">Kilonewtons a metre of bridge, downward, shared by the bottom chords' joints.</param>
/// <param name="Top">The same on the top chords'.</param>
/// <param name="Nodes">Kilonewtons along, to the left and up.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record LoadsFile(bool SelfWeight = true, double Bottom = 0, double Top = 0, LoadsFile.AtNode[]? Nodes = null)
{
    private const double Greatest = 1e7;

    /// <param name="name">Of the file.</param>
    /// <param name="model">That they are put on.</param>
    public Loads For(string name, AssetModel model)
    {
        var used = model.Truss.Members.SelectMany(member => member.Nodes).ToHashSet();
        var wrong = Array.FindIndex(Nodes ?? [], load =>
            load is not { Node: { } node, Force.Length: 3 }
            || !double.IsInteger(node)
            || !used.Contains((int)node)
            || !load.Force.All(IsSane));
        if (wrong >= 0 || !IsSane(Bottom) || !IsSane(Top))
        {
            throw new InputException(
                name,
                wrong < 0
                    ? "its loads are too great"
                    : $"entry {wrong + 1} of 'nodes' is not a 'node' at which members meet, with a 'force' of three numbers",
                $"Nodes are numbered from 0 to {model.Truss.Nodes.Length - 1}, as in result.json, and forces are kN");
        }

        var given = (Nodes ?? []).Select(load => new NodeLoad(
            (int)load.Node!.Value,
            new Vec3(load.Force![0], load.Force[1], load.Force[2]) * 1000));
        return new(SelfWeight, [.. Spread(model, Bottom, isTop: false), .. Spread(model, Top, isTop: true), .. given]);
    }

    private static bool IsSane(double value) => Math.Abs(value) < Greatest;

    /// <summary>Each joint takes half of the panels on both sides of it.</summary>
    private static IEnumerable<NodeLoad> Spread(AssetModel model, double load, bool isTop)
    {
        var (frame, nodes) = (Truss.FrameOf(model.Axis), model.Truss.Nodes);
        var chords = model.Truss.Members.Where(member => member.Role == MemberRole.Chord && load != 0)
            .GroupBy(chord => frame.Local(chord.Points[0]).Y > 0)
            .Select(side => side.MaxBy(chord => (isTop ? 1 : -1) * chord.Nodes.Average(node => nodes[node].Z))!)
            .ToList();
        return chords.SelectMany(chord => chord.Nodes.Zip(chord.Nodes[1..]))
            .SelectMany(
                panel => new[] { panel.First, panel.Second },
                (panel, node) => (node, Half: (nodes[panel.Second] - nodes[panel.First]).Plan.Length / 2))
            .AggregateBy(end => end.node, 0.0, (sum, end) => sum + end.Half)
            .Select(joint => new NodeLoad(joint.Key, new(0, 0, -1000 * load * joint.Value / chords.Count)));
    }

    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    internal sealed record AtNode(double? Node = null, double[]? Force = null);
}
