using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;
using InfraTwin.Exchange;
using static InfraTwin.Silo.Services.Inspections.Vocabulary;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>Checks what one request's corrections say of defects. Each is given blank, with a way to refuse it that throws.</summary>
internal sealed class DefectCorrections(Damage damage, Enclosures files, DateOnly today)
{
    private readonly Causes _causes = new(damage.Defects);
    private readonly Dictionary<string, Defect> _defects = damage.Defects.ToDictionary(defect => defect.Id);

    /// <summary>The request with its attachments' content in place of their locations, which is how it is known again.</summary>
    public NewCorrection Settled(NewCorrection request) => request.Attachments is null ? request : request with
    {
        Attachments = [.. request.Attachments.Select(location => $"{files.Attachments([location], _ => { }).FirstOrDefault()}")],
    };

    public Correction Verdict(Correction blank, NewCorrection request, Action<string> refuse)
    {
        if (blank.Type == CorrectionType.Reject && damage.Examinations.FirstOrDefault(each => each.Id == request.Id) is { } examination)
        {
            return blank with
            {
                Summary = $"reject the examination by {Wording.Word(examination.Method)} of {examination.Date:O}",
                Subject = request.Id,
            };
        }

        var defect = Known(request.Id, refuse);
        return blank with { Summary = $"{request.Type} {defect.Id}", Subject = defect.Id, Edit = new() { Date = Seen(defect)[^1] } };
    }

    public Correction Edit(Correction blank, NewCorrection request, Action<string> refuse)
    {
        var defect = Known(request.Id, refuse);
        var (seen, date) = (Seen(defect), request.Date ?? Seen(defect)[^1]);
        var edit = new DefectEdit
        {
            Type = request.As is null ? null : Type(request.As, refuse),
            Code = Text(request.Code, "code", refuse),
            Note = Text(request.Description, "description", refuse, LongestNote),
            Causes = request.Causes?.Select(cause => Known(cause, refuse).Id).Distinct().ToList(),
            Repaired = request.Repaired,
            Date = date,
            Measurements = Measurements(request.Measurements, refuse),
            Attachments = files.Attachments(request.Attachments, refuse),
        };
        if (edit.Causes is not null)
        {
            _causes.Clear(defect.Id);
        }

        string?[] said =
        [
            edit.Type is { } type ? $"type {Wording.Word(type)}" : null,
            edit.Code is null ? null : $"code '{edit.Code}'",
            edit.Note is null ? null : "description",
            edit.Causes is null ? null : $"caused by {(edit.Causes is [] ? "none" : string.Join(" and ", edit.Causes))}",
            edit.Repaired is null ? null : $"repaired on {edit.Repaired:O}",
            edit.Measurements is [] ? null : $"{string.Join(" and ", edit.Measurements.Select(each => each.Name))} on {date:O}",
            edit.Attachments is [] ? null : Wording.Count(edit.Attachments.Count, "attachment"),
        ];
        var fault = said.All(part => part is null) ? "it needs one of as, code, description, causes, repaired, measurements and attachments"
            : !seen.Contains(date) ? $"its 'date' is one on which {defect.Id} was seen: {string.Join(", ", seen.Select(day => $"{day:O}"))}"
            : edit.Repaired < seen[0] || edit.Repaired > today.AddDays(1) ? $"'repaired' is a date from {seen[0]:O} to today"
            : edit.Causes?.All(cause => _causes.Add(defect.Id, cause)) == false ? $"{defect.Id} would be its own cause"
            : null;
        if (fault is not null)
        {
            refuse(fault);
        }

        return blank with { Summary = $"edit {defect.Id}: {string.Join(", ", said.OfType<string>())}", Subject = defect.Id, Edit = edit };
    }

    public Correction Group(Correction blank, NewCorrection request, Action<string> refuse)
    {
        var name = Text(request.Name, "name", refuse) ?? "";
        List<string> members = [.. (request.Defects ?? []).Select(id => Known(id, refuse).Id).Distinct()];
        if (name is "" || members is [] && !damage.Groups.Any(group => group.Name == name))
        {
            refuse("it needs a 'name' and, if the group is new, its 'defects'");
        }

        return blank with
        {
            Summary = members is [] ? $"describe the group {name}" : $"group {Wording.Count(members.Count, "defect")} as {name}",
            Group = new(name, Text(request.Process, "process", refuse), members)
            {
                Condition = Text(request.Condition, "condition", refuse),
            },
        };
    }

    private static List<DateOnly> Seen(Defect defect) => [.. defect.History.Where(state => state.Sighting is not null).Select(s => s.Date)];

    private Defect Known(string? id, Action<string> refuse)
    {
        if (!_defects.ContainsKey(id ?? ""))
        {
            refuse(id is null ? "it needs the id of a defect" : $"the latest revision has no defect {Quoted(id)}");
        }

        return _defects[id!];
    }
}
