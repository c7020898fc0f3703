namespace InfraTwin.Geometry;

internal static class Flood
{
    /// <summary>The connected groups among some items, the largest first.</summary>
    /// <param name="items">Their order decides each group's first.</param>
    /// <param name="neighbours">Given a group's first item and one of its items, those that join the latter.</param>
    public static List<List<T>> Groups<T>(IReadOnlyCollection<T> items, Func<T, T, IEnumerable<T>> neighbours)
    {
        var (left, groups) = (items.ToHashSet(), new List<List<T>>());
        foreach (var first in items.Where(left.Remove))
        {
            List<T> group = [first];
            for (var i = 0; i < group.Count; i++)
            {
                group.AddRange(neighbours(first, group[i]).Where(left.Remove));
            }

            groups.Add(group);
        }

        return [.. groups.OrderByDescending(group => group.Count)];
    }

    /// <summary>Items in order of a value, parted wherever that jumps by more than a gap.</summary>
    public static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, double> value, double gap)
    {
        var runs = new List<List<T>>();
        foreach (var item in items.OrderBy(value))
        {
            if (runs is [.., var last] && value(item) - value(last[^1]) <= gap)
            {
                last.Add(item);
            }
            else
            {
                runs.Add([item]);
            }
        }

        return runs;
    }
}
