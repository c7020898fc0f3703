namespace InfraTwin.Grains.Network;

/// <summary>A shard in memory. An index is made when a query first needs it, and is kept up from then on.</summary>
internal sealed class CatalogIndex
{
    // Each day that a priority is asked for has a ranking of its own.
    private const int MostRankings = 40;

    private readonly Dictionary<string, CatalogRow> _rows = [];
    private readonly Dictionary<Order, Ranking> _rankings = [];
    private PlaceGrid? _grid;

    public CatalogEntry? Entry(string asset) => _rows.GetValueOrDefault(asset)?.Entry;

    public void Put(CatalogEntry entry)
    {
        if (_rows.GetValueOrDefault(entry.Asset) is { } old)
        {
            foreach (var ranking in _rankings.Values)
            {
                ranking.Remove(old);
            }

            _grid?.Remove(old);
        }

        var row = _rows[entry.Asset] = new(entry);
        foreach (var ranking in _rankings.Values)
        {
            ranking.Add(row);
        }

        _grid?.Add(row);
    }

    /// <summary>
    /// Walks along the order until the page is full, which is quick if many match; or sorts those that the narrowest filter lets
    /// through, which is quick if few do.
    /// </summary>
    public IEnumerable<CatalogRow> Find(CatalogQuery query)
    {
        var (order, matches) = (query.Order, query.Test());
        var (walk, few) = (RankingIn(order).Within(query.Bands, query.After), Narrowest(query));
        var steps = Math.Min(walk.Count, (double)query.Limit * _rows.Count / Math.Max(1, few.Count));
        return steps <= few.Count
            ? walk.Rows.Where(matches).Take(query.Limit)
            : few.Rows.Where(row => matches(row) && (query.After is not { } last || order.Compare(order.RankOf(row), last) > 0))
                .OrderBy(order.RankOf, order).Take(query.Limit);
    }

    public int Count(CatalogQuery query) => Narrowest(query).Rows.Count(query.Test());

    private Candidates Narrowest(CatalogQuery query) => query.Bands
        .Select(band => (Candidates?)RankingIn(band.Order).Within(query.Bands))
        .Append(query.Area is null ? null : (_grid ??= new(_rows.Values)).Near(query.Area.Bounds, _rows.Count))
        .OfType<Candidates>()
        .Append(new(_rows.Count, _rows.Values))
        .MinBy(candidates => candidates.Count);

    private Ranking RankingIn(Order order)
    {
        if (_rankings.Count == MostRankings && !_rankings.ContainsKey(order))
        {
            _rankings.Clear();
        }

        return _rankings.GetValueOrDefault(order) ?? (_rankings[order] = new(order, _rows.Values));
    }
}
