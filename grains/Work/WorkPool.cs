using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace InfraTwin.Grains.Work;

/// <summary>
/// A silo's threads for heavy work. Grains and membership probes run on other threads, so they are answered while it goes on.
/// A job holds one tile or one part of a scan, so the number of threads bounds memory too.
/// </summary>
internal sealed class WorkPool : IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];
    private readonly CancellationTokenSource _stopping = new();

    /// <param name="threads">Jobs at a time.</param>
    /// <param name="yields">Whether the threads give way to all others, as a server's must to its queries.</param>
    public WorkPool(int threads, bool yields = false)
    {
        Threads = threads;
        for (var i = 0; i < threads; i++)
        {
            new Thread(() => Serve(yields)) { IsBackground = true, Name = $"Work {i}" }.Start();
        }
    }

    /// <summary>One more than the cores, because a thread spends part of its time waiting for storage; fewer if memory is short.</summary>
    public static int DefaultThreads =>
        (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (256 << 20), 1, Environment.ProcessorCount + 1);

    public int Threads { get; }

    public Task<T> Run<T>(Func<T> work, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Telemetry.QueuedJobs.Add(1);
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

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int niceness);

    private void Serve(bool yields)
    {
        if (yields)
        {
            // On Linux, .NET's priorities do nothing, and niceness belongs to the calling thread.
            Thread.CurrentThread.Priority = ThreadPriority.Lowest;
            _ = OperatingSystem.IsLinux() ? SetPriority(0, 0, 19) : 0;
        }

        foreach (var work in _queue.GetConsumingEnumerable())
        {
            Telemetry.QueuedJobs.Add(-1);
            work();
        }
    }
}
