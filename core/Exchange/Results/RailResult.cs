using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Results;

/// <summary>A railway's part of result.json.</summary>
internal sealed class RailResult(ResultWriter json, AssetModel model) : IResultPart
{
    private readonly Railway _railway = model.Railway;

    public IEnumerable<Action> Alignments() => _railway.Tracks.SelectMany(IEnumerable<Action> (track, i) => i > 0
        ? [() => Track(track)]
        : [() => Rail(track, "right", section => section.Right), () => Rail(track, "left", section => section.Left)]);

    public void DescribeMain()
    {
        if (_railway.Tracks is [var track, ..])
        {
            json.Text("track", track.Id);
            json.Objects("cantLayout", model.Axis.Cant ?? [], knot =>
            {
                json.Station(knot.X);
                json.Number("cant", knot.Y);
            });
            Measures(track, Polyline.Parameters(model.Axis.Alignment.Stations, model.Axis.PointAt).ConvertAll(track.At));
        }
    }

    public void Write()
    {
        if (_railway.Tracks.Count > 0)
        {
            json.Number("nominalGauge", _railway.Gauge);
            json.Object("trackGeometry", Geometry);
        }

        json.Objects("exceedances", TrackGeometry.Exceedances(model), Exceedance);
        json.Objects("masts", _railway.Masts, mast =>
        {
            json.Finding(mast);
            json.Place(mast.Place);
            json.Pole(mast.Pole);
        });
        json.Objects("wires", _railway.Wires, Wire);
        if (_railway.ClearanceProfile is not null)
        {
            json.Objects("intrusions", _railway.Intrusions, Intrusion);
        }
    }

    private void Measures(Track track, List<TrackSection> sections)
    {
        json.Stretches("inferred", track.Inferred);
        json.Numbers("gauge", sections.Select(section => section.Gauge), 4);
        json.Numbers("cant", sections.Select(section => section.Cant()), 4);
    }

    private void Rail(Track track, string side, Func<TrackSection, Vec3> face)
    {
        json.Text("role", "rail");
        json.Text("side", side);
        json.Finding(track, $"{track.Id}/{side}");
        json.Stretches("inferred", track.Inferred);
        json.Points(track.Along(face).Select(face));
    }

    private void Track(Track track)
    {
        var sections = track.Along(section => section.Centre());
        json.Text("role", track.IsCrossover ? "crossover" : "track");
        json.Finding(track, $"{track.Id}/alignment");
        Measures(track, sections);
        json.Stations("station", sections.Select(section => section.Station));
        json.Numbers("offset", sections.Select(section => section.Offset));
        json.Points(sections.Select(section => section.Centre()));
    }

    private void Geometry()
    {
        var samples = TrackGeometry.Of(model);
        json.Stations("station", samples.Select(sample => sample.Station));
        foreach (var parameter in Enum.GetValues<TrackParameter>())
        {
            json.Object(Wording.Word(parameter), () =>
            {
                json.Text("unit", TrackGeometry.Unit(parameter));
                json.Numbers("limits", [_railway.Limits.Of(parameter).Start, _railway.Limits.Of(parameter).End], 1);
                json.Numbers("value", samples.Select(sample => sample[parameter]?.Value));
                json.Numbers("uncertainty", samples.Select(sample => sample[parameter]?.Uncertainty));
            });
        }
    }

    private void Exceedance(Exceedance exceedance)
    {
        json.Word("parameter", exceedance.Parameter);
        json.Stations("stations", exceedance.Stations.Start, exceedance.Stations.End);
        json.Station(exceedance.Station);
        json.Number("value", exceedance.Peak.Value);
        json.Number("uncertainty", exceedance.Peak.Uncertainty);
        json.Number("limit", exceedance.Limit);
        json.Text("unit", TrackGeometry.Unit(exceedance.Parameter));
        json.Value("isCertain", exceedance.IsCertain);
    }

    private void Wire(Wire wire)
    {
        json.Word("type", wire.Type);
        json.Finding(wire);
        json.Stations("station", wire.Sections.Select(section => section.Station));
        json.Numbers("height", wire.Sections.Select(section => section.Height));
        json.Numbers("stagger", wire.Sections.Select(section => section.Stagger));
        json.Points(wire.Trace());
    }

    private void Intrusion(Intrusion intrusion)
    {
        json.Stations("stations", intrusion.Stations.Start, intrusion.Stations.End);
        json.Point("point", intrusion.Point);
        json.Number("offset", intrusion.InProfile.X);
        json.Number("height", intrusion.InProfile.Y);
        json.Number("depth", intrusion.Depth);
    }
}
