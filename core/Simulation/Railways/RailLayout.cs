using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Simulation.Railways;

/// <summary>The truth of a simulated railway.</summary>
internal sealed class RailLayout
{
    public const double HeadWidth = 0.072, ContactHeight = 5.3, Stagger = 0.2, MastOffset = 3.1;

    // Metres: built before the survey starts and after it ends; between masts; cant times radius; and cant.
    private const double RunUp = 25, Span = 48, CantAtUnitRadius = 55, GreatestCant = 0.15;

    private readonly RailSpec _spec;

    public RailLayout(RailSpec spec)
    {
        (_spec, Built) = (spec, new(-RunUp, spec.Length + RunUp));
        Alignment = AlignmentDesign.Random(new(spec.Seed), Built.End, spec.LeastRadius, steepest: 0.015);
    }

    /// <summary>Midway between the first track's rails, at their tops.</summary>
    public Alignment Alignment { get; }

    public Interval Built { get; }

    public double[] MastStations =>
        _spec.IsElectrified ? [.. Enumerable.Range(0, (int)(Built.Length / Span) + 2).Select(i => (i - 0.6) * Span)] : [];

    /// <summary>The offsets of the tracks that run all along.</summary>
    public double[] Tracks => _spec.SecondTrack is { } second ? [0, second] : [0];

    public double DesignCant(double station) =>
        -Math.Min(CantAtUnitRadius, GreatestCant * _spec.LeastRadius) * Alignment.CurvatureAt(station);

    public double Cant(double station) => DesignCant(station) - Fault(station).Y;

    public double Gauge(double station) => _spec.Gauge + Fault(station).X;

    /// <summary>A place in the canted plane of the track at an offset: X to the left of its centre, and Y above its rails.</summary>
    public Vec3 At(double station, double track, Vec2 place)
    {
        place = _spec.Faults.Where(_ => track == 0).Aggregate(place, (sum, fault) => sum + fault.Shift * fault.Share(station));
        var (aside, up) = place.Turned(Math.Asin(DesignCant(station) / (_spec.Gauge + HeadWidth)));
        return Alignment.PlanAt(station, track + aside).WithZ(Alignment.HeightAt(station) + up);
    }

    /// <summary>Without cant.</summary>
    public Vec3 Level(double station, double offset, double height) =>
        Alignment.PlanAt(station, offset).WithZ(Alignment.HeightAt(station) + height);

    /// <summary>How far the first track's left rail lies outward (X) and low (Y).</summary>
    public Vec2 Fault(double station) =>
        _spec.Faults.Aggregate(default(Vec2), (sum, fault) => sum + new Vec2(fault.Outward, fault.Low) * fault.Share(station));

    /// <summary>Wires run straight from mast to mast. The messenger hangs above the contact wire.</summary>
    public Vec3 Wire(double station, double track, bool isMessenger)
    {
        var masts = MastStations;
        var i = Math.Clamp((int)((station - masts[0]) / Span), 0, masts.Length - 2);
        var share = (station - masts[i]) / Span;
        Vec3 Support(int mast) => At(masts[mast], track, new(mast % 2 == 0 ? Stagger : -Stagger, ContactHeight));
        return Vec3.Lerp(Support(i), Support(i + 1), share) + Vec3.Up * (isMessenger ? 1.3 - 3 * share * (1 - share) : 0);
    }

    public static double MastOffsetOf(double track) => track == 0 ? -MastOffset : track + MastOffset;
}
