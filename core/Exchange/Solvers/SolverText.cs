using System.Text;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Solvers;

/// <summary>What the solvers' input files share. They are ASCII, and count nodes and elements from 1.</summary>
internal static class SolverText
{
    private const int LongestName = 60;

    public static StreamWriter Open(Stream stream) => new(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };

    /// <summary>These formats cannot escape anything, so only letters, digits and a few marks are kept.</summary>
    public static string Plain(string name) => string.Concat(
        name.Take(LongestName).Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '-' or '.' ? letter : '_'));

    /// <summary>Unique, because it begins with the id.</summary>
    public static string NameOf(Member member) => Plain($"{member.Id} {member.Name}".TrimEnd());

    public static string Number(double value) => $"{value + 0.0:0.000000E+00}";

    public static string Numbers(Vec3 v, string separator) => string.Join(separator, Number(v.X), Number(v.Y), Number(v.Z));

    /// <summary>The directions, from 1, in which a support holds.</summary>
    public static IEnumerable<int> Held(Support support) =>
        new[] { support.HoldsAlong, support.HoldsAcross, true }.Index().Where(axis => axis.Item).Select(axis => axis.Index + 1);

    public static IEnumerable<(int Direction, double Value)> Parts(Vec3 force) =>
        new[] { (1, force.X), (2, force.Y), (3, force.Z) }.Where(part => part.Item2 != 0);
}
