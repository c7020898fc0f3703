using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Resurvey;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Grains.Models;

/// <summary>What one survey of a corridor has stored. Its model is what it found alone.</summary>
internal sealed record SurveyLayer(DateOnly Date, Blob Route, Blob Model, TiledPart[] Parts, ExaminedTile[] Tiles)
{
    /// <summary>Whether it was the first to arrive.</summary>
    public bool IsBase { get; init; }

    public bool HasPointsOf(SurveyLayer other) =>
        Route.Hash == other.Route.Hash
        && Parts.Select(part => part.Points.Hash).ToHashSet().SetEquals(other.Parts.Select(part => part.Points.Hash));

    public IEnumerable<Blob> Blobs() => new Manifest(Route, Model, Parts, Tiles).Blobs();
}

/// <summary>Makes one model of a corridor's surveys, each laid over those of earlier dates. It reads blobs, and so blocks.</summary>
internal sealed class CorridorSurveys(IBlobStore blobs)
{
    /// <summary>Null if the survey is not of the corridor.</summary>
    /// <param name="model">That the earlier surveys have given.</param>
    /// <param name="earlier">Oldest first.</param>
    /// <param name="survey">Of any date.</param>
    public Merged? Add(AssetModel model, IReadOnlyList<SurveyLayer> earlier, SurveyLayer survey)
    {
        var merged = Merger.Merge(model, Found(survey, []), Witness(survey), [.. earlier.Select(Witness)]);
        return merged is null || survey.Date >= earlier[^1].Date ? merged : merged with { Model = Of(InOrder(earlier, survey), []) };
    }

    /// <summary>Oldest first. Where the same scans come again with an earlier date, their first one was wrong.</summary>
    public static SurveyLayer[] Redated(IEnumerable<SurveyLayer> earlier, SurveyLayer survey) =>
    [
        .. earlier.Select(layer => layer.Date > survey.Date && layer.HasPointsOf(survey) ? layer with { Date = survey.Date } : layer)
            .OrderBy(layer => layer.Date),
    ];

    public static SurveyLayer[] InOrder(IEnumerable<SurveyLayer> earlier, SurveyLayer survey) =>
        [.. earlier.Append(survey).OrderBy(layer => layer.Date)];

    /// <summary>
    /// With the corrections that need the tiles. The first survey that the asset was given has set its axis, whatever its date, so the
    /// others are laid on that one, and it is laid again in its turn.
    /// </summary>
    /// <exception cref="NothingFoundException">The corrections leave nothing of a survey.</exception>
    public AssetModel Of(IReadOnlyList<SurveyLayer> surveys, IReadOnlyList<Correction> corrections)
    {
        var (first, witnesses) = (surveys.FirstOrDefault(layer => layer.IsBase, surveys[0]), surveys.Select(Witness).ToList());
        var model = Found(first, corrections);
        foreach (var (i, survey) in surveys.Index().Skip(first == surveys[0] ? 1 : 0))
        {
            model = Merger.Merge(model, Found(survey, corrections), witnesses[i], witnesses[..i])?.Model ?? model;
        }

        return model;
    }

    private AssetModel Found(SurveyLayer survey, IReadOnlyList<Correction> corrections)
    {
        var model = blobs.Read(survey.Model, RevisionFile.ReadModel);
        if (!corrections.Any(correction => correction.NeedsTiles()))
        {
            return model;
        }

        var route = blobs.Read(survey.Route, RouteFile.Read);
        var findings = survey.Tiles.Select(tile => tile.Findings).SelectAhead(blobs.ReadAll);
        return ICorridorMethod.For(model.Kind, gauge: model.Railway.Gauge).Assemble(route, model.Crs, findings, corrections);
    }

    private Witness Witness(SurveyLayer survey)
    {
        var runs = survey.Parts.SelectMany(part => part.Runs).ToLookup(run => run.Tile);
        IEnumerable<ArraySegment<TilePoint>> Read(int tile)
        {
            using var points = blobs.Points(runs[tile]);
            foreach (var block in points)
            {
                yield return block;
            }
        }

        return new(blobs.Read(survey.Route, RouteFile.Read), tile => runs.Contains(tile) ? Read(tile) : null);
    }
}
