namespace InfraTwin.Geometry.Meshes;

/// <summary>
/// Set operations on solids in metres. Both are cut along their intersections in exact arithmetic, and each piece is kept or dropped
/// by its winding numbers. So closed meshes give a closed, welded one however they touch.
/// </summary>
/// <remarks>
/// The first mesh may be several solids that overlap, or an open surface, which is then only trimmed. The second must be closed and
/// must not pass through itself: take overlapping cutters away one by one.
/// </remarks>
internal static class Booleans
{
    /// <summary>Metres within which two faces are meant to lie in one plane.</summary>
    public const double Flush = 2e-5;

    private enum Operation
    {
        Difference,
        Intersection,
        Union,
    }

    public static TriangleMesh Minus(this TriangleMesh solid, TriangleMesh cutter) =>
        Touch(solid.Bounds(), cutter.Bounds(), 0) ? Combined(solid, cutter, Operation.Difference) : solid;

    public static TriangleMesh Intersection(this TriangleMesh solid, TriangleMesh other) => Combined(solid, other, Operation.Intersection);

    public static TriangleMesh Union(this TriangleMesh solid, TriangleMesh other) => Combined(solid, other, Operation.Union);

    private static bool Touch(in Box a, in Box b, double margin) =>
        a.OverlapsInPlan(b, margin) && a.Min.Z - margin <= b.Max.Z && b.Min.Z - margin <= a.Max.Z;

    private static TriangleMesh Combined(TriangleMesh solid, TriangleMesh other, Operation operation)
    {
        other = Nudged(other, solid, operation);
        var lattice = new Lattice(Box.Around(solid.Vertices.Concat(other.Vertices).DefaultIfEmpty()));
        var (first, second) = (Facets(solid, lattice), Facets(other, lattice));
        foreach (var (i, j) in Pairs([.. first.Select(facet => facet.Box)], [.. second.Select(facet => facet.Box)], 0))
        {
            first[i].Meet(second[j]);
        }

        // Where the two lie on each other, the second one's pieces stand for both. A negative count turns a piece over.
        var (kept, isSolid) = (operation == Operation.Intersection ? (true, true) : (false, false), solid.IsClosed());
        return Pieces(first, second, lattice, (before, behind) => (before > 0, behind > 0) == kept ? 1 : 0)
            .Concat(Pieces(second, isSolid ? first : [], lattice, (before, behind) => operation switch
            {
                Operation.Difference => -before,
                Operation.Intersection => behind,
                _ => 1 - before,
            }))
            .Welded();
    }

    private static Facet[] Facets(TriangleMesh mesh, Lattice lattice)
    {
        var points = Array.ConvertAll(mesh.Vertices, lattice.Snapped);
        return [.. mesh.Corners.Chunk(3).Select(t => new Facet(points[t[0]], points[t[1]], points[t[2]])).Where(facet => facet.HasArea)];
    }

    private static IEnumerable<(int First, int Second)> Pairs(Box[] first, Box[] second, double margin)
    {
        var (index, all) = (new BoxIndex(second), Box.Around(second.SelectMany(box => new[] { box.Min, box.Max })));
        return from i in Enumerable.Range(0, first.Length)
               where Touch(first[i], all, margin)
               from j in index.Find(box => Touch(box, first[i], margin))
               select (i, j);
    }

    /// <summary>Each as often as its count says, from the other mesh's winding numbers before and behind it.</summary>
    private static IEnumerable<Triangle> Pieces(Facet[] facets, Facet[] others, Lattice lattice, Func<int, int, int> count)
    {
        var index = new BoxIndex([.. others.Select(facet => facet.Box)]);
        foreach (var (view, piece) in facets.SelectMany(facet => facet.Pieces().Select(piece => (facet.View, piece))))
        {
            var point = ExactPoint.Inside(piece[0], piece[1], piece[2]);
            var (ray, across) = (view with { Sense = 1 }, (view with { Sense = 1 }).Flat(point.Near));
            bool IsOnRay(Box box) => ray.Flat(box.Min) - across is { X: < 1, Y: < 1 } && across - ray.Flat(box.Max) is { X: < 1, Y: < 1 };
            var windings = index.Find(IsOnRay).ConvertAll(other => others[other].Winding(point, view));
            var times = count(windings.Sum(winding => winding.Before), windings.Sum(winding => winding.Behind));
            for (var i = 0; i < Math.Abs(times); i++)
            {
                yield return new(lattice.Place(piece[0]), lattice.Place(piece[times > 0 ? 1 : 2]), lattice.Place(piece[times > 0 ? 2 : 1]));
            }
        }
    }

    /// <summary>
    /// Faces that are flush but for rounding would leave a skin over an opening, or a crack in a union. So those of the second mesh
    /// move a little: out of the solid or, for a union, into it.
    /// </summary>
    private static TriangleMesh Nudged(TriangleMesh other, TriangleMesh solid, Operation operation)
    {
        Triangle[] faces = [.. solid.Triangles()], own = [.. other.Triangles()];
        static Box[] Boxes(Triangle[] triangles) => Array.ConvertAll(triangles, t => Box.Around([t.A, t.B, t.C]));
        var sense = operation == Operation.Union ? -1 : 1;
        var pushes =
            from pair in Pairs(Boxes(faces), Boxes(own), Flush)
            let face = faces[pair.First]
            let facing = face.Normal.Dot(own[pair.Second].Normal)
            where (sense < 0 ? -facing : Math.Abs(facing)) > 0.9999
            let push = Push(own[pair.Second], face, face.Normal * sense)
            where push is not null

            // A face that is flush with two of opposite sense cannot clear both. The push that keeps a skin away has the last word.
            orderby facing > 0 == (operation == Operation.Difference)
            from corner in other.Corners[(3 * pair.Second)..(3 * pair.Second + 3)]
            group (Way: face.Normal * sense, Length: push.Value) by other.Vertices[corner];

        // A corner on several such faces has to clear them all, which a few rounds see to.
        var moves = pushes.ToDictionary(corner => corner.Key, corner => Enumerable.Repeat(corner, 4).SelectMany(round => round)
            .Aggregate(default(Vec3), (move, push) => move + push.Way * Math.Max(0, push.Length - move.Dot(push.Way))));
        return other.Moved(vertex => vertex + moves.GetValueOrDefault(vertex));
    }

    /// <summary>How far a triangle has to go one way to be clear of a parallel face; null if the two are not flush.</summary>
    private static double? Push(Triangle moved, Triangle face, Vec3 way)
    {
        double[] Heights(Triangle of, Triangle over) =>
            [.. new[] { of.A, of.B, of.C }.Select(corner => (corner - over.A).Dot(over.Normal) * Math.Sign(over.Normal.Dot(way)))];

        // The smaller is measured against the larger, whose plane is the surer.
        var lacking = moved.Area < face.Area ? Array.ConvertAll(Heights(moved, face), height => -height) : Heights(face, moved);

        // The lattice keeps faces in one plane if that is square to an axis.
        var isExact = lacking is [0, 0, 0] && new[] { way.X, way.Y, way.Z }.Count(part => part == 0) == 2;
        return lacking.Max(Math.Abs) > Flush ? null : isExact ? 0 : lacking.Max() + 3 * Welding.Tolerance;
    }
}
