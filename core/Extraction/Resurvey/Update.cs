using InfraTwin.Assets;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>What the update of each kind of corridor works with: both models on one axis, and those who saw them.</summary>
/// <param name="old">The asset so far.</param>
/// <param name="recent">The new survey, less its drift.</param>
/// <param name="covers">Whether that answers for a station.</param>
/// <param name="now">Its points.</param>
/// <param name="drift">By station, what was added to them.</param>
/// <param name="earlier">Those of the surveys before, oldest first.</param>
internal sealed class Update(
    AssetModel old,
    AssetModel recent,
    Func<double, bool> covers,
    Witness now,
    Func<double, Vec3> drift,
    IReadOnlyList<Witness> earlier)
{
    public AssetModel Old => old;

    public AssetModel Recent => recent;

    public Witness Now => now;

    public IReadOnlyList<Witness> Earlier => earlier;

    public Splice Splice { get; } = new(covers);

    /// <summary>See <see cref="AssetModel.Unveiled"/>.</summary>
    public List<Vec3> Unveiled { get; } = [.. old.Unveiled];

    public bool Covers(double station) => covers(station);

    /// <summary>Where the new survey's own points have a place.</summary>
    public Vec3 AsScanned(Vec3 point, double station) => point - drift(station);

    /// <summary>Whether the last survey that could tell saw a place empty.</summary>
    public bool WasClear(Vec3 point, Vec3 half) =>
        earlier.Reverse().Select(witness => witness.Look(point, half)).FirstOrDefault(sight => sight != Sight.Hidden) == Sight.Clear;

    /// <summary>Things on a foot. One is gone only if its place is seen empty, and new only if that was so before.</summary>
    /// <param name="of">Them, of a model.</param>
    /// <param name="body">A point amid one, and half the box around that which it would fill.</param>
    /// <param name="found">In place of the new survey's own.</param>
    public List<T> Standing<T>(Func<AssetModel, IReadOnlyList<T>> of, Func<T, (Vec3 Point, Vec3 Half)> body, IReadOnlyList<T>? found = null)
        where T : IFinding
    {
        static bool AreOne(T a, T b) => (a.Trace().First() - b.Trace().First()).Plan.Length < 0.5;
        var things = Splice.Of(of(old), found ?? of(recent), AreOne, thing =>
            now.Look(AsScanned(body(thing).Point, thing.Stations().Start), body(thing).Half) != Sight.Clear);
        Unveiled.AddRange(
            things.Where(thing => !of(old).Any(known => AreOne(known, thing)) && !WasClear(body(thing).Point, body(thing).Half))
                .Select(thing => thing.Trace().First()));
        return things;
    }

    /// <summary>A stretch of a shaft, above what barriers and bushes hide.</summary>
    public static (Vec3 Point, Vec3 Half) Shaft(Pole pole) => (pole.Foot + Vec3.Up * (pole.Height / 2), new(0.4, 0.4, pole.Height / 5));

    /// <summary>The old ones as far as they are not covered, and the new ones as far as they are.</summary>
    public IEnumerable<(T Item, Interval Stations)> Stretches<T>(Func<AssetModel, IEnumerable<T>> of, Func<T, Interval> stations) => (
        from each in of(old).Select(item => (item, IsNew: false)).Concat(of(recent).Select(item => (item, IsNew: true)))
        from part in Parts(stations(each.item), each.IsNew)
        select (each.item, Part: part)).OrderBy(each => each.Part.Start);

    private List<Interval> Parts(Interval whole, bool areCovered)
    {
        double[] steps = [.. whole.Steps(1)[..^1], whole.End];
        var parts =
            from step in steps.Zip(steps.Skip(1), (start, end) => new Interval(start, end))
            let holds = (Start: covers(step.Start) == areCovered, End: covers(step.End) == areCovered)
            where holds.Start || holds.End
            select new Interval(holds.Start ? step.Start : Seam(step), holds.End ? step.End : Seam(step));
        return Interval.Merge(parts, gap: 0);
    }

    /// <summary>Where the cover begins or ends within a step, by bisection, so that old and new meet whatever their steps.</summary>
    private double Seam(Interval step) => step.Length < 1e-4
        ? step.Middle
        : Seam(covers(step.Middle) == covers(step.Start) ? step with { Start = step.Middle } : step with { End = step.Middle });
}
