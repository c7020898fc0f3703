using System.CommandLine;
using System.Globalization;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;

namespace InfraTwin.Cli;

/// <summary>The options that filter and order the network. Each is declared with the part of the query that it sets.</summary>
internal sealed class QueryOptions
{
    private readonly Command _command;
    private readonly List<Func<NetworkQuery, ParseResult, NetworkQuery>> _setters = [];

    public QueryOptions(Command command)
    {
        _command = command;
        Add<string>("--search", "TEXT", "Part of a name or title.", (q, text) => q with { Search = text });
        Add<string>("--kind", "road|rail|truss|bridge", "Only these.", (q, kind) => q with { Kind = kind });
        Add<int>("--min-grade", "1-5", "This grade or worse; 1 is good, 5 alarming.", (q, grade) => q with { MinGrade = grade });
        Add<int>("--max-grade", "1-5", "This grade or better.", (q, grade) => q with { MaxGrade = grade });
        Add<double>("--max-health", "0-100", "A health index of at most this.", (q, index) => q with { MaxHealth = index });
        Add<string>("--defect", "TYPE|any", "With such a defect.", (q, type) => q with { Defect = type });
        Add<string>("--defect-status", "new|grown|unchanged|notseen|repaired", "Of that defect.", (q, s) => q with { DefectStatus = s });
        Add(Size("--min-area", Quantity.Area, "0.5m2"), (q, size) => q with { MinArea = size });
        Add(Size("--min-depth", Quantity.Length, "25mm"), (q, size) => q with { MinDepth = size });
        Add(Size("--min-width", Quantity.Length, "0.3mm"), (q, size) => q with { MinWidth = size });
        Add(Size("--min-length", Quantity.Length, "2m"), (q, size) => q with { MinLength = size });
        Add<bool>("--changed", null, "Its last survey found changes.", (q, yes) => q with { Changed = yes });
        Add<bool>("--exceeding", null, "Its track is beyond a limit.", (q, yes) => q with { Exceeding = yes });
        Add<bool>("--review", null, "Something awaits review.", (q, yes) => q with { Review = yes });
        Add(DateOption.Create("--due-by", "An inspection is due on this day or before."), (q, day) => q with { DueBy = day });
        Add<bool>("--overdue", null, "An inspection is overdue.", (q, yes) => q with { Overdue = yes });
        Add(DateOption.Create("--as-at", "The day for what is overdue. Default: today."), (q, day) => q with { AsAt = day });
        Add(DateOption.Create("--since", "Last surveyed or inspected on this day or after."), (q, day) => q with { Since = day });
        Add(DateOption.Create("--until", "Last surveyed or inspected on this day or before."), (q, day) => q with { Until = day });
        Add(Numbers("--box", "WEST,SOUTH,EAST,NORTH", "In degrees, or in --crs."), (q, box) => q with { Box = box });
        Add(Numbers("--near", "X,Y", "Longitude and latitude, or a place in --crs."), (q, place) => q with { Near = place });
        Add<double>("--radius", "METRES", "Around --near.", (q, metres) => q with { Radius = metres });
        var crs = CrsOption.Create();
        crs.Description = "The coordinate system of --box or --near, such as EPSG:25832.";
        Add(crs, (q, system) => q with { Crs = system });
        Add<bool>("--priority", null, "The priority list, with each asset's reasons.", (q, yes) => q with { Priority = yes });
        Add<string>(
            "--sort",
            "priority|condition|health|due|date|defects|changes|exceedances|review|traffic|length|kind|name",
            "The most pressing first; kind and name go by the alphabet.",
            (q, field) => q with { Sort = field });
        Add<bool>("--reverse", null, "The other way round.", (q, yes) => q with { Reverse = yes });
    }

    public NetworkQuery Given(ParseResult parsed) => _setters.Aggregate(new NetworkQuery(), (query, set) => set(query, parsed));

    private static Option<T> Parsed<T>(string name, string form, string description, string wanted, Func<string, T?> parse) => new(name)
    {
        Description = description,
        HelpName = form,
        CustomParser = result =>
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError($"{name} takes {wanted}, not '{result.Tokens[0].Value}'.");
            }

            return value;
        },
    };

    private static Option<Coordinates> Numbers(string name, string form, string description) =>
        Parsed(name, form, description, $"numbers as {form}", text => Coordinates.TryParse(text, out var numbers) ? numbers : null);

    /// <summary>With its unit, since a crack is thought of in millimetres and a spall in metres.</summary>
    private static Option<double?> Size(string name, Quantity quantity, string example) =>
        Parsed<double?>(name, "SIZE", $"Of that defect, such as {example}.", $"a size with its unit, such as {example}", text =>
            text.TakeWhile(letter => !char.IsLetter(letter)).Count() is var digits
            && double.TryParse(text[..digits], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && MeasureUnits.Factor(quantity, text[digits..]) is { } factor
                ? Math.Round(number * factor, 12)
                : null);

    private void Add<T>(string name, string? form, string description, Func<NetworkQuery, T, NetworkQuery> set) =>
        Add(new Option<T>(name) { Description = description, HelpName = form }, set);

    private void Add<T>(Option<T> option, Func<NetworkQuery, T, NetworkQuery> set)
    {
        _command.Add(option);
        _setters.Add((query, parsed) => parsed.GetResult(option) is { Implicit: false } ? set(query, parsed.GetValue(option)!) : query);
    }
}
