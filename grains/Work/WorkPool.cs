using System.Collections.Concurrent;

namespace InfraTwin.Grains.Work;

/// <summary>
/// A silo's threads for heavy work. Grains and membership probes run on other threads, so they are answered while it goes on.
/// A job holds one tile or one part of a scan, so the number of threads bounds memory too.
/// </summary>
internal sealed class WorkPool : IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];
    private readonly CancellationTokenSource _stopping = new();

    public WorkPool(int threads)
    {
        Threads = threads;
        for (var i = 0; i < threads; i++)
        {
            new Thread(Serve) { IsBackground = true, Name = $"Work {i}" }.Start();
        }
    }

    /// <summary>One more than the cores, because a thread spends part of its time waiting for storage; fewer if memory is short.</summary>
    public static int DefaultThreads =>
        (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (256 << 20), 1, Environment.ProcessorCount + 1);

    public int Threads { get; }

    public Task<T> Run<T>(Func<T> work, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(
            () =>
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    _stopping.Token.ThrowIfCancellationRequested();
                    done.SetResult(work());
                }
                catch (Exception fault)
                {
                    done.SetException(fault);
                }
            },
            CancellationToken.None);
        return done.Task;
    }

    public void Dispose()
    {
        _stopping.Cancel();
        _queue.CompleteAdding();
    }

    private void Serve()
    {
        foreach (var work in _queue.GetConsumingEnumerable())
        {
            work();
        }
    }
}
