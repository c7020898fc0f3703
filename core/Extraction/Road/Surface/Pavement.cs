using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Surface;

/// <summary>
/// Finds the paved surface of a tile. The vehicle stands on it, so each row is followed outward from the route for as long as
/// the ground stays as smooth as it is there. Rows then lend each other what a pothole or a passing car cut off.
/// </summary>
internal static class Pavement
{
    // Columns to each side of the route that are surely road, and rows that count as neighbours.
    private const int UnderVehicle = 6;
    private const int NearbyRows = 12;

    /// <summary>A row for each metre of the tile, overlap included; null where there is no pavement under the vehicle.</summary>
    public static SurfaceRow?[] Find(Raster<GroundCell> ground, SurfaceOptions options)
    {
        var middle = ground.Columns / 2;
        var levels = new double[ground.Rows];
        var (steps, roughness) = (new List<double>(), new List<double>());
        for (var row = 0; row < ground.Rows; row++)
        {
            var under = ground.Row(row)[(middle - UnderVehicle)..(middle + UnderVehicle)].ToArray().Where(cell => cell.Count > 0).ToArray();
            levels[row] = under.Select(cell => cell.Height).Median();
            steps.AddRange(under.Zip(under.Skip(1), (a, b) => Math.Abs(a.Height - b.Height)));
            roughness.AddRange(under.Where(cell => cell.Count > 2).Select(cell => cell.Roughness));
        }

        if (StandsOnRails(ground, levels) || IsRougherThanItsSurroundings(ground, roughness.Median(), options))
        {
            return new SurfaceRow?[ground.Rows];
        }

        var tolerance = new Tolerance(
            double.MaxNumber(options.Step, 3 * Statistics.SigmaPerMad * steps.Median()),
            double.MaxNumber(options.Roughness, 2 * roughness.Median()));

        // The scanner rides at a steady height, so a row far from its neighbours' level shows something lying on the road.
        var usual = Statistics.RunningQuantile(levels, NearbyRows, 0.5);
        using var surface = new Raster<double>(ground.Rows, ground.Columns, double.NaN);
        var limits = new (Limit Right, Limit Left)?[ground.Rows];
        for (var row = 0; row < ground.Rows; row++)
        {
            if (Math.Abs(levels[row] - usual[row]) <= options.HighestKerb / 2)
            {
                limits[row] = (
                    CrossSectionWalk.Follow(ground.Row(row), surface.Row(row), levels[row], Side.Right, tolerance, options),
                    CrossSectionWalk.Follow(ground.Row(row), surface.Row(row), levels[row], Side.Left, tolerance, options));
            }
        }

        var right = Statistics.RunningQuantile([.. limits.Select(limit => limit?.Right.Offset ?? double.NaN)], NearbyRows, 0.25);
        var left = Statistics.RunningQuantile([.. limits.Select(limit => limit?.Left.Offset ?? double.NaN)], NearbyRows, 0.75);
        var rows = new SurfaceRow?[ground.Rows];
        for (var row = 0; row < ground.Rows; row++)
        {
            if (limits[row] is { } limit
                && Ground.ColumnAt(right[row]) is var first
                && Ground.ColumnAt(left[row]) is var end
                && end > first)
            {
                var heights = new short[end - first];
                for (var column = first; column < end; column++)
                {
                    var height = ground[row, column].Height;
                    var paved = Math.Abs(height - NearestInColumn(surface, row, column)) <= 2 * tolerance.Step
                        && ground[row, column].Roughness <= 1.5 * tolerance.Roughness;
                    heights[column - first] = paved ? (short)Math.Round(height * 1000) : SurfaceRow.Unseen;
                }

                rows[row] = new(limit.Right, limit.Left, first, heights);
            }
        }

        return rows;
    }

    /// <summary>No road vehicle has something as high as a rail running along under both of its sides, and little else.</summary>
    private static bool StandsOnRails(Raster<GroundCell> ground, double[] levels)
    {
        int Raised(int row, Side side) => Enumerable.Range(1, 2 * UnderVehicle)
            .Select(step => ground[row, ground.Columns / 2 + (int)side * step])
            .Count(cell => 5 * cell.Raised > cell.Count || cell.Height - levels[row] > 0.1);
        bool HasRail(int row, Side side) => Raised(row, side) is > 0 and < UnderVehicle;
        var seen = Enumerable.Range(0, ground.Rows).Where(row => !double.IsNaN(levels[row])).ToList();
        return 3 * seen.Count(row => HasRail(row, Side.Left) && HasRail(row, Side.Right)) > 2 * seen.Count;
    }

    /// <summary>
    /// Scatter may be the scanner's, unless other ground in the same tile has far less: then the route runs beside the road.
    /// </summary>
    private static bool IsRougherThanItsSurroundings(Raster<GroundCell> ground, double roughness, SurfaceOptions options)
    {
        if (!(roughness > 1.5 * options.Roughness))
        {
            return false;
        }

        var smoothest = Enumerable.Range(0, ground.Columns)
            .Select(column => Enumerable.Range(0, ground.Rows).Select(row => ground[row, column]).Where(cell => cell.Count > 2).ToList())
            .Where(cells => 2 * cells.Count > ground.Rows)
            .Select(cells => cells.Select(cell => cell.Roughness).Median())
            .Order().ElementAtOrDefault(2 * UnderVehicle);
        return smoothest > 0 && roughness > 4 * smoothest;
    }

    private static double NearestInColumn(Raster<double> surface, int row, int column)
    {
        for (var step = 0; step <= 2 * NearbyRows; step++)
        {
            var other = row + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
            if ((uint)other < surface.Rows && !double.IsNaN(surface[other, column]))
            {
                return surface[other, column];
            }
        }

        return double.NaN;
    }
}

/// <summary>How far, in metres, a cell's height may stray from the surface and its points from each other, in this scan.</summary>
internal readonly record struct Tolerance(double Step, double Roughness);
