namespace InfraTwin.Geometry.Meshes;

/// <summary>
/// A triangle cut up so that given points are corners and given segments are edges: a constrained Delaunay triangulation by flips.
/// Its predicates are exact, so segments may touch, overlap and cross, which polygon libraries refuse.
/// </summary>
internal sealed class Subdivision
{
    // Their number can grow with the square of that of the segments.
    private const int MostCrossings = 5000;

    private readonly View _view;
    private readonly List<ExactPoint> _points;

    // For each edge, the corner of the triangle to its left.
    private readonly Dictionary<(int From, int To), int> _apex = [];

    // How many segments run along an edge, by its lower end first.
    private readonly Dictionary<(int, int), int> _held = [];
    private readonly Stack<(int, int)> _doubtful = [];
    private (int From, int To) _latest;
    private uint _dice;

    /// <summary>The corners are counter-clockwise in the view, and all that is added lies within them or on their sides.</summary>
    public Subdivision(View view, ExactPoint[] corners, IReadOnlyList<(ExactPoint From, ExactPoint To)> segments)
    {
        (_view, _points) = (view, [.. corners]);
        Link(0, 1, 2);
        foreach (var (from, to) in segments.Select(segment => (Insert(segment.From), Insert(segment.To))).ToList())
        {
            Hold(from, to);
            Relax();
            if (_points.Count > 2 * segments.Count + MostCrossings)
            {
                throw new ArgumentException("They cross each other too often.", nameof(segments));
            }
        }
    }

    public IEnumerable<ExactPoint[]> Triangles() => Triangles(_ => true);

    /// <summary>Those that an odd number of segments part from the first corner.</summary>
    public IEnumerable<ExactPoint[]> Enclosed()
    {
        var (isOdd, next) = (new Dictionary<(int, int), bool>(), new Stack<(int, int, bool)>([(0, 1, false)]));
        while (next.TryPop(out var entry))
        {
            var (a, b, odd) = entry;
            if (_apex.TryGetValue((a, b), out var c) && !isOdd.ContainsKey((a, b)))
            {
                foreach (var (from, to) in (ReadOnlySpan<(int, int)>)[(a, b), (b, c), (c, a)])
                {
                    isOdd[(from, to)] = odd;
                    next.Push((to, from, odd ^ _held.GetValueOrDefault(Key(from, to)) % 2 == 1));
                }
            }
        }

        return Triangles(edge => isOdd[edge]);
    }

    private static (int, int) Key(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    private IEnumerable<ExactPoint[]> Triangles(Func<(int, int), bool> wanted) =>
        from pair in _apex
        where pair.Key.From < Math.Min(pair.Key.To, pair.Value) && wanted(pair.Key)
        select new[] { _points[pair.Key.From], _points[pair.Key.To], _points[pair.Value] };

    private int Turn(int a, int b, int c) => a == c || b == c ? 0 : _view.Turn(_points[a], _points[b], _points[c]);

    private void Link(int a, int b, int c) => (_apex[(a, b)], _apex[(b, c)], _apex[(c, a)], _latest) = (c, a, b, (a, b));

    /// <summary>Walks to the point's triangle. The side that is tried first varies, so that the walk cannot go round in circles.</summary>
    private int Insert(ExactPoint point)
    {
        for (var (a, b) = _latest; ;)
        {
            var c = _apex[(a, b)];
            (int From, int To)[] sides = [(a, b), (b, c), (c, a)];
            var turns = Array.ConvertAll(sides, side => _view.Turn(_points[side.From], _points[side.To], point));
            if (turns.Contains(-1))
            {
                _dice = _dice * 1664525 + 1013904223;
                (b, a) = sides[_dice >> 31 == 0 ? Array.IndexOf(turns, -1) : Array.LastIndexOf(turns, -1)];
                continue;
            }

            if (turns.Sum() == 1)
            {
                return _apex[sides[Array.IndexOf(turns, 1)]];
            }

            var added = _points.Count;
            _points.Add(point);
            var rim = sides.ToList();
            if (Array.IndexOf(turns, 0) is >= 0 and var on)
            {
                var (from, to) = sides[on];
                rim.RemoveAt(on);
                _apex.Remove((from, to));
                rim.AddRange(_apex.Remove((to, from), out var beyond) ? [(from, beyond), (beyond, to)] : []);
                if (_held.Remove(Key(from, to), out var count))
                {
                    _held[Key(from, added)] = _held[Key(to, added)] = count;
                }
            }

            rim.ForEach(side => Link(side.From, side.To, added));
            rim.ForEach(side => _doubtful.Push(side));
            Relax();
            return added;
        }
    }

    private void Hold(int from, int end)
    {
        while (from != end)
        {
            var to = IsEdge(from, end) ? end : NextOnTheWay(from, end);
            bool Crosses((int A, int B) edge) =>
                Turn(from, to, edge.A) * Turn(from, to, edge.B) < 0 && Turn(edge.A, edge.B, from) * Turn(edge.A, edge.B, to) < 0;
            var crossed = new Queue<(int, int)>(IsEdge(from, to) ? [] : _apex.Keys.Where(edge => edge.From < edge.To && Crosses(edge)));
            if (crossed.Where(_held.ContainsKey).Select(Crossing).ToList() is [_, ..] crossings)
            {
                crossings.ForEach(crossing => Insert(crossing));
                continue;
            }

            while (crossed.TryDequeue(out var edge))
            {
                var now = Flip(edge) ?? edge;
                (Crosses(now) ? crossed.Enqueue : (Action<(int, int)>)_doubtful.Push)(now);
            }

            _held[Key(from, to)] = _held.GetValueOrDefault(Key(from, to)) + 1;
            from = to;

            ExactPoint Crossing((int A, int B) edge)
            {
                var (p, q, a, b) = (_points[from], _points[to], _points[edge.A], _points[edge.B]);
                return ExactPoint.Between(a, _view.Left(p, q, a), b, _view.Left(p, q, b));
            }
        }
    }

    private bool IsEdge(int a, int b) => _apex.ContainsKey((a, b)) || _apex.ContainsKey((b, a));

    /// <summary>The first point that lies on a segment. Seen from beside the line, it is the one that all others follow.</summary>
    private int NextOnTheWay(int from, int end)
    {
        var beside = Enumerable.Range(0, 3).First(corner => Turn(from, end, corner) != 0);
        var sense = Turn(beside, from, end);
        return Enumerable.Range(0, _points.Count)
            .Where(point => Turn(from, end, point) == 0 && Turn(beside, from, point) == sense)
            .Aggregate((first, other) => Turn(beside, other, first) == sense ? other : first);
    }

    /// <summary>Gives the other diagonal of an edge's two triangles; null if they are not convex together.</summary>
    private (int, int)? Flip((int, int) edge)
    {
        var (a, b) = edge;
        var (c, d) = (_apex[(a, b)], _apex[(b, a)]);
        if (Turn(c, a, d) <= 0 || Turn(d, b, c) <= 0)
        {
            return null;
        }

        _apex.Remove((a, b));
        _apex.Remove((b, a));
        Link(c, a, d);
        Link(d, b, c);
        Array.ForEach([(c, a), (a, d), (d, b), (b, c)], _doubtful.Push);
        return (c, d);
    }

    /// <summary>Flips edges that are clearly not Delaunay. That only avoids needles, so doubles will do.</summary>
    private void Relax()
    {
        while (_doubtful.TryPop(out var edge))
        {
            var (a, b) = edge;
            if (!_held.ContainsKey(Key(a, b)) && _apex.TryGetValue((a, b), out var c) && _apex.TryGetValue((b, a), out var d))
            {
                Vec2 From(int corner) => _view.Flat(_points[corner].Near - _points[d].Near);
                var (p, q, r) = (From(a), From(b), From(c));
                var doubt = 1e-12 * p.Length * q.Length * r.Length * (p.Length + q.Length + r.Length);
                if (p.Dot(p) * q.Cross(r) + q.Dot(q) * r.Cross(p) + r.Dot(r) * p.Cross(q) > doubt)
                {
                    Flip(edge);
                }
            }
        }
    }
}
