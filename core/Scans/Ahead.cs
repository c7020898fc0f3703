namespace InfraTwin.Scans;

internal static class Ahead
{
    private const int Depth = 6;

    /// <summary>
    /// Like Select, but works on the next few items meanwhile, so that waits for storage overlap. Each has a thread of its own,
    /// because it blocks. None is left running when the enumeration ends.
    /// </summary>
    public static IEnumerable<TResult> SelectAhead<T, TResult>(this IEnumerable<T> items, Func<T, TResult> select)
    {
        var begun = new Queue<Task<TResult>>();
        try
        {
            foreach (var item in items)
            {
                begun.Enqueue(
                    Task.Factory.StartNew(
                        () => select(item),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default));
                if (begun.Count == Depth)
                {
                    yield return begun.Dequeue().GetAwaiter().GetResult();
                }
            }

            while (begun.TryDequeue(out var next))
            {
                yield return next.GetAwaiter().GetResult();
            }
        }
        finally
        {
            ((Task)Task.WhenAll(begun)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
