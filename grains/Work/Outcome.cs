using InfraTwin.Scans;

namespace InfraTwin.Grains.Work;

/// <summary>Why a job or a survey ended without a result. If the input is to blame, trying again cannot help.</summary>
[GenerateSerializer, Immutable, Alias("failure")]
internal sealed record Failure([property: Id(0)] string Message, [property: Id(1)] bool IsBadInput)
{
    public static Failure Of(Exception fault) => fault switch
    {
        FailedException failed => failed.Failure,
        OrleansException { InnerException: { } cause } => Of(cause),
        _ => new(fault.Message.ReplaceLineEndings(" "), fault is InputException),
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
