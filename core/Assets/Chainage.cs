using InfraTwin.Geometry;

namespace InfraTwin.Assets;

/// <summary>The owner's stations by distance along an alignment. Records hold distances, and every output shows these.</summary>
/// <param name="Knots">Distance and station, two at least, joined by straight lines. Two at one distance are a break.</param>
internal sealed record Chainage(Vec2[] Knots)
{
    /// <param name="start">The station at distance 0.</param>
    /// <param name="sense">-1 if stations fall along the alignment.</param>
    public static Chainage From(double start, int sense = 1) => new([new(0, start), new(1, start + sense)]);

    /// <summary>Stations that rise metre for metre, and start anew at each equation of a distance and the station ahead.</summary>
    public static Chainage WithBreaks(double start, IEnumerable<Vec2> equations)
    {
        List<Vec2> knots = [new(0, start)];
        foreach (var ahead in equations.Where(equation => equation.X > 0).OrderBy(equation => equation.X))
        {
            var back = new Vec2(ahead.X, knots[^1].Y + ahead.X - knots[^1].X);
            if (Math.Abs(back.Y - ahead.Y) > 0.001)
            {
                knots.AddRange(back, ahead);
            }
        }

        return new([.. knots, knots[^1] + new Vec2(1, 1)]);
    }

    public bool Rises() => Knots[1].Y >= Knots[0].Y;

    public double At(double distance) => Knots.At(distance);

    /// <summary>In the direction of travel, so the end may be less than the start.</summary>
    public Interval At(Interval distances) => new(At(distances.Start), At(distances.End));

    /// <summary>The first place with that station; NaN if a break passes over it.</summary>
    public double DistanceAt(double station)
    {
        var places =
            from i in Enumerable.Range(0, Knots.Length - 1)
            let share = (station - Knots[i].Y) / (Knots[i + 1].Y - Knots[i].Y)
            where Knots[i + 1].X > Knots[i].X && (share >= 0 || i == 0) && (share <= 1 || i == Knots.Length - 2)
            select double.Lerp(Knots[i].X, Knots[i + 1].X, share);
        return places.FirstOrDefault(double.NaN);
    }

    /// <summary>The distance of each break, with the stations behind and ahead of it.</summary>
    public IEnumerable<(double Distance, double Back, double Ahead)> Breaks() =>
        Knots.Zip(Knots.Skip(1)).Where(pair => pair.First.X == pair.Second.X).Select(pair => (pair.First.X, pair.First.Y, pair.Second.Y));
}
