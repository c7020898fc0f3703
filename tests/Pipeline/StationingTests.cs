using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Scans.Crs;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Pipeline;

public class StationingTests
{
    [Fact]
    public void A_start_station_holds_for_a_survey_that_begins_several_bends_further_on()
    {
        var whole = AlignmentDesign.Random(new(3), 1500, 200);
        var correction = new Correction(CorrectionType.Station, "")
        {
            Author = "",
            Request = "",
            Station = 12_400,
            Points = [.. Enumerable.Range(0, 150).Select(i => whole.PointAt(i * Correction.StationSpacing))],
        };
        var later = new Design("", whole.Part(new(873, 1200)), Chainage.From(0), true, CoordinateSystem.Unknown).ToModel(AssetKind.Road);
        Assert.Equal(12_400 + 873, Corrector.Apply(later, [correction], []).Chainage.At(0), 0.01);
    }
}
