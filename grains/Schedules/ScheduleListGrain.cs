using InfraTwin.Grains.Storage;

namespace InfraTwin.Grains.Schedules;

/// <summary>The names of all schedules. There is one of these, with key 0.</summary>
[Alias("schedule-list")]
internal interface IScheduleListGrain : IGrainWithIntegerKey
{
    [Alias("include")]
    Task Include(string name, bool included);

    [Alias("names")]
    Task<string[]> Names();
}

[GenerateSerializer, Alias("schedule-list-state")]
internal sealed record ScheduleListState
{
    [Id(0)]
    public string[] Names { get; init; } = [];
}

[GrainType("schedule-list")]
internal sealed class ScheduleListGrain([PersistentState("state")] IPersistentState<ScheduleListState> state) : Grain, IScheduleListGrain
{
    /// <summary>In order of name.</summary>
    public static async Task<List<(string Name, ScheduleState State)>> All(IGrainFactory grains)
    {
        var names = await grains.GetGrain<IScheduleListGrain>(0).Names();
        var states = await Task.WhenAll(names.Select(name => grains.GetGrain<IScheduleGrain>(name).Get()));
        return [.. names.Zip(states).Where(schedule => schedule.Second.Plan is not null)];
    }

    public Task Include(string name, bool included) => state.Store(new()
    {
        Names = [.. (included ? state.State.Names.Union([name]) : state.State.Names.Except([name])).Order(StringComparer.Ordinal)],
    });

    public Task<string[]> Names() => Task.FromResult(state.State.Names);
}
