using Cronos;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Grains;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Schedules;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Services;

internal sealed class ScheduleService(IGrainFactory grains, IInputs inputs, AuditTrail audit, TimeProvider time)
{
    public async Task<Schedule> Set(string name, ScheduleSettings settings, string actor)
    {
        name = Names.Checked(name);
        var plan = new SchedulePlan(
            Names.Checked(settings.Asset),
            Names.Kind(settings.Kind),
            settings.Inbox,
            settings.Cron,
            settings.Zone,
            settings.TrajectoryOptional);
        Refuse.Unless(
            TimeZoneConverter.TZConvert.TryGetTimeZoneInfo(plan.Zone, out _),
            $"There is no time zone '{plan.Zone}'. Give one such as Europe/Madrid.");
        try
        {
            Refuse.Unless(plan.NextAfter(time.GetUtcNow()) is not null, $"The time '{plan.Cron}' never comes.");
        }
        catch (Exception fault) when (fault is CronFormatException or ArgumentException)
        {
            throw new TwinException(400, $"'{plan.Cron}' is not a cron time such as '0 2 * * *'. {fault.Message}");
        }

        try
        {
            await inputs.List(plan.Inbox); // refuses a location that this server cannot read
        }
        catch (InputException fault) when (fault.IsIncomplete)
        {
            // The folder may come with the first delivery. Until then, the schedule reports it as its problem.
        }

        await audit.Record(actor, "schedule.set", $"{name}: {plan.Asset} from {plan.Inbox} at {plan.Cron} {plan.Zone}");
        return Describe(name, await Grain(name).Set(plan));
    }

    public async Task<Schedule> Get(string name) => Describe(Names.Checked(name), await Grain(name).Get());

    public async Task<IReadOnlyList<Schedule>> All() =>
        (await ScheduleListGrain.All(grains)).ConvertAll(item => Describe(item.Name, item.State));

    public async Task Delete(string name, string actor)
    {
        await audit.Record(actor, "schedule.delete", Names.Checked(name));
        await Grain(name).Delete();
    }

    private static Schedule Describe(string name, ScheduleState state) =>
        state.Plan is not { } plan
            ? throw new TwinException(404, $"There is no schedule named {name}.")
            : new(
                name,
                new(plan.Asset, plan.Inbox, plan.Cron, plan.Zone, Wording.Word(plan.Kind))
                {
                    TrajectoryOptional = plan.IsTrajectoryOptional,
                },
                state.Due,
                state.LastRun,
                state.Problem,
                Array.ConvertAll(state.Deliveries, d => new InboxDelivery(
                    d.Name,
                    Enum.Parse<DeliveryState>(d.Stage.ToString()),
                    d.Reason,
                    d.Survey,
                    d.Revision)));

    private IScheduleGrain Grain(string name) => grains.GetGrain<IScheduleGrain>(Names.Checked(name));
}
