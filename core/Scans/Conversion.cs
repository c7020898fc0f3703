using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Scans;

/// <summary>How one scan's points become the survey's: in its coordinate system, and with a brightness of 16 bits.</summary>
/// <param name="From">The scan's system.</param>
/// <param name="To">The survey's, if the scan has to be projected into it. Heights stay as they are.</param>
/// <param name="Brightness">Null if the intensities serve as they are.</param>
/// <param name="Scale">For a scan whose size is not true.</param>
internal sealed record Conversion(CoordinateSystem From, CoordinateSystem? To = null, Brightness? Brightness = null, double Scale = 1)
{
    /// <summary>Metres in a unit of each axis, after the conversion.</summary>
    public Vec3 ToMetres() => ((To ?? From).ToMetres() with { Z = From.ToMetres().Z }) * Scale;

    /// <summary>Converts a batch in place. It is for one thread.</summary>
    public Action<PointBatch> Prepare()
    {
        var project = PrepareProjection();
        return batch =>
        {
            for (var i = 0; project is not null && i < batch.Count; i++)
            {
                (batch.X[i], batch.Y[i]) = project(batch[i].Plan);
            }

            Brightness?.Apply(batch);
        };
    }

    /// <summary>Gives a point's place in the survey's system, in metres. It is for one thread.</summary>
    public Func<Vec3, Vec3> PreparePlace()
    {
        var (project, toMetres) = (PrepareProjection(), ToMetres());
        return point => (project?.Invoke(point.Plan).WithZ(point.Z) ?? point).Scaled(toMetres);
    }

    /// <summary>Null if none is needed.</summary>
    private Func<Vec2, Vec2>? PrepareProjection()
    {
        var (from, to) = To is null ? (null, null) : (Projection.Of(From), Projection.Of(To));
        return from is null || to is null ? null : point => to.FromDegrees(from.ToDegrees(point));
    }
}

/// <summary>Brings a scan's intensity, or the luma of its colour, to whole numbers of 16 bits in proportion to the light.</summary>
internal sealed record Brightness(bool FromColour, float Offset, float Gain)
{
    /// <summary>From a sample of the values. The steps are coarse, so that the scans of one survey choose alike.</summary>
    public static Brightness Of(bool fromColour, IReadOnlyCollection<float> values)
    {
        // Quantiles, because one glint must not darken all the rest.
        float Level(double share) => (float)values.Select(value => (double)value).Quantile(share);

        // Leica's PTS counts from -2048. Others' negative values, such as decibels, are only shifted.
        var (least, most, whole) = (Level(0.001), Level(0.99), !fromColour && values.All(float.IsInteger));
        var offset = least >= 0 ? 0 : whole && least >= -2048 && most < 2048 ? 2048 : MathF.Ceiling(-least / 8) * 8;
        var gain = (most + offset) switch
        {
            <= ushort.MaxValue when whole => 1,
            <= 1 => ushort.MaxValue,
            <= byte.MaxValue => 256,
            <= ushort.MaxValue => 1,
            var greatest => MathF.ScaleB(1, 14 - MathF.ILogB(greatest)),
        };
        return new(fromColour, offset, gain);
    }

    public static float Luma((float Red, float Green, float Blue) colour) =>
        0.299f * colour.Red + 0.587f * colour.Green + 0.114f * colour.Blue;

    public void Apply(PointBatch batch)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            var value = FromColour ? Luma(batch.Colour[i]) : batch.Intensity[i];
            batch.Intensity[i] = Math.Clamp(MathF.Round((value + Offset) * Gain), 0, ushort.MaxValue);
        }
    }
}
