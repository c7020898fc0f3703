using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Surface;

/// <summary>Where the pavement stops on one side, in metres left of the route, and what stops it.</summary>
internal readonly record struct Limit(double Offset, EdgeType Type);

/// <summary>One metre of pavement.</summary>
/// <param name="Right">Its limit on the right.</param>
/// <param name="Left">Its limit on the left.</param>
/// <param name="FirstColumn">Of <paramref name="Heights"/>, among the columns of <see cref="Ground"/>.</param>
/// <param name="Heights">Millimetres above the route, or <see cref="Unseen"/>.</param>
internal sealed record SurfaceRow(Limit Right, Limit Left, int FirstColumn, short[] Heights)
{
    public const short Unseen = short.MinValue;

    public Limit LimitOn(Side side) => side == Side.Left ? Left : Right;

    /// <summary>
    /// Whether something ends the row, and its cells mostly differ by less than so many metres. A sparse scan shows no more of a road.
    /// </summary>
    public bool IsEvenAndBounded(double step) => (Left.Type != EdgeType.Hidden || Right.Type != EdgeType.Hidden)
        && Heights.Zip(Heights.Skip(1)).Where(pair => pair.First != Unseen && pair.Second != Unseen)
            .Select(pair => Math.Abs(pair.First - pair.Second) / 1000.0).Median() < step;

    /// <summary>Metres above the route, from the cells within <paramref name="reach"/> columns; NaN if none was seen.</summary>
    public double HeightAt(double offset, int reach)
    {
        var (sum, count, middle) = (0.0, 0, Ground.ColumnAt(offset) - FirstColumn);
        for (var column = Math.Max(0, middle - reach); column <= Math.Min(Heights.Length - 1, middle + reach); column++)
        {
            (sum, count) = Heights[column] == Unseen ? (sum, count) : (sum + Heights[column], count + 1);
        }

        return sum / count / 1000;
    }
}
