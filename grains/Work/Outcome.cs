using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using Orleans.Storage;

namespace InfraTwin.Grains.Work;

/// <summary>The numbers are stored.</summary>
internal enum Blame
{
    /// <summary>Worth a few more attempts.</summary>
    Unknown = 0,

    /// <summary>Trying again cannot help.</summary>
    Input = 1,

    /// <summary>A silo or the storage is away, and is worth waiting for.</summary>
    Outage = 2,
}

/// <summary>Why a job or a survey ended without a result.</summary>
[GenerateSerializer, Immutable, Alias("failure")]
internal sealed record Failure([property: Id(0)] string Message, [property: Id(1)] Blame Blame)
{
    public static Failure Of(Exception fault) => fault switch
    {
        FailedException failed => failed.Failure,
        InputException => new(fault.Message, Blame.Input),
        OrleansException { InnerException: InputException cause } => Of(cause),
        OrleansException or InconsistentStateException or TimeoutException or StorageUnavailableException or OperationCanceledException =>
            new(fault.Message.Split('\n')[0].Trim(), Blame.Outage),
        _ => new(fault.Message.ReplaceLineEndings(" "), Blame.Unknown),
    };
}

internal sealed class FailedException(Failure failure) : Exception(failure.Message)
{
    public Failure Failure { get; } = failure;
}

/// <summary>How a job stands. With neither a result nor a failure it is still running.</summary>
/// <param name="Result">What it made.</param>
/// <param name="Failure">Why this attempt made nothing.</param>
/// <param name="WasDone">The result was there before it was asked for.</param>
[GenerateSerializer, Immutable, Alias("outcome`1")]
internal sealed record Outcome<T>(
    [property: Id(0)] T? Result = null,
    [property: Id(1)] Failure? Failure = null,
    [property: Id(2)] bool WasDone = false)
    where T : class;
