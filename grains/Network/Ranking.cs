namespace InfraTwin.Grains.Network;

/// <summary>Some rows, of which it is known how many they are at most before they are gone through.</summary>
internal readonly record struct Candidates(int Count, IEnumerable<CatalogRow> Rows);

/// <summary>A shard's rows in one order.</summary>
internal sealed class Ranking(Order order, IEnumerable<CatalogRow> rows)
{
    private readonly List<(Rank Rank, CatalogRow Row)> _rows =
        [.. rows.Select(row => (Rank: order.RankOf(row), row)).OrderBy(each => each.Rank, order)];

    public void Add(CatalogRow row) => _rows.Insert(After(order.RankOf(row)), (order.RankOf(row), row));

    public void Remove(CatalogRow row) => _rows.RemoveAt(After(order.RankOf(row)) - 1);

    /// <summary>In order: those after a rank, within bands of its own field.</summary>
    public Candidates Within(IEnumerable<Band> bands, Rank? after = null)
    {
        var (start, end) = (after is { } last ? After(last) : 0, _rows.Count);
        foreach (var band in bands.Where(band => band.Order.Field == order.Field))
        {
            var (least, most) = order.Sign > 0 ? (band.Least, band.Most) : (-band.Most, -band.Least);
            (start, end) = (Math.Max(start, First(rank => rank.Key >= least)), Math.Min(end, First(rank => rank.Key > most)));
        }

        var count = Math.Max(0, end - start);
        return new(count, Enumerable.Range(start, count).Select(i => _rows[i].Row));
    }

    private int After(Rank last) => First(rank => order.Compare(rank, last) > 0);

    /// <summary>By bisection, of a test that holds from some row on.</summary>
    private int First(Func<Rank, bool> holds)
    {
        var (low, high) = (0, _rows.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(_rows[middle].Rank) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
