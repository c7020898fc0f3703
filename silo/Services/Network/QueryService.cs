using System.Buffers.Text;
using System.Globalization;
using System.Text;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Grains;
using InfraTwin.Grains.Network;

namespace InfraTwin.Silo.Services.Network;

/// <summary>Filters and ranks the network, from the catalogue alone.</summary>
internal sealed class QueryService(IGrainFactory grains, TimeProvider time)
{
    public const int LargestPage = 1000;

    public DateOnly Today => time.Today();

    public static AssetState Describe(CatalogRow row, DateOnly asAt) => new(row.Name, Wording.Word(row.Kind), row.Entry.Revision)
    {
        Title = row.Entry.Listing?.Title,
        Longitude = row.Place?.Longitude,
        Latitude = row.Place?.Latitude,
        Length = row.Length is { } length ? Math.Round(length, 3) : null,
        Traffic = row.Entry.Listing?.Traffic,
        Date = row.Date,
        Grade = (int?)row.Standing.Grade,
        Condition = row.Standing.Grade is { } grade ? Wording.Word(grade) : null,
        Basis = row.Standing.Grade is null ? null : row.Standing.Basis,
        HealthIndex = row.Standing.HealthIndex,
        Due = Array.ConvertAll(row.Standing.Deadlines, due => new InspectionDue(due.Inspection, due.Date, due.Basis)),
        DaysOverdue = Math.Max(0, asAt.DayNumber - row.Due?.Date.DayNumber ?? 0),
        Defects = row.DefectsPresent,
        Changes = row.Changes,
        Exceedances = row.Exceedances,
        ToReview = row.ToReview,
        Priority = Priority.Of(row, asAt),
        Reasons = Priority.Reasons(row, asAt),
    };

    public async Task<NetworkPage> Find(NetworkQuery query, int limit, string? after, bool total)
    {
        Refuse.Unless(limit is > 0 and <= LargestPage, $"A page holds 1 to {LargestPage} assets.");
        var asAt = query.AsAt ?? Today;
        var asked = new CatalogQuery(limit + 1, OrderOf(query, asAt))
        {
            After = after is null ? null : RankOf(after),
            Bands = [.. Bands(query, asAt).OfType<Band>()],
            Text = query.Search?.Trim(),
            Area = AreaOf(query),
            Defect = DefectOf(query),
        };
        var found = await Catalog.Find(grains, asked);
        return new(
            [.. found.Take(limit).Select(row => Describe(row, asAt))],
            found.Count > limit ? Cursor(asked.Order.RankOf(found[limit - 1])) : null,
            total ? await Catalog.Count(grains, asked) : null);
    }

    /// <summary>From all pages.</summary>
    public async Task<List<AssetState>> All(NetworkQuery query)
    {
        var (all, page) = (new List<AssetState>(), (NetworkPage?)null);
        query = query with { AsAt = query.AsAt ?? Today };
        do
        {
            all.AddRange((page = await Find(query, LargestPage, page?.Next, total: false)).Items);
        }
        while (page.Next is not null);
        return all;
    }

    private static string Cursor(Rank last) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{last.Key:R} {last.Name}"));

    private static Rank RankOf(string cursor) =>
        Base64Url.IsValid(cursor) && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)).Split(' ', 2) is [var key, var name]
        && double.TryParse(key, CultureInfo.InvariantCulture, out var number)
            ? new(number, name)
            : throw new TwinException(400, "A page comes after the `next` of the one before it.");

    private static T Word<T>(string word, string what, params T[] without)
        where T : struct, Enum
    {
        var known = Enum.GetValues<T>().Except(without).ToDictionary(Wording.Word);
        return known.TryGetValue(Inspections.Vocabulary.Plain(word), out var value)
            ? value
            : throw new TwinException(400, $"{what} is one of: {string.Join(", ", known.Keys)}.");
    }

    private static Order OrderOf(NetworkQuery query, DateOnly asAt)
    {
        var field = query.Sort is { } word ? Word<Field>(word, "The order")
            : query.Priority == true ? Field.Priority
            : query.DueBy is not null || query.Overdue == true ? Field.Due
            : Field.Name;
        return new(field, query.Reverse == true, field == Field.Priority ? asAt : default);
    }

    private static Band?[] Bands(NetworkQuery query, DateOnly asAt)
    {
        Refuse.Unless(new[] { query.MinGrade, query.MaxGrade }.All(grade => grade is null or >= 1 and <= 5), "A grade is 1 (good) to 5.");
        Refuse.Unless(query.MaxHealth is null or >= 0 and <= 100, "A health index is from 0 to 100.");
        Refuse.Unless(!(query.Since > query.Until), "The first date must not be after the last.");
        static Band? Within(Field field, double? least, double? most) =>
            (least ?? most) is null ? null : new(new(field), least ?? double.MinValue, most ?? double.MaxValue);
        static Band? Has(Order order, bool? any) => any is null ? null : any.Value ? new(order, double.Epsilon) : new(order, 0, 0);
        var kind = query.Kind is null ? (int?)null : (int)Names.Kind(query.Kind);
        return
        [
            Within(Field.Kind, kind, kind),
            Within(Field.Condition, query.MinGrade, query.MaxGrade + 0.5),
            Within(Field.Health, null, query.MaxHealth),
            Within(Field.Due, null, query.DueBy?.DayNumber),
            Within(Field.Due, query.Overdue == false ? asAt.DayNumber : null, query.Overdue == true ? asAt.DayNumber - 1 : null),
            Within(Field.Date, query.Since?.DayNumber, query.Until?.DayNumber),
            Has(new(Field.Defects), DefectOf(query) is { Status: not DefectStatus.Repaired } ? true : null),
            Has(new(Field.Changes), query.Changed),
            Has(new(Field.Exceedances), query.Exceeding),
            Has(new(Field.Review), query.Review),
            Has(new(Field.Priority, AsAt: asAt), query.Priority),
        ];
    }

    private static DefectFilter? DefectOf(NetworkQuery query)
    {
        double?[] sizes = [query.MinArea, query.MinDepth, query.MinWidth, query.MinLength];
        Refuse.Unless(sizes.All(size => size is null or >= 0), "A defect's size is a number from 0.");
        return (query.Defect ?? query.DefectStatus) is null && sizes.All(size => size is null) ? null : new(
            query.Defect is null or "any" ? null : Word<DefectType>(query.Defect, "A defect, if not any,"),
            query.DefectStatus is null ? null : Word(query.DefectStatus, "A defect's status", DefectStatus.Merged),
            query.MinArea,
            query.MinDepth,
            query.MinWidth,
            query.MinLength);
    }

    private static Area? AreaOf(NetworkQuery query) => (query.Box?.Numbers, query.Near?.Numbers, query.Radius) switch
    {
        (null, null, null) when query.Crs is null => null,
        ([var west, var south, var east, var north], null, null) when west <= east && south <= north =>
            Area.Within([west, south, east, north], query.Crs),
        (null, [var x, var y], > 0 and <= 2e7 and var radius) => Area.Near(new(x, y), radius, query.Crs),
        _ => throw new TwinException(
            400, "A place is either a box of west, south, east and north, or near an x and y within a radius in metres."),
    };
}
