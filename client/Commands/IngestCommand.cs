using System.CommandLine;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Silo;

namespace InfraTwin.Cli.Commands;

internal static class IngestCommand
{
    public static Command Create(Terminal terminal)
    {
        var classifier = new Option<string>("--classifier")
        {
            Description = "Find barriers with what `infratwin train` made.",
            HelpName = "FILE",
        };
        var catalogue = new Option<string>("--catalogue")
        {
            Description = "A table of sections. Default: IPE, HEA, HEB and UPN.",
            HelpName = "FILE",
        };
        var sourceIds = new Option<bool>("--source-ids") { Description = "A LAS point's source id is that of its member." };
        var gauge = new Option<double?>("--gauge") { Description = "The nominal gauge. Default: it is recognised.", HelpName = "MM" };
        return new("ingest", "Turn a survey into a new revision of an asset.\nExample: infratwin ingest road scans --asset A52")
        {
            OfKind(
                terminal,
                new("road", "Model a carriageway: alignment, lanes, markings, pavement and roadside.\n"
                    + "Example: infratwin ingest road scans --asset A52 --out a52") { classifier },
                (parsed, survey) => survey with { Classifier = parsed.GetValue(classifier) }),
            OfKind(
                terminal,
                new("rail", "Model a railway: alignment, rails, track geometry, other tracks and overhead line.\n"
                    + "Example: infratwin ingest rail scans --asset L810 --out l810") { gauge },
                (parsed, survey) => survey with
                {
                    Gauge = parsed.GetValue(gauge) is < 10 and var metres ? metres : parsed.GetValue(gauge) / 1000,
                }),
            OfKind(
                terminal,
                new("truss", "Model a truss bridge from a raw scan or a table of members: sections, joints and a structural model.\n"
                    + "Example: infratwin ingest truss scans --asset B12 --out b12") { catalogue, sourceIds },
                (parsed, survey) => survey with { Catalogue = parsed.GetValue(catalogue), SourceIds = parsed.GetValue(sourceIds) }),
            OfKind(
                terminal,
                new("bridge", "Model a concrete bridge: deck, girders, piers and abutments as solids, with its spans and supports.\n"
                    + "Example: infratwin ingest bridge scans --asset B7 --out b7"),
                (_, survey) => survey),
        };
    }

    /// <summary>Gives a command, which has the options of its own kind, what every kind's has.</summary>
    private static Command OfKind(Terminal terminal, Command command, Func<ParseResult, SurveyOptions, SurveyOptions> withOwn)
    {
        var asset = new Option<string>("--asset")
        {
            Description = "The asset that gains a revision. Default: the name of the scan or its folder.",
            HelpName = "NAME",
        };
        var date = DateOption.Create("--date", "The day of the survey. Default: from the scans' GPS time, or else today.");
        var output = OutputFolder.Option();
        var classified = new Option<bool>("--classified") { Description = "Also write the scans as LAS 1.4 with a class for each point." };
        var replace = new Option<bool>("--replace") { Description = "Start the model afresh. Default: update the part that is surveyed." };
        Array.ForEach<Option>(
            [asset, date, output, classified, .. Names.Kind(command.Name).IsStructure() ? [] : new[] { replace }],
            command.Add);
        var files = new DeliveryOptionSet(
            command,
            "Scans (LAS, LAZ, E57, PLY, PCD, PTS, XYZ, CSV, OBJ) or folders of them; or blob: or folder: locations on the server.",
            hasTrajectory: !Names.Kind(command.Name).IsStructure());
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = Names.Checked(parsed.GetValue(asset) ?? NameOf(files.Given(parsed)));
            var ingestion = new Ingestion(
                terminal,
                () => store.OpenOrCreate(parsed),
                parsed.GetValue(output) ?? OutputFolder.DefaultFor(name))
            {
                Classifies = parsed.GetValue(classified),
            };
            await ingestion.Run(
                files,
                parsed,
                (name, command.Name, parsed.GetValue(date)),
                survey => withOwn(parsed, survey) with { Replace = parsed.GetValue(replace) },
                cancellation);
        });
        return command;
    }

    private static string NameOf(string[] given)
    {
        var first = DeliveryOptionSet.IsLocation(given[0]) ? '/' + given[0].Split(':', 2)[1] : given[0];
        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(first));
        var name =
            given.Length > 1 ? Path.GetFileName(Path.GetDirectoryName(path))
            : Directory.Exists(path) ? Path.GetFileName(path)
            : Path.GetFileNameWithoutExtension(path);

        // Two deliveries' folders of this kind would otherwise become one asset.
        var folder = given.Length > 1 ? Path.GetDirectoryName(path) : path;
        name = name?.ToLowerInvariant() is "las" or "laz" or "scan" or "scans" or "data" or "points" or "pointclouds"
            ? Path.GetFileName(Path.GetDirectoryName(folder))
            : name;
        return string.IsNullOrWhiteSpace(name) ? "survey" : name[..Math.Min(name.Length, AssetNames.Longest)];
    }
}
