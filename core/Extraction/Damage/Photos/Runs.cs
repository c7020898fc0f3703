namespace InfraTwin.Extraction.Damage.Photos;

internal static class Runs
{
    /// <summary>The ranges of equal values in a row.</summary>
    public static IEnumerable<Range> Of<T>(IReadOnlyList<T> values)
    {
        for (var (start, end) = (0, 1); end <= values.Count; end++)
        {
            if (end == values.Count || !EqualityComparer<T>.Default.Equals(values[end], values[start]))
            {
                yield return start..end;
                start = end;
            }
        }
    }
}
