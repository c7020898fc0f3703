using System.Collections.Concurrent;

namespace InfraTwin.Scans.Meshes;

/// <summary>
/// What has been decoded from files and not yet collected, by their content. Each part of a mesh needs all of it, and hashing
/// a file takes a small share of the time that decoding does.
/// </summary>
internal static class Recent<T>
    where T : class
{
    private static readonly ConcurrentDictionary<string, WeakReference<T?>> Decoded = [];

    /// <param name="file">What is decoded.</param>
    /// <param name="context">All else that the result depends on.</param>
    /// <param name="decode">Its result is shared between threads.</param>
    public static T Of(InputFile file, string context, Func<Stream, T> decode) => Of(file.Hash(default) + context, () =>
    {
        using var stream = file.Open();
        return decode(stream);
    });

    /// <summary>For content whose hash is known.</summary>
    public static T Of(string key, Func<T> decode)
    {
        var slot = Decoded.GetOrAdd(key, _ => new(null));
        lock (slot)
        {
            if (!slot.TryGetTarget(out var value))
            {
                slot.SetTarget(value = decode());
            }

            return value;
        }
    }
}
