using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Corrections;
using InfraTwin.Client;
using static InfraTwin.Silo.Services.Inspections.Vocabulary;

namespace InfraTwin.Silo.Services.Conditions;

/// <summary>Checks an engineer's rating. It is given a way to demand something, which throws with a cause.</summary>
internal sealed class OverrideReader(AssetModel model, Scheme scheme, NewCorrection request, Action<bool, string> need)
{
    private const int MostRating = 1000;

    public Correction Read(Correction blank)
    {
        need(!string.IsNullOrWhiteSpace(request.Note), "it needs its reason as a 'note'");
        need(request.Id is null || request.Name is null, "it has either an 'id' or a 'name'");
        var (said, what) = request.Rating is null ? Graded() : Item();
        return blank with
        {
            Summary = $"rate {said.Id ?? said.Name ?? "the asset"} {what}",
            Override = said with { Inspected = model.Damage.Examinations.Max(examination => (DateOnly?)examination.Date) },
        };
    }

    private (RatingOverride, string) Graded()
    {
        var (id, name, grade, state) = (request.Id, request.Name, request.Grade, request.State);
        var isDefect = model.Damage.Present().Any(defect => defect.Id == id);
        need(
            id is null || isDefect || model.Findings().Any(finding => finding.Id == id),
            $"the latest revision has no object or present defect {Quoted(id ?? "")}");
        need(
            name is null || model.Damage.Groups.Any(group => group.Name == name),
            $"there is no group {Quoted(name ?? "")}, and an item of the weighted sum needs a 'rating'");
        need(state is null || isDefect && state is >= 1 and <= ElementCondition.StateCount, "only a defect has a 'state', from 1 to 4");
        need(grade is null ? state is not null : Enum.IsDefined((Grade)grade), "it needs a 'grade' from 1 to 5");
        string?[] parts = [grade is null ? null : $"grade {grade}", state is null ? null : $"state {state}"];
        return (new(id, name) { Grade = (Grade?)grade, State = state }, string.Join(" and ", parts.OfType<string>()));
    }

    private (RatingOverride, string) Item()
    {
        var items = scheme.WeightedSum.Items;
        var item = items.FirstOrDefault(known => Plain(known.Name) == Plain(request.Name ?? ""));
        need(model.Kind.IsStructure(), "only a structure has a weighted sum");
        need(item is not null, $"a 'rating' needs the 'name' of one of {string.Join(", ", items.Select(known => known.Name))}");
        var worst = scheme.WeightedSum.WorstRating(item!) ?? MostRating;
        need(
            request is { Rating: >= 0, Grade: null, State: null } && request.Rating <= worst,
            $"{item!.Name} has only a 'rating', from 0 to {worst}");
        return (new(null, item.Name) { Rating = request.Rating }, $"{request.Rating}");
    }
}
