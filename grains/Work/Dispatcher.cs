using Orleans.Runtime.Placement;

namespace InfraTwin.Grains.Work;

/// <summary>
/// Sees a survey's jobs through: keeps every silo's work pool supplied, asks until each job has ended, and tries failures again.
/// </summary>
internal sealed class Dispatcher(IClusterMembershipService membership, WorkPool pool, TimeProvider time)
{
    private const int Attempts = 3;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    /// <summary>The results in the order of the jobs. The first job to fail for good stops the rest from starting.</summary>
    public async Task<T[]> RunAll<T>(
        int count,
        Func<int, string> name,
        Func<int, Task<Outcome<T>>> ask,
        Action<bool> finished,
        CancellationToken cancellation)
        where T : class
    {
        var (results, running) = (new T[count], new Dictionary<Task, SiloAddress>());
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        async Task RunOn(SiloAddress silo, int job)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            var outcome = await Run(name(job), () => ask(job), failed.Token);
            results[job] = outcome.Result!;
            finished(outcome.WasDone);
        }

        try
        {
            for (var next = 0; next < count || running.Count > 0;)
            {
                // One job waits on each silo, so that no thread idles while the next is being sent.
                var (silo, load) = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
                    .Select(member => (member.SiloAddress, Load: running.Values.Count(member.SiloAddress.Equals)))
                    .DefaultIfEmpty((SiloAddress.Zero, Load: running.Count))
                    .MinBy(member => member.Load);
                if (next < count && load <= pool.Threads)
                {
                    running[RunOn(silo, next++)] = silo;
                    continue;
                }

                var done = await Task.WhenAny(running.Keys);
                running.Remove(done);
                await done;
            }
        }
        finally
        {
            await failed.CancelAsync();
            await Task.WhenAll(running.Keys)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        return results;
    }

    /// <summary>An outcome with a result.</summary>
    /// <exception cref="FailedException">The job has failed for good.</exception>
    public async Task<Outcome<T>> Run<T>(string name, Func<Task<Outcome<T>>> ask, CancellationToken cancellation)
        where T : class
    {
        for (var attempt = 1; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            switch (await ask())
            {
                case { Result: not null } outcome:
                    return outcome;
                case { Failure: { IsBadInput: true } failure }:
                    throw new FailedException(failure);
                case { Failure: { } failure } when attempt++ == Attempts:
                    throw new FailedException(failure with { Message = $"{name} failed {Attempts} times: {failure.Message}" });
                case { Failure: not null }:
                    await Task.Delay(Pause, time, cancellation);
                    break;
            }
        }
    }
}
