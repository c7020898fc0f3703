namespace InfraTwin.Geometry;

/// <summary>Simple polygons, their corners counter-clockwise.</summary>
internal static class Polygon
{
    /// <summary>Negative if the corners are clockwise.</summary>
    public static double Area(IReadOnlyList<Vec2> corners) =>
        corners.Select((corner, i) => corner.Cross(corners[(i + 1) % corners.Count])).Sum() / 2;

    /// <summary>Whichever way the corners run.</summary>
    public static bool Contains(Vec2[] corners, Vec2 point)
    {
        var isInside = false;
        for (var i = 0; i < corners.Length; i++)
        {
            var (a, b) = (corners[i], corners[(i + 1) % corners.Length]);
            isInside ^= a.Y > point.Y != b.Y > point.Y && point.X < double.Lerp(a.X, b.X, (point.Y - a.Y) / (b.Y - a.Y));
        }

        return isInside;
    }

    /// <summary>Whether no two sides cross.</summary>
    public static bool IsSimple(Vec2[] corners)
    {
        static bool Parts((Vec2 From, Vec2 To) side, (Vec2 From, Vec2 To) other) =>
            (side.To - side.From).Cross(other.From - side.From) * (side.To - side.From).Cross(other.To - side.From) < 0;
        var sides = corners.Zip([.. corners[1..], corners[0]]).ToList();
        return !sides.Exists(a => sides.Exists(b => Parts(a, b) && Parts(b, a)));
    }

    public static Vec2[] Circle(double diameter, int sides = 12) =>
        [.. Enumerable.Range(0, sides).Select(i => Vec2.FromAngle(Math.Tau * i / sides) * (diameter / 2))];

    public static Vec2[] Rectangle(double width, double height) =>
        [new(-width / 2, -height / 2), new(width / 2, -height / 2), new(width / 2, height / 2), new(-width / 2, height / 2)];

    /// <summary>By cutting off ears: corners whose triangle holds no other.</summary>
    public static IEnumerable<int[]> Triangles(IReadOnlyList<Vec2> corners)
    {
        var left = Enumerable.Range(0, corners.Count).ToList();
        double Turn(int a, int b, int c) => (corners[b] - corners[a]).Cross(corners[c] - corners[a]);
        bool IsEar(int[] t) => Turn(t[0], t[1], t[2]) > 0
            && !left.Except(t).Any(i => Turn(t[0], t[1], i) >= 0 && Turn(t[1], t[2], i) >= 0 && Turn(t[2], t[0], i) >= 0);
        while (left.Count > 2)
        {
            var ears = left.Select((corner, i) => new[] { left[(i + left.Count - 1) % left.Count], corner, left[(i + 1) % left.Count] });
            var ear = ears.FirstOrDefault(IsEar) ?? ears.First();
            left.Remove(ear[1]);
            yield return ear;
        }
    }
}
