using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Conditions;

/// <summary>Takes ratings from defects to their groups, to elements and to the whole. At each step the worst decides.</summary>
internal sealed class RollUp(Damage damage, List<Counted> objects, Zones zones, Scheme scheme, Overrides overrides, bool isStructure)
{
    // The share of its parts that must have a grade before a whole is called good.
    private const double LeastGraded = 0.5;

    private readonly OrderedDictionary<string, Defect> _present = new(damage.Present().Select(each => KeyValuePair.Create(each.Id, each)));
    private readonly ILookup<string, Defect> _on = damage.Present().ToLookup(defect => defect.Element);

    // A scan says how much it saw. An inspector who reports on an element of a structure has looked at that element, while photos,
    // and a finding on a lane or a track, tell only of the damage itself.
    private readonly ILookup<string, double> _seen = damage.Examinations
        .SelectMany(each => each.Elements.Select(check => (check.Element, Share: check.Inspected))
            .Concat(isStructure && each.Method == Method.Hand ? each.Sightings.Select(found => (found.Element, Share: 1.0)) : []))
        .ToLookup(look => look.Element, look => look.Share);

    public AssetCondition Condition()
    {
        var hosts = objects.ToDictionary(each => each.Object.Id, each => each.Object);
        var defects = _present.Values.ToDictionary(
            each => each.Id,
            each => Defect(each, zones.Of(each, hosts.GetValueOrDefault(each.Element))));
        var groups = damage.Groups.Where(group => group.Defects.Any(_present.ContainsKey))
            .Select(group => (Group: group, Mark: Group(group, defects)))
            .ToList();

        // Where a person has rated a group, that stands for each of its defects.
        var grouped = groups.Where(each => each.Mark.IsOverridden)
            .SelectMany(each => each.Group.Defects, (each, id) => (id, Mark: each.Mark with { Basis = $"group {each.Group.Name}" }))
            .ToLookup(each => each.id, each => each.Mark);
        Mark MarkOf(Defect defect) => grouped[defect.Id].DefaultIfEmpty(Cited(defects[defect.Id])).MaxBy(mark => mark.Value);
        var elements = objects.ConvertAll(each => Element(each, defects, MarkOf));
        var quantities = Added(elements);

        // A defect whose element a later model lacks still counts for the whole.
        var strays = _present.Values.Where(defect => !hosts.ContainsKey(defect.Element)).Select(MarkOf);
        var whole = overrides.Over((null, null), said => (int?)said.Grade, Whole(elements, strays), _present.Values);
        return new(
            scheme.Name,
            new(
                whole.Grade,
                HealthIndex.Rounded(HealthIndex.Of(quantities, scheme)),
                damage.Examinations.Max(each => (DateOnly?)each.Date),
                whole.Basis),
            [.. _present.Keys.Select(id => defects[id])],
            groups.ConvertAll(each => new RatedGroup(each.Group.Name, each.Mark.Grade!.Value, each.Mark.Basis)),
            elements.FindAll(element => isStructure || element.Grade is not null),
            quantities,
            [])
        {
            WeightedSum = isStructure ? WeightedSums.Of(scheme.WeightedSum, item => Item(item, elements)) : null,
        };
    }

    private static Mark Cited(RatedDefect defect) => new((int)defect.Grade, $"{defect.Id} ({defect.Basis})");

    private static List<ElementCondition> Added(List<RatedElement> elements) =>
    [
        .. from element in elements
        group element.Quantities by element.Quantities.Element into same
        select same.First() with
        {
            Total = Math.Round(same.Sum(each => each.Total), 3),
            States = [.. same.First().States.Select((_, state) => Math.Round(same.Sum(each => each.States[state]), 3))],
        },
    ];

    /// <summary>Unknown rather than good, if too few of the elements have a grade. Each kind counts the same in that.</summary>
    private static Mark Worst(List<RatedElement> elements, IEnumerable<Mark> marks)
    {
        var worst = marks.DefaultIfEmpty().MaxBy(mark => mark.Value ?? 0);
        var graded = elements.GroupBy(each => each.Quantities.Element, (_, kind) => kind.Average(each => each.Grade is null ? 0 : 1));
        var seen = $"{elements.Count(each => each.Grade is not null)} of {elements.Count} elements rated";
        return worst.Grade > Grade.Good ? worst
            : worst.Grade is not null && graded.DefaultIfEmpty().Average() >= LeastGraded
                ? new(worst.Value, $"nothing beyond a limit; {seen}")
            : new(null, $"only {seen}");
    }

    private RatedDefect Defect(Defect defect, Zone? zone)
    {
        var rated = Criteria.Rate(defect, zone, scheme);
        var grade = overrides.Over((defect.Id, null), said => (int?)said.Grade, new((int)rated.Grade, rated.Basis), [defect]);
        var state = overrides.Over((defect.Id, null), said => said.State, new(rated.State, rated.Basis), [defect]);
        return new(defect.Id, state.Value!.Value, grade.Grade!.Value, zone, grade.Basis == rated.Basis ? state.Basis : grade.Basis);
    }

    /// <summary>An inspector's rating on the sheet can make it worse. To make it better takes an override with a reason.</summary>
    private Mark Group(DefectGroup group, Dictionary<string, RatedDefect> defects)
    {
        List<Defect> members = [.. group.Defects.Where(_present.ContainsKey).Select(id => _present[id])];
        var mark = members.Select(member => Cited(defects[member.Id])).MaxBy(each => each.Value);
        if (Enum.TryParse<Grade>(group.Condition, ignoreCase: true, out var said) && Enum.IsDefined(said) && said > mark.Grade)
        {
            mark = new((int)said, "the inspector's rating") { IsOverridden = true };
        }

        return overrides.Over((null, group.Name), said => (int?)said.Grade, mark, members);
    }

    private RatedElement Element(Counted element, Dictionary<string, RatedDefect> defects, Func<Defect, Mark> markOf)
    {
        var (id, isWhole) = (element.Object.Id, element.Kind.Unit == Counted.Each);
        var seen = _seen[id].DefaultIfEmpty().Max();
        var isSeen = seen > 0 && seen >= scheme.States.LeastInspected;
        var quantities = element.Quantities(_on[id].Select(defect => (defect, defects[defect.Id].State)), isWhole && !isSeen ? 0 : seen);
        var marks = _on[id].Select(markOf).ToList();

        // What is counted as one has all of itself in its worst state, which says nothing of the extent.
        if (!isWhole && isSeen && HealthIndex.Graded(quantities, scheme) is var (grade, extent))
        {
            marks.Add(new((int)grade, extent));
        }

        var share = $"{Math.Floor(100 * seen):F0} %";
        var mark = marks.Exists(each => each.Grade > Grade.Good) ? marks.MaxBy(each => each.Value)
            : isSeen ? new((int)Grade.Good, $"{(_on[id].Any() ? "no defect beyond a limit" : "no defect")}; {share} inspected")
            : new(null, seen > 0 ? $"only {share} inspected" : "not inspected");
        mark = overrides.Over((id, null), said => (int?)said.Grade, mark, _on[id]);
        return new(id, element.Name, mark.Grade, HealthIndex.Rounded(HealthIndex.Of(quantities, scheme)), quantities, mark.Basis);
    }

    private Mark Whole(List<RatedElement> elements, IEnumerable<Mark> strays) => Worst(
        elements,
        [
            .. from element in elements
            where element.Grade is not null
            let most = scheme.ImportanceOf(element.Quantities.Element).Worst
            orderby element.HealthIndex
            select element.Grade > most
                ? new Mark((int)most, $"{element.Name}, which counts for no worse: {element.Basis}")
                : new Mark((int)element.Grade!, $"{element.Name}: {element.Basis}"),
            .. strays,
        ]);

    private Mark Item(SumItem item, List<RatedElement> elements)
    {
        List<RatedElement> own = [.. elements.Where((_, i) => objects[i].Kind.Item == item.Name)];
        var (grade, basis) = own is []
            ? new(null, "not in the model")
            : Worst(own, own.Select(each => new Mark((int?)each.Grade, $"{each.Name} has grade {(int?)each.Grade}")));
        var mark = new Mark(grade is null ? null : item.Ratings![grade.Value - 1], basis);
        return overrides.Over((null, item.Name), said => said.Rating, mark, own.SelectMany(element => _on[element.Id]));
    }
}
