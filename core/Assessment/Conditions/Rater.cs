using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Conditions;

/// <summary>Rates an asset's damage by the scheme in force, now and in each earlier year with an inspection.</summary>
internal static class Rater
{
    private const int MostYears = 40;

    /// <summary>Null if nobody has inspected or rated it.</summary>
    /// <param name="model">With its damage.</param>
    /// <param name="corrections">Those in force.</param>
    /// <param name="until">Overrides that knew of a later inspection are left out.</param>
    public static AssetCondition? Rate(AssetModel model, IReadOnlyList<Correction> corrections, DateOnly until)
    {
        if (model.Damage.Examinations is [] && corrections.All(correction => correction.Override is null))
        {
            return null;
        }

        var scheme = Scheme.Of(corrections);
        List<Counted> objects = [.. model.Findings().Select(new Takeoff(model, scheme).Count)];
        var zones = new Zones(model, scheme.Zones);
        AssetCondition At(Damage damage, DateOnly date) =>
            new RollUp(damage, objects, zones, scheme, new(corrections, date), model.Kind.IsStructure()).Condition();
        var now = At(model.Damage, until);
        var dates = model.Damage.Examinations.GroupBy(each => each.Date.Year, (_, year) => year.Last().Date).TakeLast(MostYears);
        return now with
        {
            History =
            [
                .. from date in dates
                let then = Until(model.Damage, date)
                let grade = (then is null ? now : At(then, date)).Summary.Grade
                where grade is not null
                select new Rating(Rating.Whole, Rating.Grades, date, (int)grade),
            ],
        };
    }

    /// <summary>Null if nothing has happened since.</summary>
    private static Damage? Until(Damage damage, DateOnly date) =>
        damage.Examinations[^1].Date <= date && damage.Defects.All(defect => defect.History[^1].Date <= date) ? null : damage with
        {
            Examinations = [.. damage.Examinations.Where(examination => examination.Date <= date)],
            Defects =
            [
                .. damage.Defects.Where(defect => defect.History[0].Date <= date)
                    .Select(defect => defect with { History = [.. defect.History.Where(state => state.Date <= date)] }),
            ],
        };
}
