using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Corridor;

/// <summary>Things that each cover a stretch of a corridor, found by station in constant time however long the corridor is.</summary>
internal sealed class StationIndex<T>
{
    private const double BucketLength = 50;

    private readonly ILookup<int, (T Item, Interval Stations)> _buckets;

    public StationIndex(IEnumerable<T> items, Func<T, Interval> stations)
    {
        All = [.. items];
        _buckets = All.Select(item => (Item: item, Stations: stations(item)))
            .SelectMany(entry =>
                Enumerable.Range(Bucket(entry.Stations.Start), Bucket(entry.Stations.End) - Bucket(entry.Stations.Start) + 1)
                    .Select(bucket => (bucket, entry)))
            .ToLookup(pair => pair.bucket, pair => pair.entry);
    }

    public IReadOnlyList<T> All { get; }

    public IEnumerable<T> At(double station) =>
        _buckets[Bucket(station)].Where(entry => entry.Stations.Contains(station)).Select(entry => entry.Item);

    private static int Bucket(double station) => (int)Math.Floor(station / BucketLength);
}
