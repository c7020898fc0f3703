using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Roads;
using InfraTwin.Assets.Trusses;

namespace InfraTwin.Assets.Corrections;

/// <summary>Applies corrections to a model whose findings have their ids. Those that need the tiles are the extraction's.</summary>
internal static class Corrector
{
    /// <param name="model">As it was found.</param>
    /// <param name="corrections">A later one overrules an earlier.</param>
    /// <param name="warnings">Gains a line for each that could not be applied, and loses those about what is deleted.</param>
    public static AssetModel Apply(AssetModel model, IReadOnlyList<Correction> corrections, List<string> warnings)
    {
        var found = model.Findings().Select(finding => finding.Id).ToList();
        foreach (var correction in corrections)
        {
            var corrected = correction.Type switch
            {
                CorrectionType.Delete => Changed(model, correction.Object!, _ => null),
                _ when correction.Object is { } id && !found.Contains(id) && !IsInferredLater(id) => null,
                CorrectionType.Retype => Changed(model, correction.Object!, finding => Retyped(finding, correction)),
                CorrectionType.Station => Stationed(model, correction),
                CorrectionType.Property => Described(model, correction.Property!),
                CorrectionType.Design => correction.Design!.Applied(model),
                CorrectionType.Limits => model with { Railway = model.Railway with { Limits = correction.Limits! } },
                _ => model,
            };
            if (corrected is null)
            {
                warnings.Add($"Correction {correction.Number} ({correction.Summary}) meets nothing in this survey.");
            }

            model = corrected ?? model;
        }

        var left = model.Findings().Select(finding => finding.Id).ToHashSet();
        var isSettled = model.Review.ToLookup(item => item.Finding is { } index && !left.Contains(found[index]));
        warnings.RemoveAll(isSettled[true].Select(item => item.Reason).ToHashSet().Contains);
        var open = isSettled[false].Select(item => item.Finding is { } index ? item with { Finding = null, Object = found[index] } : item);
        return model with { Review = [.. open.DistinctBy(item => item.Id())] };
    }

    /// <summary>The enumeration that an object's type is from; null if it has no choice.</summary>
    public static Type? TypesOf(IFinding finding) => finding switch
    {
        Marking => typeof(MarkingType),
        Guardrail => typeof(GuardrailType),
        Sign => typeof(PlateShape),
        LampPost => typeof(LampPostType),
        Member => typeof(SectionShape),
        Wire => typeof(WireType),
        Element element when !IsInferredLater(element.Id) => typeof(ElementType),
        _ => null,
    };

    private static bool IsInferredLater(string id) => id.StartsWith(Element.InferredBearing, StringComparison.Ordinal);

    private static AssetModel Changed(AssetModel model, string id, Func<IFinding, IFinding?> change)
    {
        T[] Each<T>(IEnumerable<T> findings)
            where T : IFinding => [.. findings.Select(finding => finding.Id == id ? change(finding) : finding).OfType<T>()];
        var (guardrails, signs, lampPosts, overpasses) = model.Road.Roadside;
        var roadside = new Roadside(Each(guardrails), Each(signs), Each(lampPosts), Each(overpasses));
        var (_, tracks, masts, wires) = model.Railway;
        return model with
        {
            Truss = model.Truss with { Members = Each(model.Truss.Members) },
            Bridge = model.Bridge with { Elements = Each(model.Bridge.Elements) },
            Road = model.Road with { Markings = Each(model.Road.Markings), Roadside = roadside },
            Railway = model.Railway with
            {
                Tracks = [.. tracks.Take(1), .. Each(tracks.Skip(1))],
                Masts = Each(masts),
                Wires = Each(wires),
            },
        };
    }

    private static IFinding Retyped(IFinding finding, Correction correction)
    {
        T As<T>()
            where T : struct, Enum => Enum.Parse<T>(correction.As!, ignoreCase: true);
        return finding switch
        {
            Marking marking => marking with { Type = As<MarkingType>(), Pattern = null, Source = Source.Person, Confidence = 1 },
            LampPost lamp => lamp with { Type = As<LampPostType>(), Source = Source.Person, Confidence = 1 },
            Member member => member with
            {
                Section = Section.Usual(As<SectionShape>(), member.Section.Width, member.Section.Height),
                Source = Source.Person,
                Confidence = 1,
            },
            Element element => element with { Type = As<ElementType>(), Source = Source.Person, Confidence = 1 },
            Wire wire => wire with { Type = As<WireType>(), Source = Source.Person, Confidence = 1 },
            Guardrail guardrail => guardrail with
            {
                Type = As<GuardrailType>(),
                Posts = As<GuardrailType>() == GuardrailType.Concrete ? [] : guardrail.Posts,
                Source = Source.Person,
                Confidence = 1,
            },
            Sign sign => sign with
            {
                Plates = [.. sign.Plates.Select((plate, i) => i == correction.Plate ? plate with { Shape = As<PlateShape>() } : plate)],
                Source = Source.Person,
                Confidence = 1,
            },
            _ => finding,
        };
    }

    /// <summary>A later survey may start elsewhere, or run the other way.</summary>
    private static AssetModel Stationed(AssetModel model, Correction correction)
    {
        var (distance, sense) = correction.StartOn(model.Axis.Alignment);
        return model with { Chainage = Chainage.From(correction.Station!.Value - sense * distance, sense) };
    }

    private static AssetModel Described(AssetModel model, OwnerProperty property) => model with
    {
        Properties = [.. model.Properties.Where(other => (other.Object, other.Name) != (property.Object, property.Name)), property],
    };
}
