using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Grains.Models;

namespace InfraTwin.Silo.Services;

/// <summary>Revisions and elements in the public types.</summary>
internal static class AssetAnswers
{
    public static AssetRevision Of(StoredRevision revision) => new(
        revision.Number, revision.Date, revision.Created, revision.Survey, Of(revision.Summary),
        Array.ConvertAll(revision.Files, file => new RevisionFile(Path.GetFileName(file.Key), file.Length, file.Hash)), revision.Warnings)
    {
        Change = revision.Change,
    };

    public static AssetSummary Of(Summary summary) => new(
        Wording.Word(summary.Kind), summary.Crs, Math.Round(summary.Length, 3), summary.Bounds, summary.Lanes, summary.Markings,
        summary.Elements, Math.Round(summary.PlanResidual, 4), summary.ReviewItems,
        Array.ConvertAll(summary.Stretches, part => new Client.Stretch(part.From, part.To, part.Bounds, part.Lanes, part.ReviewItems)
        {
            Exceedances = part.Exceedances,
        }))
    {
        Signs = summary.Signs,
        GuardrailLength = summary.GuardrailLength,
        LeastClearance = summary.LeastClearance,
        Rail = summary.Rail is { } rail
            ? new(rail.Gauge, rail.Tracks, rail.Masts, rail.Exceedances) { Intrusions = rail.Intrusions }
            : null,
        Truss = summary.Truss is { } truss ? new(truss.Pattern, truss.Members, truss.Joints) : null,
        Bridge = summary.Bridge is { } bridge
            ? new(bridge.Type, bridge.Elements, bridge.Spans, bridge.Clearance, bridge.FitError, bridge.ImportedSchema)
            : null,
        Damage = summary.Damage is { } damage ? new(damage.Present, damage.Open, damage.Inspected) : null,
    };

    public static ElementChange Of(ElementEntry entry, bool isTruss) => new(entry.Revision, entry.Date, null)
    {
        Member = isTruss && entry.Record is not null ? Of(Assets.RevisionFile.MemberFromText(entry.Record)) : null,
        Element = !isTruss && entry.Record is not null ? Of(Assets.RevisionFile.DigestFromText(entry.Record)) : null,
        Defects = Array.ConvertAll(entry.Defects ?? [], Of),
    };

    private static ElementDefect Of(DefectEntry defect) =>
        new(defect.Id, Wording.Word(defect.Type), Wording.Word(defect.Status), Wording.Word(defect.Verdict), defect.Date);

    private static TrussMember Of(Assets.Trusses.Member member) => new(
        member.Name, Wording.Word(member.Role), member.Section.Label(), member.Section.Width, member.Section.Height,
        Array.ConvertAll(member.Points, point => new[] { point.X, point.Y, point.Z }), member.Bow, Wording.Word(member.Source));

    private static BridgeElement Of(Assets.ElementDigest digest)
    {
        var (element, min, max, volume, shape) = digest;
        double[] bounds = [min.X, min.Y, min.Z, max.X, max.Y, max.Z];
        return new(element.Title(), Wording.Word(element.Type), Wording.Word(element.Source), bounds, volume, shape)
        {
            ObjectType = element.Role.ObjectType,
            Span = element.Role.Span,
            Support = element.Role.Support,
            Rules = element.Role.Rules,
            Section = element.Profile?.Shape,
            Parameters = element.Profile?.Parameters,
            FitError = element.Fit?.Error,
            Seen = element.Fit?.Seen,
        };
    }
}
