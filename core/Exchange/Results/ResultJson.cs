using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Changes;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Results;

/// <summary>What one kind of asset adds to result.json.</summary>
internal interface IResultPart
{
    /// <summary>Each writes the keys of one alignment beside the main one.</summary>
    IEnumerable<Action> Alignments();

    /// <summary>Adds keys to the main alignment.</summary>
    void DescribeMain()
    {
    }

    /// <summary>Adds keys to the root.</summary>
    void Write();
}

/// <summary>result.json: the model's content for scripts. Programs rely on its keys, so they are only ever added to.</summary>
internal sealed class ResultJson(ResultWriter json)
{
    /// <summary>
    /// Positions are in the coordinates of the examination's scan, if one is given that has any, and else in the model's.
    /// </summary>
    public static void Write(Stream stream, Revision revision, Examination? scan = null) =>
        ResultWriter.Write(stream, revision, json => new ResultJson(json).Root(revision, scan), scan?.Registration?.ToModel().Inverse());

    private void Root(Revision revision, Examination? scan)
    {
        var (model, own) = (revision.Model, Presentation.Of(revision.Model).Result(json, revision.Model));
        json.Text("asset", revision.Asset);
        json.Word("kind", model.Kind);
        json.Number("revision", revision.Number);
        json.Text("date", $"{revision.Date:O}");
        json.Text("crs", (scan?.Registration?.Crs ?? model.Crs).Label());
        json.Text("frame", scan?.Registration is null ? "model" : "scan");
        if (scan?.Registration is not null)
        {
            json.Text("frameOf", scan.Id);
        }

        json.Objects("alignments", own.Alignments().Prepend(() => Main(model.Axis, own)), write => write());
        own.Write();
        if (model.Damage.Examinations.Count > 0)
        {
            new DamageResult(json, new(revision)).Write();
        }

        if (model.Condition is { } condition)
        {
            ConditionResult.Write(json, revision, condition);
        }

        model.Resurveyed?.Write(json);
        if (model.Design is { } design)
        {
            json.Object("design", () => Design(design));
        }

        json.Objects("properties", model.Properties, property =>
        {
            json.Text("object", property.Object);
            json.Text("name", property.Name);
            json.Value("value", property.Value());
        });
        json.Objects("corrections", revision.Corrections, each => Correction(each, each.OverruledBy(revision.Corrections)));
        json.Objects("review", model.Review, item =>
        {
            json.Text("id", item.Id());
            json.Text("object", item.Object);
            json.Stations("stations", item.Stations.Start, item.Stations.End);
            json.Text("reason", item.Reason);
        });
        json.Texts("warnings", revision.Warnings);
    }

    private void Main(Axis axis, IResultPart own)
    {
        var alignment = axis.Alignment;
        json.Text("role", "main");
        json.Finding(axis);
        json.Number("length", alignment.Length);
        json.Objects("horizontal", alignment.Horizontal.Index(), item =>
        {
            json.Word("type", item.Item.Type);
            json.Station(alignment.StartOf(item.Index));
            json.Number("length", item.Item.Length);
            json.Number("startRadius", item.Item.StartRadius);
            json.Number("endRadius", item.Item.EndRadius);
        });
        json.Objects("vertical", alignment.Vertical, segment =>
        {
            json.Text("type", segment.IsParabola ? "parabola" : "grade");
            json.Station(segment.Station);
            json.Number("length", segment.Length);
            json.Number("startHeight", segment.Height);
            json.Number("startGradient", segment.StartGradient, 6);
            json.Number("endGradient", segment.EndGradient, 6);
        });
        json.Object("residuals", () =>
        {
            Residuals("plan", axis.Plan);
            Residuals("height", axis.Height);
        });
        own.DescribeMain();
        json.Stations("station", Polyline.Parameters(alignment.Stations, axis.PointAt));
        json.Points(axis.Trace());
    }

    private void Residuals(string name, Residuals residuals) => json.Object(name, () =>
    {
        json.Number("rms", residuals.Rms, 4);
        json.Number("max", residuals.Max, 4);
        json.Number("tolerance", residuals.Tolerance, 4);
    });

    private void Design(DesignFit design)
    {
        json.Text("name", design.Name);
        json.Stations("station", design.Deviations.Select(deviation => deviation.Station));
        json.Numbers("plan", design.Deviations.Select(deviation => deviation.Plan));
        json.Numbers("height", design.HasProfile ? design.Deviations.Select(deviation => deviation.Height) : []);
    }

    private void Correction(Correction correction, int? overruledBy)
    {
        json.Number("number", correction.Number);
        json.Word("type", correction.Type);
        json.Text("summary", correction.Summary);
        json.Text("author", correction.Author);
        json.Text("made", $"{correction.Made.UtcDateTime:s}Z");
        json.Text("note", correction.Note);
        json.Value("overruledBy", overruledBy);
    }
}
