using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Scans;
using Microsoft.Extensions.Logging;

namespace InfraTwin.Grains.Schedules;

/// <summary>
/// New deliveries are noticed when the schedule is due, and then looked after at every tick. They are ingested one at a time,
/// in order of name. A delivery's request is stored before its survey starts, and the same request is always the same
/// survey, so each becomes exactly one revision wherever a silo dies.
/// </summary>
[GrainType("schedule")]
internal sealed partial class ScheduleGrain(
    [PersistentState("state")] IPersistentState<ScheduleState> state,
    SurveyServices services,
    AuditTrail audit,
    ILogger<ScheduleGrain> logger) : Grain, IScheduleGrain, IRemindable
{
    // A copy that has made no progress for this long is not going to.
    private static readonly TimeSpan Abandoned = TimeSpan.FromDays(1);

    private string Name => this.GetPrimaryKeyString();

    private DateTimeOffset Now => services.Time.GetUtcNow();

    public async Task<ScheduleState> Set(SchedulePlan plan)
    {
        var last = state.State;
        var kept = last.Plan?.Asset == plan.Asset && last.Plan.Inbox == plan.Inbox ? last : new();
        await Begin(last.Plan == plan ? last : kept with { Plan = plan, Due = plan.NextAfter(Now) });
        return state.State;
    }

    public Task Restore(ScheduleState saved) => state.State.Plan is null ? Begin(saved) : Task.CompletedTask;

    public Task<ScheduleState> Get() => Task.FromResult(state.State);

    public async Task Delete()
    {
        if (state.RecordExists)
        {
            await state.ClearStateAsync();
        }

        await GrainFactory.GetGrain<IScheduleListGrain>(0).Include(Name, false);
        await this.StopTicks();
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (state.State.Plan is not { } plan)
        {
            await this.StopTicks();
        }
        else if (services.Options.IsService)
        {
            await Follow();
            if (state.State.Due <= Now || state.State.Deliveries.Any(delivery => delivery.Stage == DeliveryStage.Waiting))
            {
                await Look(plan);
                await Follow();
            }
        }
    }

    private async Task Begin(ScheduleState next)
    {
        await this.StartTicks(services.Options);
        await GrainFactory.GetGrain<IScheduleListGrain>(0).Include(Name, true);
        await state.Store(next);
    }

    /// <summary>Sees to it that the delivery being ingested has its survey, and records how that ended.</summary>
    private async Task Follow()
    {
        if (Array.Find(state.State.Deliveries, delivery => delivery.Stage == DeliveryStage.Ingesting)
            is not { Request: { } request } current)
        {
            return;
        }

        var survey = GrainFactory.GetGrain<ISurveyGrain>(request.SurveyId());
        if (current.Survey is null || await survey.Watch(default) is not { } progress)
        {
            await audit.Record($"schedule {Name}", "survey.start", $"{request.Asset}: {request.SurveyId()}");
            await survey.Start(request);
            await Record(current with { Survey = request.SurveyId() });
        }
        else if (progress.HasEnded)
        {
            var ended = current with { Request = null };
            await Record(progress.Revision is null
                ? ended with { Stage = DeliveryStage.SetAside, Reason = progress.Failure?.Message ?? "Its survey was cancelled." }
                : ended with { Stage = DeliveryStage.Ingested, Revision = progress.Revision });
        }
    }

    private async Task Look(SchedulePlan plan)
    {
        Inbox inbox;
        try
        {
            inbox = new(plan, await services.Inputs.List(plan.Inbox));
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            if (state.State.Problem != fault.Message)
            {
                await state.Store(state.State with { Problem = fault.Message });
            }

            return;
        }

        var (last, isDue) = (state.State, state.State.Due <= Now);
        var known = last.Deliveries.Where(delivery => delivery.Stage != DeliveryStage.Waiting || inbox.Deliveries.Contains(delivery.Name))
            .ToDictionary(delivery => delivery.Name);
        foreach (var name in inbox.Deliveries.Select(files => files.Key).Where(name => name is [not '.', ..]))
        {
            // One that was set aside gets another chance when its files change. One that was ingested never does.
            var (delivery, fingerprint) = (known.GetValueOrDefault(name), inbox.Fingerprint(name));
            var mayChange = delivery?.Stage == DeliveryStage.Waiting || isDue && delivery?.Stage is null or DeliveryStage.SetAside;
            if (mayChange && delivery?.Fingerprint != fingerprint)
            {
                known[name] = new(name, DeliveryStage.Waiting, fingerprint, Now, "It may still be being copied.");
            }
        }

        var deliveries = known.Values.OrderBy(delivery => delivery.Name, StringComparer.Ordinal).ToArray();
        if (isDue || last.Problem is not null || !deliveries.SequenceEqual(last.Deliveries))
        {
            var next = last with { Deliveries = deliveries, Problem = null };
            await state.Store(isDue ? next with { LastRun = Now, Due = plan.NextAfter(Now) } : next);
        }

        // Only a delivery that was already known with these files can have settled, however short the time for that is.
        foreach (var delivery in deliveries.Intersect(last.Deliveries).Where(delivery => delivery.Stage == DeliveryStage.Waiting))
        {
            if (Now - delivery.Since >= services.Options.Settle
                && state.State.Deliveries.All(other => other.Stage != DeliveryStage.Ingesting))
            {
                await Record(await Examined(delivery, inbox));
            }
        }
    }

    private async Task<ScheduledDelivery> Examined(ScheduledDelivery delivery, Inbox inbox)
    {
        try
        {
            var request = await services.Pool.Run(() => inbox.Request(delivery.Name, services.Inputs), default);
            return delivery with { Stage = DeliveryStage.Ingesting, Request = request, Reason = null };
        }
        catch (InputException fault)
        {
            var waits = fault.IsIncomplete && Now - delivery.Since < Abandoned;
            return delivery with { Stage = waits ? DeliveryStage.Waiting : DeliveryStage.SetAside, Reason = fault.Message };
        }
    }

    private async Task Record(ScheduledDelivery changed)
    {
        if (!state.State.Deliveries.Contains(changed))
        {
            var deliveries = Array.ConvertAll(state.State.Deliveries, known => known.Name == changed.Name ? changed : known);
            await state.Store(state.State with { Deliveries = deliveries });
            LogDelivery(changed.Name, Name, changed.Stage, changed.Reason ?? "");
        }
    }

    [LoggerMessage(LogLevel.Information, "Delivery {Delivery} of schedule {Schedule}: {State} {Reason}")]
    private partial void LogDelivery(string delivery, string schedule, DeliveryStage state, string? reason);
}
