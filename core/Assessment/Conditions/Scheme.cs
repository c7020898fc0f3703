using System.Globalization;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Conditions;

/// <summary>The tables by which condition is rated. scheme.jsonc has the built-in ones, and says what each means.</summary>
internal sealed record Scheme(
    string Name,
    IReadOnlyList<Criterion> Defects,
    ZoneTable Zones,
    StateTable States,
    IReadOnlyList<ElementKind> Elements,
    IReadOnlyList<Importance> Importance,
    IReadOnlyList<Scale> Scales,
    SumTable WeightedSum,
    IReadOnlyList<IntervalRule> Intervals)
{
    public static Scheme BuiltIn { get; } = SchemeFile.Read("built-in", SchemeFile.BuiltInText, null);

    /// <summary>The one in force.</summary>
    public static Scheme Of(IReadOnlyList<Correction> corrections) =>
        corrections.LastOrDefault(correction => correction.Scheme is not null)?.Scheme is { } own ? Own(own.File, own.Text) : BuiltIn;

    /// <summary>The built-in one with the sections of an owner's file.</summary>
    /// <exception cref="Scans.InputException">The file has a fault.</exception>
    public static Scheme Own(string file, string text) => SchemeFile.Read(file, text, BuiltIn);

    public Importance ImportanceOf(string element) => Importance.FirstOrDefault(row => row.Covers(element)) ?? new(1, Grade.Alarming);

    public Scale? Scale(string name) => Scales.FirstOrDefault(scale => scale.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}

internal sealed record Criterion(int State, Grade Grade, IReadOnlyList<DefectType>? Types = null, string? If = null)
{
    private IReadOnlyList<Clause>? _clauses;

    /// <summary>All must hold.</summary>
    /// <exception cref="FormatException">One cannot be read.</exception>
    public IReadOnlyList<Clause> Clauses() => _clauses ??= [.. If?.Split(" and ").Select(Clause.Parse) ?? []];

    public bool Covers(DefectType type) => Types?.Contains(type) != false;
}

internal sealed record ZoneTable(IReadOnlyList<DefectType> Types, double Shear, double Bending, double Bearing, int States, int Grades);

internal sealed record StateTable(IReadOnlyList<double> Weights, double LeastInspected, IReadOnlyList<ExtentRule> Extents);

internal sealed record ExtentRule(int State, double Share, Grade Grade);

internal sealed record ElementKind(IReadOnlyList<string> Of, string Number, string Name, string Unit, string? Item = null);

/// <summary>Its elements are numbers, words, or ranges such as "300-309". Without any it covers all.</summary>
internal sealed record Importance(double Weight, Grade Worst, IReadOnlyList<string>? Elements = null)
{
    public bool Covers(string element) => Elements?.Any(each => each == element
        || each.Split('-') is [var from, var to] && Number(from) <= Number(element) && Number(element) <= Number(to)) != false;

    private static int? Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}

/// <summary>Its values run from best to worst.</summary>
internal sealed record Scale(string Name, int[] Values, Grade[] Grades)
{
    /// <summary>From 0 for the best; -1 if it is not on the scale.</summary>
    public int Rank(int value) => Array.IndexOf(Values, value);

    public Grade? GradeOf(int value) => Rank(value) is >= 0 and var rank ? Grades[rank] : null;
}

internal sealed record SumTable(IReadOnlyList<SumItem> Items, IReadOnlyList<MaintenanceClass> Classes)
{
    /// <summary>The names of the characteristic numbers, in the order of a class's limits.</summary>
    public List<string> Numbers() => [.. Items.Select(item => item.Number).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The top of an item's scale or, if it has none, of the longest. Null if no item has one.</summary>
    public int? WorstRating(SumItem item) => item.Ratings?.Max() ?? Items.Max(other => other.Ratings?.Max());
}

internal sealed record SumItem(string Name, string Number, double Importance, IReadOnlyList<int>? Ratings = null);

internal sealed record MaintenanceClass(string Name, IReadOnlyList<double>? Limits = null);

internal sealed record IntervalRule(
    string Inspection, IReadOnlyList<AssetKind> Assets, IReadOnlyList<int> Months, IReadOnlyList<string>? MetBy = null);
