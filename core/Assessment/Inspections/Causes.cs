using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Which defects caused which. None is its own cause, however indirectly.</summary>
internal sealed class Causes
{
    private readonly Dictionary<string, List<string>> _of = [];

    public Causes(IEnumerable<Defect> defects)
    {
        foreach (var defect in defects)
        {
            _of[defect.Id] = [.. defect.Causes];
        }
    }

    /// <summary>Withdrawing a correction may bring back a cause that closes a circle, and an earlier date may lack one. Those go.</summary>
    public static List<Defect> Sound(List<Defect> defects)
    {
        var (causes, known) = (new Causes([]), defects.Select(defect => defect.Id).ToHashSet());
        return defects.ConvertAll(defect =>
            defect with { Causes = [.. defect.Causes.Where(cause => known.Contains(cause) && causes.Add(defect.Id, cause))] });
    }

    public void Clear(string effect) => _of.Remove(effect);

    /// <summary>False if that would close a circle.</summary>
    public bool Add(string effect, string cause)
    {
        var (behind, open) = (new HashSet<string> { cause }, new Stack<string>([cause]));
        while (open.TryPop(out var next))
        {
            _of.GetValueOrDefault(next)?.Where(behind.Add).ToList().ForEach(open.Push);
        }

        if (!behind.Contains(effect))
        {
            _of[effect] = [.. _of.GetValueOrDefault(effect) ?? [], cause];
        }

        return !behind.Contains(effect);
    }
}
