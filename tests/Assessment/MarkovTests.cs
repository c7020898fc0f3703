using System.Globalization;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Forecasts;
using InfraTwin.Assets.Conditions;

namespace InfraTwin.Tests.Assessment;

public sealed class MarkovTests(ITestOutputHelper output)
{
    private static readonly Scale Grades = Scheme.BuiltIn.Scale(Rating.Grades)!, Nbi = Scheme.BuiltIn.Scale(Rating.Nbi)!;

    [Fact]
    public void Yearly_ratings_give_their_frequencies_with_or_without_repairs()
    {
        Transition[] seen = [new(2, 2, 1, 70), new(2, 3, 1, 10), new(2, 1, 1, 20)];
        Assert.Equal([0.2, 0.7, 0.1, 0, 0], MarkovChain.Fit(Grades, seen, withRepairs: true)!.Matrix[1], Near(1e-9));
        var chain = MarkovChain.Fit(Grades, seen, withRepairs: false)!;
        Assert.Equal([0, 0.875, 0.125, 0, 0], chain.Matrix[1], Near(1e-9));
        Assert.Equal([0, 0.875 * 0.875, 2 * 0.875 * 0.125, 0.125 * 0.125, 0], chain.From(2).ElementAt(2), Near(1e-9));
        Assert.Null(MarkovChain.Fit(Grades, seen[2..], withRepairs: false));
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, "No history fell from 2")]
    [InlineData(3, "The histories are too few")]
    public void A_forecast_says_when_its_histories_are_thin(int grade, string? doubt)
    {
        Experience[] histories = [new("deck", Rating.Nbi, [new(8, 7, 1, 90), new(7, 6, 1, 10), new(6, 6, 1, 50)])];
        var outlook = Outlook.Of(new(Rating.Whole, Rating.Grades, default, grade), histories, Scheme.BuiltIn, withRepairs: false)!;
        Assert.Equal(doubt, outlook.Doubt?[..doubt!.Length]);
        Assert.Equal(grade == 3, outlook.IsBaseless);
    }

    [Fact]
    public void A_chain_is_recovered_from_ratings_that_are_years_apart()
    {
        var (random, falls) = (new Random(1), new[] { 0.2, 0.1, 0.15, 0.05, 0 });
        IEnumerable<Rating> History()
        {
            for (var (year, grade) = (1980, 1); year < 2020; year++, grade += random.NextDouble() < falls[grade - 1] ? 1 : 0)
            {
                if (year % 2 == 0 && random.NextDouble() < 0.4)
                {
                    yield return new("", Rating.Grades, new(year, random.Next(3, 8), 1), grade);
                }
            }
        }

        var seen = Experience.Of(Enumerable.Range(0, 3000).Select(_ => History())).Single().Transitions;
        Assert.DoesNotContain(seen, each => each.Years == 1);
        Assert.Equal(falls, MarkovChain.Fit(Grades, seen, withRepairs: false)!.Matrix.Select((row, i) => 1 - row[i]), Near(0.015));
    }

    /// <summary>Each fifth of the bridges is forecast from the other four, from every year that has a rating ten years on.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void On_Oregons_decks_ten_years_are_forecast_better_than_by_no_change(bool withRepairs)
    {
        var bridges = (
            from line in File.ReadLines(ReferenceData.At("inventory/multco_deck_transition.csv")).Skip(1)
            let cells = line.Replace("\"", "").Split(',')
            from end in Enumerable.Range(1, 2)
            where cells[end + 2] is [>= '0' and <= '9']
            group new Rating("deck", Rating.Nbi, new(int.Parse(cells[end], CultureInfo.InvariantCulture), 1, 1), cells[end + 2][0] - '0')
                by cells[0] into history
            orderby history.Key
            select history.DistinctBy(rating => rating.Date).ToList()).Index().ToLookup(bridge => bridge.Index % 5, bridge => bridge.Item);
        var scores = (
            from fold in bridges
            let others = bridges.Where(other => other.Key != fold.Key).SelectMany(other => other)
            let chain = MarkovChain.Fit(Nbi, Experience.Of(others).Single().Transitions, withRepairs)!
            let ahead = Nbi.Values.ToDictionary(value => value, value => chain.From(value).ElementAt(10))
            from history in fold
            from start in history
            from end in history.Where(rating => rating.Date == start.Date.AddYears(10))
            select (
                Forecast: ahead[start.Value].Zip(Nbi.Values, (chance, value) => Math.Pow(chance - (value == end.Value ? 1 : 0), 2)).Sum(),
                NoChange: start.Value == end.Value ? 0 : 2.0)).ToList();
        var (forecast, noChange) = (scores.Average(score => score.Forecast), scores.Average(score => score.NoChange));
        output.WriteLine(
            $"{scores.Count} forecasts of {bridges.Sum(fold => fold.Count())} bridges: Brier {forecast:F3} against {noChange:F3}");
        Assert.True(forecast < noChange, $"{forecast} against {noChange}");
    }

    private static EqualityComparer<double> Near(double tolerance) =>
        EqualityComparer<double>.Create((a, b) => Math.Abs(a - b) <= tolerance);
}
