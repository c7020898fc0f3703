using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using static InfraTwin.Exchange.Checking.Rules.OutlineRules;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>Shells and face sets. A face is its loops, and a vertex is known by its position.</summary>
internal static class ShellRules
{
    public static Rule[] All { get; } =
    [
        Rule.Each("INDEX", "IfcTessellatedFaceSet", Indices),
        new("GEM001", model => model.All("IfcClosedShell").Where(IsFaceted)
            .Concat(model.All("IfcTessellatedFaceSet").Where(set => set["Closed"] is true))
            .Judge(Leak)),
        Rule.Each("BRP002", "IfcConnectedFaceSet", Pieces),
        WithPrecision("BRP003", ["IfcConnectedFaceSet", "IfcPolygonalFaceSet"], (shell, precision) =>
            IsFaceted(shell) ? Faces(shell).FirstReason(face => Warp(face, precision)) : null),
    ];

    private static bool IsFaceted(StepInstance shell) => !shell.Refs("CfsFaces").Of("IfcFaceSurface").Any();

    private static string? Indices(StepInstance set)
    {
        static bool Exceeds(object? value, int count) => value switch
        {
            long index => index < 1 || index > count,
            object?[] items => Array.Exists(items, item => Exceeds(item, count)),
            _ => false,
        };

        var points = set.Ref("Coordinates")?.Items("CoordList").Length ?? 0;
        var corners = (set["PnIndex"] as object?[])?.Length ?? points;
        return Exceeds(set["PnIndex"], points)
            || set.Refs("Faces").Append(set)
                .Any(face => Exceeds(face["CoordIndex"], corners) || Exceeds(face["InnerCoordIndices"], corners))
            ? $"An index leads to none of its {points} points, which count from 1."
            : null;
    }

    private static IEnumerable<Vec3[][]> Faces(StepInstance shell)
    {
        if (!shell.IsA("IfcTessellatedFaceSet"))
        {
            return shell.Refs("CfsFaces").Select(face => face.Refs("Bounds").Select(Loop).ToArray());
        }

        var points = shell.Ref("Coordinates")?.Items("CoordList") ?? [];
        if (shell["PnIndex"] is not null)
        {
            var all = points;
            points = Array.ConvertAll(shell.Numbers("PnIndex"), index => index >= 1 && index <= all.Length ? all[(int)index - 1] : null);
        }

        return shell.Items("CoordIndex").Select(triangle => new[] { Indexed(points, triangle) }).Concat(shell.Refs("Faces").Select(face =>
            face.Items("InnerCoordIndices").Prepend(face["CoordIndex"]).Select(loop => Indexed(points, loop)).ToArray()));
    }

    private static Vec3[] Loop(StepInstance bound)
    {
        var loop = bound.Ref("Bound");
        var corners = loop?.Refs("EdgeList").SelectMany(edge =>
            edge.Ref("EdgeElement")?.Ref(edge["Orientation"] is false ? "EdgeEnd" : "EdgeStart")?.Refs("VertexGeometry") ?? []);
        var points = loop?.Refs("Polygon").Concat(corners!).Select(Relations.Vector) ?? [];
        return [.. bound["Orientation"] is false ? points.Reverse() : points];
    }

    private static string? Leak(StepInstance shell)
    {
        var uses = Faces(shell).SelectMany(face => face)
            .SelectMany(loop => loop.Select((point, i) => (From: point, To: loop[(i + 1) % loop.Length])))
            .CountBy(edge => edge)
            .ToDictionary();
        return uses.FirstReason(use => (use.Value, uses.GetValueOrDefault((use.Key.To, use.Key.From))) is not (1, 1) and var (along, back)
            ? $"Its edge from {At(use.Key.From)} to {At(use.Key.To)} is used {along} and {back} times, not once each way."
            : null);
    }

    private static string? Pieces(StepInstance shell)
    {
        var faces = Faces(shell).Select(face => face.SelectMany(loop => loop).ToList()).Where(corners => corners.Count > 0).ToList();
        var facesAt = faces.SelectMany(face => face.Select(corner => (corner, face))).ToLookup(pair => pair.corner, pair => pair.face);
        var (reached, open) = (new HashSet<Vec3>(), new Stack<Vec3>(faces.FirstOrDefault() ?? []));
        var crossed = new HashSet<List<Vec3>>();
        while (open.TryPop(out var corner))
        {
            if (reached.Add(corner))
            {
                facesAt[corner].Where(crossed.Add).ToList().ForEach(face => face.ForEach(open.Push));
            }
        }

        return crossed.Count < faces.Count
            ? $"It is in pieces: only {crossed.Count} of its {faces.Count} faces join up with the first."
            : null;
    }

    /// <summary>Against the plane through the middle of the corners, square to the vector area.</summary>
    private static string? Warp(Vec3[][] face, double precision)
    {
        if (face is not [[var origin, ..], ..] || face is [{ Length: 3 }])
        {
            return null;
        }

        var normal = face.Select(loop => loop.Select((point, i) => (point - origin).Cross(loop[(i + 1) % loop.Length] - origin))
            .Aggregate(default(Vec3), (sum, part) => sum + part)).MaxBy(area => area.Length).Unit;
        var heights = face.SelectMany(loop => loop).Select(point => normal.Dot(point - origin)).ToList();
        var warp = (heights.Max() - heights.Min()) / 2;
        return warp > precision ? $"Its face at {At(origin)} is {warp:G3} out of its plane, and the precision is {precision:G3}." : null;
    }
}
