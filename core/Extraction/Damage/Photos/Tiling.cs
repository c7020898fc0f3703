namespace InfraTwin.Extraction.Damage.Photos;

/// <summary>Columns or rows of a photo.</summary>
internal readonly record struct Band(int Start, int Length)
{
    public int End => Start + Length;
}

internal static class Tiling
{
    /// <summary>Bands of at most a size that cover a length, each sharing some of it with the next.</summary>
    public static Band[] Of(int length, int size, int overlap)
    {
        var count = Math.Max(1, (length - overlap + size - overlap - 1) / (size - overlap));
        int Start(int index) => (int)((long)index * (length - overlap) / count);
        return [.. Enumerable.Range(0, count).Select(index => new Band(Start(index), Start(index + 1) + overlap - Start(index)))];
    }
}
