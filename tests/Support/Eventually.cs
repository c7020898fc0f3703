using System.Diagnostics;

namespace InfraTwin.Tests.Support;

/// <summary>Waits for something that must happen. The deadline only keeps a broken build from hanging.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(3);

    public static Task True(Func<bool> holds, string what) => Get(() => Task.FromResult(holds()), held => held, what);

    public static async Task<T> Get<T>(Func<Task<T>> ask, Func<T, bool> holds, string what)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(30))
        {
            if (await ask() is var answer && holds(answer))
            {
                return answer;
            }

            if (clock.Elapsed > Deadline)
            {
                throw new TimeoutException($"Waited in vain for {what}; last saw {System.Text.Json.JsonSerializer.Serialize(answer)}");
            }
        }
    }
}
