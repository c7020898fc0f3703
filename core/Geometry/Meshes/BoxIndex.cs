namespace InfraTwin.Geometry.Meshes;

/// <summary>Boxes in runs that have a box of their own. It costs no sorting, since a mesh lists neighbours near each other.</summary>
internal sealed class BoxIndex(Box[] boxes)
{
    private const int Run = 8;

    private readonly BoxIndex? _runs = boxes.Length <= Run ? null
        : new([.. boxes.Chunk(Run).Select(run => run.Aggregate((all, box) => all.Including(box.Min).Including(box.Max)))]);

    /// <summary>The indices of those that pass a test, which any box around one that passes must pass too.</summary>
    public List<int> Find(Func<Box, bool> passes)
    {
        var found = new List<int>();
        foreach (var run in _runs?.Find(passes) ?? [0])
        {
            for (var i = run * Run; i < Math.Min(boxes.Length, (run + 1) * Run); i++)
            {
                if (passes(boxes[i]))
                {
                    found.Add(i);
                }
            }
        }

        return found;
    }
}
