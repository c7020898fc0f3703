using InfraTwin.Assessment.Changes;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assessment.Enrichment.Rules;
using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Step;
using InfraTwin.Extraction;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Models;

/// <summary>
/// Makes an asset's next revision and stores its files. Every revision is what its survey found with all corrections in force
/// applied anew, so withdrawing one leaves no trace of it, and with the damage that all examinations add up to.
/// </summary>
internal sealed class Reviser(string asset, StoredRevision? last, IBlobStore blobs, WorkPool pool, TimeProvider time)
{
    private int Number => (last?.Number ?? 0) + 1;

    private ExaminationLog Log => new(blobs, Number);

    /// <summary>Loads what the first revision of a process would otherwise wait for.</summary>
    public static object[] LoadTables() => [RecordsJson.Default.Revision, Scheme.BuiltIn, RuleSet.BuiltIn, StepSchema.Ifc4X3];

    public static void RefuseOtherKind(string asset, StoredRevision? last, AssetKind kind)
    {
        if (last is not null && last.Summary.Kind != kind)
        {
            throw new InputException(
                asset,
                $"this asset's kind is {Wording.Word(last.Summary.Kind)}, and the survey's is {Wording.Word(kind)}",
                "Give the survey another asset's name");
        }
    }

    public async Task<StoredRevision> After(Draft draft, CancellationToken cancellation)
    {
        var (revision, manifest) = await pool.Run(
            () =>
            {
                var (previous, model) = (Previous(), blobs.Read(draft.Model, RevisionFile.ReadModel));
                var found = new Revision(asset, Number, draft.Date, model, draft.Scans, draft.PointCount, [])
                {
                    Corrections = previous?.Corrections ?? [],
                    LastCorrection = previous?.LastCorrection ?? 0,
                };
                RefuseOtherKind(asset, last, model.Kind);
                var manifest = Carried(new(draft.Route, draft.Model, draft.Parts, draft.Tiles, draft.Warnings) { Origin = draft.Origin });
                return Updated(draft, found, previous, manifest)
                    ?? (Corrected(found with { Warnings = [.. draft.Warnings, .. Doubts(found, draft)] }, previous, manifest), manifest);
            },
            cancellation);
        return await Store(revision, draft.Survey, "", manifest, cancellation);
    }

    /// <summary>Null if the latest revision rests on the same import.</summary>
    public async Task<StoredRevision?> After(ModelImport import, CancellationToken cancellation)
    {
        if (await pool.Run(() => LastManifest().Source?.Key == import.Source.Key, cancellation))
        {
            return null;
        }

        var (revision, manifest) = await pool.Run(
            () =>
            {
                var previous = Previous();
                var input = new InputFile(import.Name, () => blobs.OpenRead(import.Source.Key));
                var file = new ModelFile(input);
                var (read, warnings) = new ModelReader(file).Read(import.Alignment, import.Crs, cancellation);
                var known = new Outputs(blobs, LastManifest()).Imported();
                var stored = blobs.Write(
                    BlobKeys.RevisionFile(import.Id, $"{Number}-{import.Job}", "model.json"),
                    stream => RevisionFile.Write(stream, Identities.Imported(read, known, previous?.Model.LastId ?? 0)));
                var manifest = Carried(new(null, stored, [], [], [.. warnings]) { Source = import.Source });

                // From the stored form, as every later revision is.
                var found = new Revision(asset, Number, time.Today(), blobs.Read(stored, RevisionFile.ReadModel), [], 0, warnings)
                {
                    Corrections = previous?.Corrections ?? [],
                    LastCorrection = previous?.LastCorrection ?? 0,
                    Change = $"Imported {import.Name}.",
                };
                RefuseOtherKind(asset, last, found.Model.Kind);
                var corrected = Corrected(found, previous, manifest);
                return file.Dossier?.On(corrected.Model.Bridge.Elements, file.Space.ToMap) is { } dossier
                    ? Log.Restored(dossier, input, corrected, manifest, import)
                    : (corrected, manifest);
            },
            cancellation);
        return await Store(revision, import.Id, $"-{import.Job}", manifest, cancellation);
    }

    /// <summary>Null if the amendment changes nothing.</summary>
    public async Task<StoredRevision?> After(Amendment amendment, CancellationToken cancellation)
    {
        var (revision, manifest) = await pool.Run(
            () =>
            {
                var manifest = LastManifest().Keeping(amendment.Kept ?? []);
                return (Amended(amendment, manifest), manifest);
            },
            cancellation);
        return revision is null ? null : await Store(revision, last?.Survey ?? amendment.Id, $"-{amendment.Id}", manifest, cancellation);
    }

    public async Task<StoredRevision> After(Examined examined, CancellationToken cancellation)
    {
        var (revision, manifest) = await pool.Run(
            () =>
            {
                var previous = Previous() ?? throw new InputException(asset, "there is no such asset", "Ingest or import it first");
                var examinations = blobs.Read(examined.Examinations, RevisionFile.ReadExaminations);
                var manifest = Log.Add(examinations, previous.Model, LastManifest().Keeping(examined.Kept), examined.Id);
                var dates = examinations.Select(examination => examination.Date).Distinct().Order().ToList();

                // The asset is as old as its last scan. A model that nobody has scanned is as old as its import.
                var isLatest = examined.Scans.Length > 0
                    && !previous.Model.Damage.Examinations.Any(other => other.Method == Method.Scan && other.Date > dates[^1])
                    && (previous.Scans is [] || previous.Model.Bridge.Imported is not null || dates[^1] >= previous.Date);
                var revision = previous with
                {
                    Number = Number,
                    Date = isLatest && dates[^1] > previous.Date ? dates[^1] : previous.Date,
                    Model = Tracker.Apply(previous.Model, Log.Read(manifest), previous.Corrections),
                    Scans = isLatest ? examined.Scans : previous.Scans,
                    Points = isLatest ? examined.PointCount : previous.Points,
                    Warnings = examined.Warnings,
                    Change = dates is [var one] ? $"Inspection of {one:O}." : $"Inspections of {dates[0]:O} to {dates[^1]:O}.",
                };
                return (revision, manifest);
            },
            cancellation);
        return await Store(revision, examined.Id, "", manifest, cancellation);
    }

    /// <summary>A corridor with the survey merged into it; null if there is none to merge it into, or they do not meet.</summary>
    private (Revision, Manifest)? Updated(Draft draft, Revision found, Revision? previous, Manifest manifest)
    {
        if (previous is null
            || draft is not { Route: { } route, Replaces: false }
            || LastManifest().Layers(previous.Date) is not [_, ..] given)
        {
            return null;
        }

        var survey = new SurveyLayer(draft.Date, route, draft.Model, draft.Parts, draft.Tiles);
        var (surveys, earlier) = (new CorridorSurveys(blobs), CorridorSurveys.Redated(given, survey));
        var before = earlier.SequenceEqual(given) ? blobs.Read(LastManifest().Model!, RevisionFile.ReadModel) : surveys.Of(earlier, []);
        if (surveys.Add(before, earlier, survey) is not var (model, stations, drift))
        {
            return null;
        }

        var stored = blobs.Write(BlobKeys.RevisionFile(draft.Survey, $"{Number}", "model.json"), stream =>
            RevisionFile.Write(stream, model));
        var latest = earlier[^1].Date;
        string[] warnings = draft.Date < latest
            ? [.. draft.Warnings, $"This survey is older than that of {latest:O}, so it counts only where no later one has been."]
            : draft.Warnings;
        manifest = manifest with { Model = stored, Surveys = CorridorSurveys.InOrder(earlier, survey) };
        var merged = found with { Model = blobs.Read(stored, RevisionFile.ReadModel), Warnings = warnings };
        var revision = Corrected(merged, previous, manifest);
        var changes = new Resurveyed(previous.Number, draft.Date, stations, drift, Differences.Between(previous.Model, revision.Model))
        {
            Latest = manifest.Surveys[^1].Date,
        };
        return (revision with { Model = revision.Model with { Resurveyed = changes } }, manifest);
    }

    private Manifest LastManifest() => last is null ? new(null, null, [], []) : blobs.Read(last.Manifest, Manifest.Read);

    /// <summary>With what outlasts a survey or an import.</summary>
    private Manifest Carried(Manifest manifest)
    {
        var old = LastManifest();
        return manifest with { Log = old.Log, Kept = old.Kept };
    }

    private Revision? Previous() => last is null ? null : blobs.Read(last.Records, RevisionFile.ReadRevision);

    private Revision? Amended(Amendment amendment, Manifest manifest)
    {
        var previous = Previous();
        var (before, number) = (previous?.Corrections ?? [], previous?.LastCorrection ?? 0);
        var added = RevisionFile.CorrectionsFromText(amendment.Corrections)
            .Where(correction => !Correction.IsInForce(before, correction.Request))
            .Select(correction => correction with { Number = ++number, Made = time.GetUtcNow() })
            .ToList();
        List<Correction> corrections = [.. before.Where(correction => correction.Number != amendment.Withdrawn), .. added];
        if (added.Count == 0 && corrections.Count == before.Count)
        {
            return null;
        }

        var model = manifest.Model is { } surveyed
            ? blobs.Read(surveyed, RevisionFile.ReadModel)
            : corrections.FindLast(correction => correction.Design is not null)?.Design!.ToModel(previous?.Model.Kind ?? amendment.Kind)
                ?? throw new InputException(
                    asset,
                    "it has not been surveyed, so this design is all there is of it",
                    "Import another instead");
        var date = previous?.Date ?? time.Today();
        var found = new Revision(asset, Number, date, model, previous?.Scans ?? [], previous?.Points ?? 0, manifest.Warnings ?? [])
        {
            Corrections = corrections,
            LastCorrection = number,
            Change = added switch
            {
                [] => $"Withdrew correction {amendment.Withdrawn}.",
                [var one] => $"Correction {one.Number}: {one.Summary}.",
                _ => $"Corrections {added[0].Number} to {number}.",
            },
        };
        var corrected = Corrected(found, previous, manifest);
        return corrected with { Model = corrected.Model with { Resurveyed = previous?.Model.Resurveyed } };
    }

    private Revision Corrected(Revision found, Revision? previous, Manifest manifest)
    {
        var (model, corrections, warnings) = (found.Model, found.Corrections, found.Warnings.ToList());
        if (manifest.Route is not null && corrections.Any(correction => correction.NeedsTiles()))
        {
            try
            {
                model = new CorridorSurveys(blobs).Of(manifest.Layers(found.Date), corrections);
            }
            catch (NothingFoundException nothing)
            {
                throw new InputException(asset, $"with its corrected edges, {nothing.Message}", "Withdraw or change those corrections");
            }
        }

        warnings.AddRange(Enricher.RulesOf(corrections).Warnings);

        // What a withdrawn correction had deleted comes back under its old id.
        model = Identities.Assign(model, previous?.Model, [.. previous?.Corrections ?? [], .. corrections]);
        model = Enricher.Apply(Corrector.Apply(model, corrections, warnings), corrections);
        return found with { Model = Tracker.Apply(model, Log.Read(manifest), corrections), Warnings = warnings };
    }

    private IEnumerable<string> Doubts(Revision found, Draft draft)
    {
        if (last is not null && !Summaries.Overlap(last.Summary.Bounds, Summaries.Of(found.Model).Bounds))
        {
            yield return $"This survey lies nowhere near revision {last.Number}. If it is of another asset, give it its own name.";
        }
        else if (last is not null && draft is { Route: not null, Replaces: false } && LastManifest().Route is not null)
        {
            yield return $"This survey does not run along revision {last.Number} for 20 m in one coordinate system, so it replaces it.";
        }

        if (found.Date < last?.Date && LastManifest() is { Model: not null, Source: null })
        {
            yield return $"This survey is older than revision {last.Number} of {last.Date:O}, but lists and queries "
                + "now show it as the latest.";
        }
    }

    /// <summary>The tag keeps an amendment's files apart from those of another that tried for the same number.</summary>
    private async Task<StoredRevision> Store(
        Revision revision,
        string survey,
        string tag,
        Manifest manifest,
        CancellationToken cancellation)
    {
        var (summary, outputs) = await pool.Run(() => (Summaries.Of(revision), new Outputs(blobs, manifest).Of(revision)), cancellation);
        (string Name, Action<Stream> Write)[] files =
        [
            .. outputs,
            (RevisionFile.Name, stream => RevisionFile.Write(stream, revision)),
            ("manifest.json", manifest.Write),
        ];
        var stored = await Task.WhenAll(files.Select(file =>
            pool.Run(() => blobs.Write(BlobKeys.RevisionFile(survey, $"{Number}{tag}", file.Name), file.Write), cancellation)));
        return new(Number, survey, revision.Date, time.GetUtcNow(), summary, stored[^2], stored[..^2], stored[^1], [.. revision.Warnings])
        {
            Change = revision.Change,
        };
    }
}
