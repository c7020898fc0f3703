using System.Runtime.CompilerServices;
using InfraTwin.Assets.Inspections;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>How much of an element a scan has inspected: where its points are no more than about 5 cm apart.</summary>
internal static class Coverage
{
    // Metres: the least side of the map's cubes, and the gap that no scanner sees into.
    private const double Finest = 0.1, Contact = 0.03;

    private const int MostCubes = 30_000;

    /// <param name="element">Near the origin.</param>
    /// <param name="gauges">With their sound heights.</param>
    /// <param name="others">The elements that it may touch, likewise near the origin.</param>
    /// <param name="origin">In the model.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Area, double Inspected, SurfaceMap? Map) Of(AsBuilt element, Gauges gauges, TriangleTree others, Vec3 origin)
    {
        var cell = Math.Max(Finest, Math.Sqrt(element.Design.Area() / MostCubes));
        var (area, inspected, deviations) = (0.0, 0.0, new List<(Vec3, double)>());
        var neighbours = new Neighbours(others);
        foreach (var (designed, built) in element.Design.Triangles().Zip(element.Mesh.Triangles()))
        {
            var (normal, from, onto) = (designed.Normal, Frame(designed).Inverse(), Frame(built));
            foreach (var (point, share) in designed.Samples(cell / 2.5))
            {
                var seen = SeenBy(element, gauges, onto.Point(from.Point(point)), normal);
                area += seen is not null || !neighbours.Cover(point + normal * (Contact / 2)) ? share : 0;
                if (seen is not null)
                {
                    inspected += share;
                    deviations.Add((point + origin, -seen.Depth));
                }
            }
        }

        return (area, area > 0 ? inspected / area : 0, deviations.Count > 0 ? SurfaceMap.Of(deviations, cell) : null);
    }

    /// <summary>The nearest gauge on a place's own side of the element, if its cell and those around have at least two points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Gauge? SeenBy(AsBuilt element, Gauges gauges, Vec3 place, Vec3 normal)
    {
        bool Faces(Gauge gauge) => element.Surface.Normal(gauge.Triangle).Dot(normal) > -0.5;
        if (gauges.At(Gauges.CubeAt(place)) is { Points.Count: >= 2 } own && Faces(own))
        {
            return own;
        }

        var (nearest, least, points) = (default(Gauge), double.PositiveInfinity, 0);
        foreach (var gauge in gauges.Around(Gauges.CubeAt(place), 1))
        {
            if (Faces(gauge) && (gauge.Foot - place).Dot(gauge.Foot - place) is var squared)
            {
                points += gauge.Points.Count;
                (nearest, least) = squared < least ? (gauge, squared) : (nearest, least);
            }
        }

        return points >= 2 ? nearest : null;
    }

    private static Affine Frame(Triangle triangle) => new(triangle.B - triangle.A, triangle.C - triangle.A, triangle.Normal, triangle.A);

    /// <summary>The other elements. The first point of each cube answers for those that no surface can part from it.</summary>
    private sealed class Neighbours(TriangleTree others)
    {
        // Metres: a cube's side, and how deep inside another element a point can be known to be.
        private const double Side = 0.2, Deepest = 1;

        private readonly CubeIndex _cubes = new();
        private readonly List<(Vec3 At, double Clear, bool IsCovered)> _first = [];

        /// <summary>Whether a point touches one, or lies inside.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Cover(Vec3 point)
        {
            var (x, y, z) = (point / Side).Floor();
            var cube = _cubes.Add(new((int)x, (int)y, (int)z));
            if (cube < _first.Count && (point - _first[cube].At).Length < _first[cube].Clear)
            {
                return _first[cube].IsCovered;
            }

            var nearest = others.Nearest(point, Deepest);
            var isCovered = nearest is { } foot
                && (foot.Distance <= Contact / 2 + 1e-4 || (point - foot.Point).Dot(others[foot.Triangle].Normal) < -0.99 * foot.Distance);
            if (cube == _first.Count)
            {
                _first.Add((point, (nearest?.Distance ?? Deepest) - Contact, isCovered));
            }

            return isCovered;
        }
    }
}
