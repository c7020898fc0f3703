using Microsoft.Extensions.Logging;
using Orleans.Runtime.Placement;

namespace InfraTwin.Grains.Work;

/// <summary>
/// Sees a survey's jobs through: keeps every silo's work pool supplied, asks until each job has ended, and tries failures again.
/// </summary>
internal sealed partial class Dispatcher(IClusterMembershipService membership, WorkPool pool, TimeProvider time, ILogger<Dispatcher> logger)
{
    private const int Attempts = 3;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500), Patience = TimeSpan.FromMinutes(15);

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
        var (attempts, lastAnswer) = (0, time.GetTimestamp());
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var outcome = await Asked(ask, cancellation);
            if (outcome.Result is not null)
            {
                return outcome;
            }

            if (outcome.Failure is not { } failure)
            {
                lastAnswer = time.GetTimestamp();
                continue;
            }

            Telemetry.Failures.Add(1, new KeyValuePair<string, object?>("blame", failure.Blame));
            LogFailure(name, failure.Message);
            var last = failure.Blame switch
            {
                Blame.Input => failure.Message,
                Blame.Unknown when ++attempts == Attempts => $"{name} failed {Attempts} times: {failure.Message}",
                Blame.Outage when time.GetElapsedTime(lastAnswer) > Patience =>
                    $"{name} got no answer for {Patience.TotalMinutes} minutes: {failure.Message}",
                _ => null,
            };
            await (last is null ? Task.Delay(Pause, time, cancellation) : throw new FailedException(failure with { Message = last }));
        }
    }

    /// <summary>Something short that the caller does itself, with the same patience.</summary>
    public async Task<T> Retry<T>(string name, Func<Task<T>> step, CancellationToken cancellation) =>
        (await Run(name, async () => new Outcome<Tuple<T>>(new(await step())), cancellation)).Result!.Item1;

    /// <inheritdoc cref="Retry{T}"/>
    public Task Retry(string name, Func<Task> step, CancellationToken cancellation) => Retry(
        name,
        async () =>
        {
            await step();
            return true;
        },
        cancellation);

    private static async Task<Outcome<T>> Asked<T>(Func<Task<Outcome<T>>> ask, CancellationToken cancellation)
        where T : class
    {
        try
        {
            return await ask();
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            return new(Failure: Failure.Of(fault));
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Job} failed: {Reason}")]
    private partial void LogFailure(string job, string reason);
}
