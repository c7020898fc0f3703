using System.Net;
using System.Net.Sockets;

namespace InfraTwin.Tests.Support;

/// <summary>Relays connections to a loopback port, and drops them all while it is open.</summary>
internal sealed class Breaker : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private CancellationTokenSource _closed = new();

    public Breaker(int target)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = Relay(await _listener.AcceptTcpClientAsync(), target, _closed.Token);
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public async Task Trip(TimeSpan duration)
    {
        await _closed.CancelAsync();
        await Task.Delay(duration);
        _closed = new();
    }

    public void Dispose()
    {
        _listener.Dispose();
        _closed.Cancel();
    }

    private static async Task Relay(TcpClient near, int target, CancellationToken tripped)
    {
        using (near)
        using (var far = new TcpClient { NoDelay = near.NoDelay = true })
        {
            await far.ConnectAsync(IPAddress.Loopback, target, tripped);
            await Task.WhenAny(
                near.GetStream().CopyToAsync(far.GetStream(), tripped),
                far.GetStream().CopyToAsync(near.GetStream(), tripped));
        }
    }
}
