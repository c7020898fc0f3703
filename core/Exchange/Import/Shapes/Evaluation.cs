using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Why an instance gives no geometry.</summary>
internal sealed class ShapeException(StepInstance instance, string cause) : Exception($"{instance} {cause}");

/// <summary>What the readers of one model's geometry share: values in metres and radians, and limits on what a file can ask for.</summary>
internal sealed class Evaluation(ModelSpace space)
{
    /// <summary>Metres by which a chord may leave its curve.</summary>
    public const double Sag = 0.001;

    /// <summary>Of one curve, profile or face, and of one product.</summary>
    public const int MostPoints = 20_000, MostTriangles = 2_000_000;

    // Instances that rest on each other, as a chain of clippings does.
    private const int Deepest = 300;

    private readonly Dictionary<(StepInstance, Type), object?> _known = [];
    private int _depth;

    public double Unit => space.Unit;

    public double Angle => space.Angle;

    public static ShapeException Unsupported(StepInstance instance) => new(instance, "is of a kind that is not evaluated");

    /// <summary>Values that no check foresees, such as lists that do not match, fail only the instance that holds them.</summary>
    public static T Guarded<T>(StepInstance instance, Func<T> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (Exception fault) when (fault is ArgumentException or ArithmeticException or IndexOutOfRangeException
            or InvalidOperationException)
        {
            throw new ShapeException(instance, "has values that make no shape");
        }
    }

    /// <summary>Evaluates an instance once however many use it, and refuses one that rests on itself.</summary>
    public T Once<T>(StepInstance instance, Func<T> evaluate)
        where T : notnull
    {
        var key = (instance, typeof(T));
        if (_known.TryAdd(key, null))
        {
            try
            {
                _known[key] = ++_depth > Deepest ? new ShapeException(instance, $"is nested more than {Deepest} deep")
                    : Guarded(instance, evaluate);
            }
            catch (ShapeException fault)
            {
                _known[key] = fault;
            }

            _depth--;
        }

        return _known[key] is T value ? value : throw (_known[key] as ShapeException ?? new(instance, "is defined by itself"));
    }

    /// <summary>Zero if it is left out.</summary>
    public double Length(StepInstance instance, string attribute) => (instance.Number(attribute) ?? 0) * Unit;

    public double Size(StepInstance instance, string attribute) =>
        Length(instance, attribute) is > 0 and < 1e8 and var size ? size : throw new ShapeException(instance, $"has no usable {attribute}");

    public Vec3 Point(StepInstance point) => Point(point, point["Coordinates"]);

    public Vec3[] Points(StepInstance list) => Once(list, () => Array.ConvertAll(list.Items("CoordList"), item => Point(list, item)));

    private Vec3 Point(StepInstance owner, object? coordinates) => Relations.VectorOf(coordinates) * Unit is { Length: < 1e8 } point
        ? point
        : throw new ShapeException(owner, "has no usable coordinates");
}

internal static class NeededValues
{
    public static StepInstance Needed(this StepInstance instance, string attribute) =>
        instance.Ref(attribute) ?? throw new ShapeException(instance, $"lacks its {attribute}");

    public static List<StepInstance> AllNeeded(this StepInstance instance, string attribute) =>
        instance.Refs(attribute).ToList() is [_, ..] all && all.Count == instance.Items(attribute).Length
            ? all
            : throw new ShapeException(instance, $"lacks some of its {attribute}");

    /// <summary>A unit vector; null if it is left out.</summary>
    public static Vec3? Direction(this StepInstance instance, string attribute) => instance.Ref(attribute) is not { } direction ? null
        : direction.Vector().Unit is { IsFinite: true } unit ? unit
        : throw new ShapeException(direction, "points nowhere");

    public static Vec3 NeededDirection(this StepInstance instance, string attribute) =>
        instance.Direction(attribute) ?? throw new ShapeException(instance, $"lacks its {attribute}");

    /// <summary>The items that a list of indices from 1 stands for.</summary>
    public static T[] Pick<T>(this StepInstance owner, T[] items, object? indices) => Array.ConvertAll(
        StepInstance.NumbersOf(indices),
        index => index >= 1 && index <= items.Length
            ? items[(int)index - 1]
            : throw new ShapeException(owner, $"has the index {index} into {items.Length} points"));

    /// <summary>The items, unless they weigh more than the limit, which shows before they are all made.</summary>
    public static List<T> AtMost<T>(this IEnumerable<T> items, int most, string what, StepInstance owner, Func<T, int>? weight = null)
    {
        var sum = 0L;
        return
        [
            .. items.Select(item => (sum += weight?.Invoke(item) ?? 1) <= most
                ? item
                : throw new ShapeException(owner, $"has over {most:N0} {what}")),
        ];
    }
}
