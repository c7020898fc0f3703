using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Results;

namespace InfraTwin.Exchange.Inspections;

/// <summary>The inspections' part of result.json. Measurements are in SI units and radians.</summary>
internal sealed class DamageResult(ResultWriter json, DamageView view)
{
    // A cubic centimetre, and a micrometre of a crack's width.
    private const int Decimals = 6;

    public void Write()
    {
        json.Objects("defects", view.Damage.Present(), Defect);
        json.Objects("closedDefects", view.Damage.Defects.Where(defect => !defect.IsPresent()), Defect);
        json.Objects("groups", view.Damage.Groups, group =>
        {
            json.Text("name", group.Name);
            json.Text("process", group.Process);
            json.Text("condition", group.Condition);
            json.Texts("defects", group.Defects);
        });
        json.Objects("inspections", view.Damage.Inspections(), inspection =>
        {
            json.Text("date", $"{inspection.Key:O}");
            json.Text("inspector", inspection.Select(each => each.Inspector).Listed());
            json.Text("kind", inspection.Select(each => each.Kind).Listed());
            json.Objects("examinations", inspection, Examination);
        });
    }

    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, Decimals) + 0.0 : null;

    private void Defect(Defect defect)
    {
        var sighting = defect.Latest();
        json.Text("id", defect.Id);
        json.Text("globalId", GlobalIds.Of(view.Revision.Asset, defect.Id));
        json.Word("type", defect.Type);
        json.Text("element", view.Host(defect).Name);
        json.Text("elementId", defect.Element);
        json.Word("status", defect.History[^1].Status);
        json.Word("verdict", defect.Verdict);
        json.Word("source", sighting.Source);
        json.Number("confidence", sighting.Confidence);
        json.Point("centre", view.Centre(defect));
        json.Value("located", sighting.Centre is not null);
        json.Direction("normal", sighting.Normal);
        json.Place(view.Place(defect));
        foreach (var name in (string[])[Measures.Area, Measures.Depth, Measures.Volume])
        {
            json.Value(name, Rounded(sighting.Number(name)));
        }

        Measurements(sighting);
        json.Text("code", defect.Code);
        json.Text("note", defect.Note ?? sighting.Note);
        json.Text("group", view.Group(defect)?.Name);
        json.Texts("causes", defect.Causes);
        json.Value("growth", defect.Growth.ToDictionary(rate => rate.Key, rate => Rounded(rate.Value)));
        json.Objects("history", defect.History, state =>
        {
            json.Text("date", $"{state.Date:O}");
            json.Word("status", state.Status);
            json.Text("into", state.Into);
            Measurements(state.Sighting);
        });
        json.Objects("lines", sighting.Lines, line => json.Points(line));
        if (sighting.Shape is { } shape)
        {
            json.Object("mesh", () =>
            {
                json.Points(shape.Vertices, "vertices");
                json.Value("triangles", shape.Corners.Chunk(3));
            });
        }

        Attachments("attachments", defect.Attachments());
    }

    private void Measurements(Sighting? sighting)
    {
        var all = sighting?.Measurements.DistinctBy(each => each.Name).ToList() ?? [];
        json.Value("measurements", all.ToDictionary(each => each.Name, each => each.Value() is double n ? Rounded(n) : each.Value()));
        json.Value("uncertainty", all.Where(each => each.Uncertainty is not null).ToDictionary(m => m.Name, m => Rounded(m.Uncertainty)));
    }

    private void Attachments(string name, IEnumerable<Attachment> attachments) =>
        json.Value(name, attachments.Select(each => new { name = each.Name, hash = each.Hash, size = each.Size }));

    private void Examination(Examination examination)
    {
        json.Text("id", examination.Id);
        json.Word("method", examination.Method);
        json.Text("inspector", examination.Inspector);
        json.Text("note", examination.Note);
        json.Texts("files", examination.Files);
        Attachments("documents", examination.Documents);
        json.Texts("doubts", examination.Doubts);
        if (examination.Registration is { } registration)
        {
            json.Object("registration", () => Registration(registration));
        }

        json.Objects("elements", examination.Elements, Check);
    }

    private void Registration(Registration registration)
    {
        var m = registration.Matrix;
        json.Text("crs", registration.Crs.Label());
        json.Number("error", registration.Error, 5);
        json.Number("matched", registration.Matched);
        json.Number("scale", registration.Scale(), Decimals);
        json.Value("ambiguous", registration.IsAmbiguous);
        json.Value("matrix", Enumerable.Range(0, 3).Select(i => new[] { m[i], m[3 + i], m[6 + i], m[9 + i] }).Append([0, 0, 0, 1]));
    }

    private void Check(ElementCheck check)
    {
        json.Text("id", check.Element);
        json.Text("name", view.Host(check.Element).Name);
        json.Number("area", check.Area);
        json.Number("inspected", check.Inspected);
        json.Value("noise", Rounded(check.Noise));
        json.Value("threshold", Rounded(check.Threshold));
        json.Direction("shift", check.Shift);
        json.Objects("dimensions", check.Dimensions, dimension =>
        {
            json.Text("name", dimension.Name);
            json.Number("design", dimension.Design, 4);
            json.Value("asBuilt", dimension.AsBuilt is { } built ? Math.Round(built, 4) : null);
        });
    }
}
