using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Trusses;

/// <summary>A member through its joints, in the bridge's frame, with how far its middle is bent to the left.</summary>
internal sealed record TrueMember(MemberRole Role, Vec3[] Joints, Section Section, double Bow = 0);

/// <summary>The truth of a simulated truss. Its frame has X along the bridge from the first joint of the right bottom chord.</summary>
internal sealed class TrussLayout
{
    private readonly TrussSpec _spec;

    public TrussLayout(TrussSpec spec)
    {
        var noise = new Noise(spec.Seed);
        _spec = spec;
        Frame = new(
            new(Math.Round(noise.Between(4e5, 6e5)), Math.Round(noise.Between(5.3e6, 5.9e6)), 200),
            Vec2.FromAngle(noise.Between(0, Math.Tau)));
        foreach (var side in new[] { 0, 1 })
        {
            Members.AddRange([
                new(MemberRole.Chord, Chord(side, false), spec.Chord),
                new(MemberRole.Chord, Chord(side, true), spec.Chord),
                .. Web(side),
            ]);
        }

        foreach (var isTop in spec.IsDeckTruss || spec.IsOpen ? [false] : new[] { false, true })
        {
            var (right, left) = (Chord(0, isTop), Chord(1, isTop));
            Members.AddRange(right.Zip(left, (a, b) => new TrueMember(MemberRole.Strut, [a, b], spec.Strut)));
            Members.AddRange(right.Zip(left[1..]).Concat(right[1..].Zip(left)).Select(Brace));
        }

        if (spec is { IsDeckTruss: true, Pattern: not WebPattern.Warren })
        {
            Members.AddRange(Chord(0, false).Zip(Chord(1, true)).Concat(Chord(0, true).Zip(Chord(1, false))).Select(Brace));
        }
    }

    public PlanFrame Frame { get; }

    public List<TrueMember> Members { get; } = [];

    public double Length => _spec.Panels * _spec.Panel;

    /// <summary>A height above the bottom chords, which slope.</summary>
    public Vec3 At(double x, double y, double up) => new(x + _spec.Skew * y / _spec.Width, y, up + _spec.Slope * x);

    private TrueMember Brace((Vec3 From, Vec3 To) ends) => new(MemberRole.Brace, [ends.From, ends.To], _spec.Brace);

    private Vec3[] Chord(int side, bool isTop) => isTop && _spec.HasRakingEnds ? Joints(side, isTop)[1..^1] : Joints(side, isTop);

    private Vec3[] Joints(int side, bool isTop)
    {
        var isOffset = isTop && _spec.Pattern == WebPattern.Warren;
        return
        [
            .. from i in Enumerable.Range(0, _spec.Panels + (isOffset ? 0 : 1))
            let x = (i + (isOffset ? 0.5 : 0)) * _spec.Panel
            select At(x, side * _spec.Width, isTop ? _spec.Depth + 4 * _spec.Rise * x * (Length - x) / (Length * Length) : 0),
        ];
    }

    private IEnumerable<TrueMember> Web(int side)
    {
        var (bottom, top) = (Joints(side, false), Joints(side, true));
        Vec3[][] Diagonals(int i) => (_spec.Pattern, IsFirstHalf: 2 * i < _spec.Panels) switch
        {
            _ when _spec.HasRakingEnds && i == 0 => [[bottom[i], top[i + 1]]],
            _ when _spec.HasRakingEnds && i == _spec.Panels - 1 => [[top[i], bottom[i + 1]]],
            (WebPattern.Warren, _) => [[bottom[i], top[i]], [top[i], bottom[i + 1]]],
            (WebPattern.Crossed, _) => [[bottom[i], top[i + 1]], [top[i], bottom[i + 1]]],
            (WebPattern.Pratt, true) or (WebPattern.Howe, false) => [[top[i], bottom[i + 1]]],
            _ => [[bottom[i], top[i + 1]]],
        };
        return
        [
            .. _spec.Pattern == WebPattern.Warren
                ? []
                : bottom.Zip(top, (foot, head) => new TrueMember(MemberRole.Post, [foot, head], _spec.Post))
                    .Where(post => Chord(side, true).Contains(post.Joints[1])),
            .. from i in Enumerable.Range(0, _spec.Panels)
            from ends in Diagonals(i).Index().Skip(side == 0 && i == _spec.Missing ? 1 : 0)
            select new TrueMember(
                MemberRole.Diagonal,
                ends.Item,
                _spec.Diagonal,
                side == 1 && i == _spec.Bent && ends.Index == 0 ? 0.08 : 0),
        ];
    }
}
