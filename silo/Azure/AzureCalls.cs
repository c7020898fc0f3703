using Azure;
using InfraTwin.Grains.Storage;

namespace InfraTwin.Silo.Azure;

/// <summary>Tells a storage service that is away from one that refuses.</summary>
internal static class AzureCalls
{
    public static T Make<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception fault) when (IsOutage(fault))
        {
            throw new StorageUnavailableException(fault);
        }
    }

    public static async Task<T> Make<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception fault) when (IsOutage(fault))
        {
            throw new StorageUnavailableException(fault);
        }
    }

    /// <summary>Status 0 is a connection that failed. The client library gathers its own retries into one exception.</summary>
    public static bool IsOutage(Exception fault) => fault switch
    {
        RequestFailedException failed => failed.Status is 0 or 408 or 429 or >= 500,
        AggregateException retries => IsOutage(retries.InnerExceptions[^1]),
        _ => fault is IOException and not FileNotFoundException or HttpRequestException or TaskCanceledException,
    };
}
