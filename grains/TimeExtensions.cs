namespace InfraTwin.Grains;

internal static class TimeExtensions
{
    /// <summary>In UTC.</summary>
    public static DateOnly Today(this TimeProvider time) => DateOnly.FromDateTime(time.GetUtcNow().Date);
}
