namespace InfraTwin.Grains.Work;

/// <summary>
/// The long jobs of one grain. A call starts a job unless it is running, waits a few seconds, and says how it stands.
/// The caller simply asks again, which is also how a job that was lost with its silo starts anew elsewhere.
/// </summary>
internal sealed class Jobs<T>
    where T : class
{
    // Well inside Orleans' time-out for a call.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    private readonly Dictionary<string, (Task<Outcome<T>> Task, CancellationTokenSource Stop)> _running = [];

    public async Task<Outcome<T>> Poll(string key, Func<CancellationToken, Task<Outcome<T>>> start)
    {
        if (!_running.TryGetValue(key, out var job))
        {
            var stop = new CancellationTokenSource();
            job = _running[key] = (Guarded(start, stop.Token), stop);
        }

        await ((Task)job.Task.WaitAsync(LongestWait)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!job.Task.IsCompleted)
        {
            return new();
        }

        if (_running.GetValueOrDefault(key) == job)
        {
            _running.Remove(key);
        }

        return await job.Task;
    }

    /// <summary>Returns once the job can write nothing more.</summary>
    public async Task Stop(string key)
    {
        if (_running.TryGetValue(key, out var job))
        {
            await job.Stop.CancelAsync();
            await job.Task;
            _running.Remove(key);
        }
    }

    /// <summary>Lets the running jobs end, so that a silo that is shut down wastes none of its work.</summary>
    public Task Drain(CancellationToken deadline) => Task.WhenAll(_running.Values.Select(job => job.Task)).WaitAsync(deadline);

    private static async Task<Outcome<T>> Guarded(Func<CancellationToken, Task<Outcome<T>>> start, CancellationToken cancellation)
    {
        try
        {
            return await start(cancellation);
        }
        catch (Exception fault)
        {
            return new(Failure: Failure.Of(fault));
        }
    }
}
