namespace InfraTwin.Geometry.Meshes;

/// <summary>Fills flat faces with triangles.</summary>
internal static class Triangulation
{
    // A triangle around any lattice in any view, in units of its reach.
    private static readonly Vec2[] Around = [new(-1, -5), new(5, 0), new(-1, 5)];

    /// <summary>
    /// What an odd number of loops enclose, facing as the largest loop does. Loops may touch and cross. Every corner is kept, also
    /// one on a straight side, so that the face still meets its neighbours.
    /// </summary>
    public static IEnumerable<Triangle> Of(params IReadOnlyList<Vec3[]> loops)
    {
        loops = [.. loops.Where(loop => loop.Length > 2)];
        var normal = loops.Select(Normal).DefaultIfEmpty().MaxBy(each => each.Length);
        if (loops is [{ Length: <= 4 } only] && Corners(only).All(turn => turn.Dot(normal) > 1e-6 * normal.Dot(normal)))
        {
            return Enumerable.Range(1, only.Length - 2).Select(i => new Triangle(only[0], only[i], only[i + 1]));
        }

        var (view, lattice) = (View.Facing(normal), new Lattice(Box.Around(loops.SelectMany(loop => loop).DefaultIfEmpty())));
        var sides = loops.Select(loop => Array.ConvertAll(loop, lattice.Snapped)).SelectMany(loop => loop.Zip([.. loop[1..], loop[0]]));
        var around = Array.ConvertAll(Around, p => ExactPoint.At(view.Raised(p * Lattice.Reach)));
        return new Subdivision(view, around, [.. sides]).Enclosed()
            .Select(corners => new Triangle(lattice.Place(corners[0]), lattice.Place(corners[1]), lattice.Place(corners[2])));
    }

    /// <summary>Its length is twice the loop's area.</summary>
    public static Vec3 Normal(Vec3[] loop) =>
        loop.Skip(1).Zip(loop.Skip(2), (a, b) => (a - loop[0]).Cross(b - loop[0])).Aggregate(default(Vec3), (sum, part) => sum + part);

    private static IEnumerable<Vec3> Corners(Vec3[] loop) =>
        loop.Select((corner, i) => (loop[(i + 1) % loop.Length] - corner).Cross(loop[(i + loop.Length - 1) % loop.Length] - corner));
}
