using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Frames;

/// <summary>
/// An Euler-Bernoulli beam. Its twelve unknowns are the displacements and then the rotations of each end; in its own frame
/// these run along it, along its section's X and along its Y.
/// </summary>
internal sealed class BeamElement
{
    public const int Unknowns = 12;

    private readonly double[,] _stiffness = new double[Unknowns, Unknowns];
    private readonly Vec3[] _axes;
    private readonly SectionProperties _section;
    private readonly double _length;

    // Newtons a metre in its own frame, and the loads at its ends that do the same work.
    private readonly Vec3 _weight;
    private readonly double[] _loads;

    public BeamElement(Segment axis, Beam beam, bool hasWeight)
    {
        (_axes, _section, _length) = ([axis.Direction, beam.X, axis.Direction.Cross(beam.X)], beam.Section(), axis.Length);
        var l = _length;
        Put([0, 6], Frame.Young * _section.Area / l, [1, -1, -1, 1]);
        Put([3, 9], Frame.Young / (2 * (1 + Frame.Poisson)) * _section.Torsion / l, [1, -1, -1, 1]);
        static double[] Bending(double l) =>
            [12, 6 * l, -12, 6 * l, 6 * l, 4 * l * l, -6 * l, 2 * l * l, -12, -6 * l, 12, -6 * l, 6 * l, 2 * l * l, -6 * l, 4 * l * l];
        Put([1, 5, 7, 11], Frame.Young * _section.Inertia.X / (l * l * l), Bending(l));
        Put([2, 4, 8, 10], Frame.Young * _section.Inertia.Y / (l * l * l), Bending(-l));
        Mass = Frame.Density * SectionProperties.Of(beam.Member.Section).Area * l;
        _weight = new Vec3(_axes[0].Z, _axes[1].Z, _axes[2].Z) * (hasWeight ? -Frame.Gravity * Mass / l : 0);
        var (force, moment) = (_weight * (l / 2), _weight * (l * l / 12));
        _loads = [force.X, force.Y, force.Z, 0, -moment.Z, moment.Y, force.X, force.Y, force.Z, 0, moment.Z, -moment.Y];
    }

    /// <summary>Kilograms, as it was built: a loss of section is local, and must not pass for a lighter load.</summary>
    public double Mass { get; }

    /// <summary>Its weight, in the bridge's frame.</summary>
    public double[] Loads => Outward(_loads);

    /// <summary>The forces on its ends, in the bridge's frame, that its weightless self needs to take on these displacements.</summary>
    public double[] Resistance(double[] displacements) => Outward(Elastic(displacements));

    /// <summary>The axial force at its middle, tension positive; and the greatest moment and normal stress along it.</summary>
    public (double Axial, double Moment, double Stress) Effects(double[] displacements)
    {
        var end = Elastic(displacements).Zip(_loads, (elastic, load) => elastic - load).ToArray();
        double Axial(double x) => -end[0] - _weight.X * x;
        var sections = new Interval(0, _length).Steps(_length / 8).Select(x =>
        {
            var moments = new Vec2(end[1] * x - end[5] + _weight.Y * x * x / 2, end[2] * x + end[4] + _weight.Z * x * x / 2);
            var bending =
                Math.Abs(moments.X) * _section.Fibre.X / _section.Inertia.X
                + Math.Abs(moments.Y) * _section.Fibre.Y / _section.Inertia.Y;
            return (Moment: moments.Length, Stress: Math.Abs(Axial(x)) / _section.Area + bending);
        }).ToList();
        return (Axial(_length / 2), sections.Max(section => section.Moment), sections.Max(section => section.Stress));
    }

    private double[] Elastic(double[] displacements)
    {
        var own = displacements.Chunk(3).SelectMany(v => _axes.Select(axis => axis.Dot(new(v[0], v[1], v[2])))).ToArray();
        return [.. Enumerable.Range(0, Unknowns).Select(row => own.Select((value, column) => _stiffness[row, column] * value).Sum())];
    }

    private double[] Outward(double[] own) =>
        [.. own.Chunk(3).Select(v => _axes[0] * v[0] + _axes[1] * v[1] + _axes[2] * v[2]).SelectMany(v => new[] { v.X, v.Y, v.Z })];

    private void Put(int[] unknowns, double factor, double[] entries)
    {
        for (var i = 0; i < entries.Length; i++)
        {
            _stiffness[unknowns[i / unknowns.Length], unknowns[i % unknowns.Length]] = factor * entries[i];
        }
    }
}
