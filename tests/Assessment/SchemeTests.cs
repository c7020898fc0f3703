using System.Globalization;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Assessment;

public sealed class SchemeTests
{
    private static readonly Scheme Scheme = Scheme.BuiltIn;

    [Theory]
    [InlineData("infobridge_2024_city_bridges.csv", 773)]
    [InlineData("infobridge_2025_steel_girders.csv", 265)]
    public void The_health_index_is_that_of_the_federal_exports(string file, int count)
    {
        var rows = File.ReadLines(ReferenceData.At($"inventory/{file}")).Skip(1).Where(line => line is not "")
            .Select(line => Array.ConvertAll(line.Split(',')[^10..], cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToList();
        Assert.Equal(count, rows.Count);
        Assert.All(rows, row =>
            Assert.Equal(
                row[9],
                HealthIndex.Of(new ElementCondition("", "", row[0], [row[1], row[3], row[5], row[7]]), Scheme)!.Value,
                0.01));
    }

    /// <summary>The bridge over the Gročica, of Isailović 2020, appendix 2.</summary>
    [Fact]
    public void The_weighted_sum_is_that_of_the_papers_rows()
    {
        int[] ratings = [1, 0, 5, 0, 0, 10, 1, 0, 5, 0, 3, 8, 1, 2, 4, 2, 1, 1, 2, 1, 5, 5, 2, 1, 3, 1, 1];
        var rated = Scheme.WeightedSum.Items.Zip(ratings).ToDictionary();
        var numbers = WeightedSums.Of(Scheme.WeightedSum, item => new(rated[item], "")).Numbers;
        Assert.Equal([248.6, 95.1, 78.95, 10, 432.65], numbers.Select(number => number.Value));
        Assert.Equal(
            ("rehabilitation planning", 4, "investment maintenance"),
            (numbers[0].Maintenance, numbers[4].Class, numbers[4].Maintenance));
    }

    [Fact]
    public void An_owners_ratings_stand_over_the_elements_and_unknown_is_not_good()
    {
        ElementCondition[] elements = [new("107", "LF", 100, [80, 0, 20, 0]), new("301", "LF", 10, [0, 0, 0, 10])];
        Rating[] ratings =
        [
            new("deck", "nbi", new(2020, 1, 1), 4),
            new("deck", "nbi", new(2022, 1, 1), 6),
            new("pier", "nbi", new(2022, 1, 1), 8),
        ];
        var summary = OwnersRatings.Summary(ratings, elements, null, Scheme);
        Assert.Equal((Grade.Acceptable, "deck rated 6", new DateOnly(2022, 1, 1)), (summary.Grade, summary.Basis, summary.Inspected));
        Assert.Equal(86.6 * 2 / 3, summary.HealthIndex!.Value, 1e-9);
        Assert.Equal(Grade.Defective, OwnersRatings.Summary([], elements, null, Scheme).Grade);
        Assert.Null(OwnersRatings.Summary([], [], null, Scheme).Grade);
    }

    [Fact]
    public void Known_damage_counts_however_little_was_inspected()
    {
        ElementCondition[] elements = [new("310", "each", 6, [0, 0, 1, 0]), new("205", "each", 6, [1, 0, 0, 0])];
        Assert.Equal([55.33, null], elements.Select(each => HealthIndex.Rounded(HealthIndex.Of(each, Scheme))));
        var summary = OwnersRatings.Summary([], elements, null, Scheme);
        Assert.Equal(55.33, HealthIndex.Rounded(summary.HealthIndex));
        Assert.True(summary.Grade >= Grade.Defective);
    }

    [Fact]
    public void A_bad_test_is_told_with_its_row_and_its_words() => Assert.Matches(
        "in row 1 of defects, .*it says \"wide crack\"",
        Assert.Throws<InputException>(() =>
            Scheme.Own("own", """{ "defects": [{ "if": "wide crack", "state": 2, "grade": 2 }] }""")).Message);

    [Fact]
    public void Intervals_follow_kind_and_grade()
    {
        Visit[] visits = [new(new(2020, 3, 1), "Principal"), new(new(2024, 3, 1))];
        static string Due(Grade? grade, Visit[] visits, int? own = null, AssetKind kind = AssetKind.Bridge) => string.Join(
            ", ", Intervals.Of(kind, grade, visits, new(2025, 1, 1), Scheme, own).Select(due => $"{due.Inspection} {due.Date:yyyy-MM}"));
        Assert.Equal("routine 2026-03, principal 2026-03", Due(Grade.Good, visits));
        Assert.Equal("principal 2024-03, routine 2025-03", Due(Grade.Poor, visits));
        Assert.Equal("routine 2028-03", Due(Grade.Good, visits[1..], 48));
        Assert.Equal("routine 2025-01", Due(null, []));
        Assert.Equal("survey 2025-03", Due(null, visits, kind: AssetKind.Rail));
    }

    [Fact]
    public void An_owners_file_replaces_only_its_sections()
    {
        var own = Scheme.Own(
            "own",
            """{ "Defects": [{ "types": ["Crack"], "if": "width >= 0.2mm and rustStaining", "state": 3, "grade": "poor" },] }""");
        Assert.Equal(["width >= 0.2 mm", "rustStaining"], own.Defects.Single().Clauses().Select(clause => $"{clause}"));
        Assert.Same(Scheme.Intervals, own.Intervals);
    }

    [Theory]
    [InlineData("\"zones\"", "\"zone\"", "misspelt, missing or of the wrong kind at zone")]
    [InlineData("[\"crack\"]", "[\"crak\"]", "at defects[3].types[0]")]
    [InlineData("width > 1 mm", "width > 1", "row 6 of defects, width needs a limit in one of m, dm")]
    [InlineData("width > 1 mm", "breadth > 1 mm", "breadth is none of")]
    [InlineData("\"state\": 4", "\"state\": 5", "a state is 1 to 4")]
    [InlineData("\"defects\": [", "\"defects\": [null,", "row 1 of defects, it is null")]
    [InlineData("[1, 0.67, 0.33, 0]", "[1, 0]", "four numbers")]
    [InlineData("\"item\": \"Piers\"", "\"item\": \"Drainage\"", "its 'item' is none")]
    [InlineData("[83, 29, 39, 29]", "[83]", "a limit for each of R1, R2, R3, R4")]
    [InlineData("[12, 12, 12, 6, 3]", "[12]", "five numbers")]
    public void A_fault_is_told_with_its_place(string right, string wrong, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => Scheme.Own("own", SchemeFile.BuiltInText.Replace(right, wrong))).Message);

    [Fact]
    public void A_file_with_any_one_value_made_null_is_read_or_refused_as_input()
    {
        var text = SchemeFile.BuiltInText;
        var values = System.Text.RegularExpressions.Regex.Matches(text, @"""[^""\n]*""(?!:)|\{[^{}]*\}|\[[^\[\]]*\]");
        Assert.All(values, value =>
            Assert.True(
                Record.Exception(() => Scheme.Own("own", text.Remove(value.Index, value.Length).Insert(value.Index, "null")))
                    is null
                        or InputException));
    }
}
