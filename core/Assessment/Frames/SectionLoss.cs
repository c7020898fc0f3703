using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Frames;

/// <summary>Takes the section loss that inspections have measured off a truss's beams.</summary>
internal static class SectionLoss
{
    // With this share gone, a beam carries nothing.
    private const double Severed = 0.99;

    /// <summary>
    /// A beam has its greatest loss all along. A defect with a position weakens the beam that it lies on, and any other its whole member.
    /// </summary>
    public static List<Beam> Applied(List<Beam> beams, AssetModel model)
    {
        var (ofMember, nodes) = (beams.ToLookup(beam => beam.Member.Id), model.Truss.Nodes);
        var losses = (
            from defect in model.Damage.Present()
            let loss = defect.Measured(Measures.SectionLoss)?.Number
            where loss > 0
            let centre = defect.Latest().Centre
            from beam in centre is { } point
                ? ofMember[defect.Element].OrderBy(each => new Segment(nodes[each.From], nodes[each.To]).DistanceTo(point)).Take(1)
                : ofMember[defect.Element]
            select (Beam: beam, Loss: loss.Value)).ToLookup(each => each.Beam, each => each.Loss);
        return [.. beams.Select(beam => beam with { Loss = losses[beam].DefaultIfEmpty().Max() }).Where(beam => beam.Loss < Severed)];
    }
}
