namespace InfraTwin.Grains;

/// <summary>An address that is told of each new revision, and the key that its messages are signed with.</summary>
internal sealed record Webhook(Uri Url, byte[] Key);

/// <summary>What a silo does of its own accord.</summary>
/// <param name="IsService">A command's silo does only what it is asked: it runs no schedules and resumes no other survey.</param>
/// <param name="Tick">How often reminders come.</param>
/// <param name="Settle">How long a delivery must stay unchanged before it is taken for complete.</param>
/// <param name="Webhooks">The only addresses that are ever called.</param>
internal sealed record ServiceOptions(bool IsService, TimeSpan Tick, TimeSpan Settle, IReadOnlyList<Webhook> Webhooks);

/// <summary>The one reminder by which a grain with work outstanding is woken, even after its silo has died.</summary>
internal static class Ticks
{
    private const string Name = "tick";

    public static Task StartTicks(this Grain grain, ServiceOptions options) =>
        grain.RegisterOrUpdateReminder(Name, options.Tick, options.Tick);

    public static async Task StopTicks(this Grain grain)
    {
        if (await grain.GetReminder(Name) is { } reminder)
        {
            await grain.UnregisterReminder(reminder);
        }
    }
}
