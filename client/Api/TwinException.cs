namespace InfraTwin.Client;

/// <summary>A request was refused or failed. The message is one line for the user.</summary>
/// <param name="status">As in HTTP: from 400 to 499 the request is to blame, and from 500 the service.</param>
/// <param name="message">The cause, and what to do.</param>
public sealed class TwinException(int status, string message) : Exception(message)
{
    public int Status { get; } = status;
}
