using System.Runtime.CompilerServices;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Sections;

/// <summary>
/// Looks along a member until its faces are lines. Tilt, roll and bow are each chosen to make the histograms across it
/// sharpest, which needs no model of the section and is not drawn towards the side that was seen.
/// </summary>
internal sealed class Sighting
{
    // Metres: a histogram's bin; and how far an end, or the middle, may lie from where it was thought to be.
    private const double Bin = 0.008, FurthestEnd = 0.16, FurthestBow = 0.24;

    // Fewer points fall into lines by chance.
    private const int FewestPoints = 80, MostPoints = 1500, Bins = 512;

    private readonly Segment _guess;
    private readonly Vec3 _u, _v;

    // Across and up from the guess, and from -1 to 1 along it.
    private readonly Vec3[] _points, _sample;
    private readonly Vec2 _bow;
    private Vec2 _tilt;
    private double _roll;

    public Sighting(Segment guess, List<Vec3> points)
    {
        (_guess, _u) = (guess, Bar.Unrolled(guess));
        _v = guess.Direction.Cross(_u);
        var (middle, along) = (guess.Middle, guess.Direction * (2 / guess.Length));
        _points = [.. points.Select(point => point - middle).Select(away => new Vec3(away.Dot(_u), away.Dot(_v), away.Dot(along)))];
        _sample = [.. _points.Where((_, i) => i % (_points.Length / MostPoints + 1) == 0)];
        if (_sample.Length < FewestPoints)
        {
            return;
        }

        Tilt(FurthestEnd);
        Turn();
        var (straight, tilt) = (Sharpness(), _tilt);
        _bow = new(Best(0, FurthestBow, Bin, at => Sharpness(0, _tilt.X, at)), Best(0, FurthestBow, Bin, at => Sharpness(1, _tilt.Y, at)));
        Tilt(4 * Bin);
        if (Sharpness() < Clearly * straight)
        {
            (_bow, _tilt) = (default, tilt);
            Tilt(4 * Bin);
        }
    }

    /// <summary>Of the stretch that was looked along.</summary>
    public double Bow => _bow.Length;

    public Vec3 X => Direction(new(1, 0));

    /// <summary>The factor by which a roll or a bow must sharpen the view, since few members have any.</summary>
    private double Clearly => 1.13 + 30.0 / _sample.Length;

    /// <summary>X and Y in the section, and Z from -1 to 1 along the member.</summary>
    public List<Vec3> View() =>
        [.. _points.Select(point => (point.Plan.Turned(-_roll) - _tilt * point.Z - _bow * (1 - point.Z * point.Z)).WithZ(point.Z))];

    public Vec3 Direction(Vec2 inView) => _u * inView.Turned(_roll).X + _v * inView.Turned(_roll).Y;

    /// <summary>Through a place in the view. That of a bent member is the line between its ends, which lie beyond the stretch.</summary>
    /// <param name="centre">The place.</param>
    /// <param name="share">Of the member's length that the stretch is.</param>
    public Segment Axis(Vec2 centre, double share)
    {
        centre += _bow * (1 - 1 / (share * share));
        return new(_guess.Start + Direction(centre - _tilt), _guess.End + Direction(centre + _tilt));
    }

    private static double Best(double around, double reach, double step, Func<double, double> sharpness)
    {
        var coarse = new Interval(around - reach, around + reach).Steps(step).MaxBy(sharpness);
        return new Interval(coarse - step, coarse + step).Steps(step / 4).MaxBy(sharpness);
    }

    private void Tilt(double reach) =>
        _tilt = new(Best(_tilt.X, reach, Bin, at => Sharpness(0, at, _bow.X)), Best(_tilt.Y, reach, Bin, at => Sharpness(1, at, _bow.Y)));

    private void Turn()
    {
        var (level, tilt) = (Sharpness(), _tilt);
        double Rolled(double roll)
        {
            (_roll, _tilt) = (roll, tilt.Turned(-roll));
            return Sharpness();
        }

        Rolled(Rolled(Best(0, Math.PI / 4, 0.05, Rolled)) > Clearly * level ? _roll : 0);
    }

    private double Sharpness() => Sharpness(0, _tilt.X, _bow.X) + Sharpness(1, _tilt.Y, _bow.Y);

    /// <summary>The sum of the squared counts along the view's X (0) or Y (1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sharpness(int axis, double tilt, double bow)
    {
        Span<float> counts = stackalloc float[Bins];
        var (direction, sum) = (Vec2.FromAngle(_roll + axis * Math.PI / 2), 0.0);
        foreach (var (x, y, z) in _sample)
        {
            var at = (x * direction.X + y * direction.Y - tilt * z - bow * (1 - z * z)) / Bin + Bins / 2;
            if (at is > 0 and < Bins - 1)
            {
                var bin = double.ConvertToIntegerNative<int>(at);
                counts[bin] += (float)(bin + 1 - at);
                counts[bin + 1] += (float)(at - bin);
            }
        }

        // Neighbouring bins are multiplied too, so that it does not matter where in a bin a face falls.
        for (var i = 1; i < Bins; i++)
        {
            sum += (counts[i] + counts[i - 1]) * (counts[i] + counts[i - 1]);
        }

        return sum;
    }
}
