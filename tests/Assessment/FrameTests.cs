using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Exchange.Solvers;

namespace InfraTwin.Tests.Assessment;

public class FrameTests
{
    private const double Span = 8, Force = 50_000;

    private static readonly Section Ipe300 = new(SectionShape.I, 0.15, 0.3, 0.0071, 0.0107);
    private static readonly SectionProperties Steel = SectionProperties.Of(Ipe300);

    [Fact]
    public void Section_properties_are_those_of_its_plates()
    {
        Assert.Equal(2 * 0.15 * 0.0107 + 0.2786 * 0.0071, Steel.Area, 1e-12);
        Assert.Equal((0.15 * Math.Pow(0.3, 3) - 0.1429 * Math.Pow(0.2786, 3)) / 12, Steel.Inertia.Y, 1e-12);
        var (box, angle) = (
            SectionProperties.Of(new(SectionShape.Box, 0.2, 0.1, 0.01, 0.01)),
            SectionProperties.Of(new(SectionShape.Angle, 0.1, 0.1, 0.01, 0.01)));
        Assert.Equal((0.1 * Math.Pow(0.2, 3) - 0.08 * Math.Pow(0.18, 3)) / 12, box.Inertia.X, 1e-12);
        Assert.Equal((1.8e-6, 0.0713), (Math.Round(angle.Inertia.Y, 8), Math.Round(angle.Fibre.X, 4)));
    }

    [Fact]
    public void A_simple_beam_bends_as_in_closed_form_under_its_weight()
    {
        var (analysis, weight) = (FrameSolver.Solve(Beams(Loads.OwnWeight)), Frame.Density * Frame.Gravity * Steel.Area);
        Assert.Equal(1, -analysis.Displacements[1].Z / (5 * weight * Math.Pow(Span, 4) / (384 * Frame.Young * Steel.Inertia.Y)), 1e-6);
        Assert.Equal(1, analysis.Beams[0].Moment / (weight * Span * Span / 8), 1e-6);
        Assert.Equal(1, analysis.Beams[0].Stress / (weight * Span * Span / 8 * 0.15 / Steel.Inertia.Y), 1e-6);
        Assert.Equal(analysis.Mass * Frame.Gravity, analysis.Reactions.Sum(reaction => reaction.Z), 1e-6);
    }

    [Fact]
    public void Point_loads_bend_and_stretch_it_as_in_closed_form()
    {
        var down = FrameSolver.Solve(Beams(new(false, [new(1, new(0, 0, -Force)), new(4, new(0, 0, -Force))])));
        Assert.Equal(1, -down.Displacements[1].Z / (Force * Math.Pow(Span, 3) / (48 * Frame.Young * Steel.Inertia.Y)), 1e-6);
        var pulled = FrameSolver.Solve(Beams(new(false, [new(2, new(Force, 0, 0)), new(5, new(Force, 0, 0))])));
        Assert.Equal(1, pulled.Displacements[2].X / (Force * Span / (Frame.Young * Steel.Area)), 1e-6);
        Assert.Equal(Force, pulled.Beams[0].Axial, 1e-3);
    }

    [Fact]
    public void The_chords_of_a_truss_carry_the_moment_that_statics_gives()
    {
        var model = SurveyedTruss.Showcase.Model;
        var analysis = FrameSolver.Solve(Frame.Of(model, new LoadsFile(false, Bottom: 100).For("", model)));
        Assert.Equal(1, analysis.Reactions.Sum(reaction => reaction.Z) / (100_000 * 24), 0.002);

        // Half of the moment at mid-span over the depth there.
        Assert.Equal(1, -analysis.Beams.Min(beam => beam.Axial) / (100_000 * 24 * 24 / 8 / 2 / 5.6), 0.1);
    }

    [Fact]
    public void A_mechanism_and_a_loose_member_are_named()
    {
        var frame = Beams(Loads.OwnWeight);
        Assert.Contains(
            "beam-",
            Assert.Throws<MechanismException>(() => FrameSolver.Solve(frame with { Supports = [.. frame.Supports.Take(2)] })).Message);
        var loose = frame with { Beams = [.. frame.Beams.Take(4)], Supports = [.. frame.Supports.Take(2)] };
        Assert.StartsWith("beam-3 is not connected", Assert.Throws<MechanismException>(() => FrameSolver.Solve(loose)).Message);
    }

    [Fact]
    public async Task CalculiX_deflects_our_export_as_we_do()
    {
        var solver = Environment.GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "ccx"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(solver is null, "CalculiX (ccx) is not installed.");
        using var temp = new TempFolder();
        var model = SurveyedTruss.Showcase.Model;
        var frame = Frame.Of(model, new LoadsFile(Bottom: 40).For("", model));
        using (var file = File.Create(temp["frame.inp"]))
        {
            Calculix.Write(file, "B", frame, divisions: 2);
        }

        using var ccx = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo(solver, "frame") { WorkingDirectory = temp[""], RedirectStandardOutput = true })!;
        Assert.Contains("Job finished", await ccx.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken));
        var theirs = File.ReadLines(temp["frame.dat"])
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(row => row.Length == 4)
            .ToDictionary(row => int.Parse(row[0]) - 1, row => double.Parse(row[3]));
        var ours = FrameSolver.Solve(frame).Displacements;
        Assert.All(ours.Index(), node => Assert.Equal(node.Item.Z, theirs[node.Index], 0.02 * ours.Max(each => -each.Z)));
    }

    /// <summary>Two simply supported beams side by side, joined at their ends.</summary>
    private static Frame Beams(Loads loads)
    {
        Vec3[] nodes = [.. Enumerable.Range(0, 6).Select(i => new Vec3(i % 3 * Span / 2, i / 3 * 2, 0))];
        Beam Beam(int from, int to, Section section) =>
            new(
                from,
                to,
                new($"beam-{from}", null, MemberRole.Chord, [], [], section, default, default, null, Source.Measured, 1),
                to - from == 1 ? new(0, 1, 0) : new(1, 0, 0));
        var tie = new Section(SectionShape.Round, 1e-2, 1e-2, 5e-3, 5e-3);
        return new(
            default,
            nodes,
            [Beam(0, 1, Ipe300), Beam(1, 2, Ipe300), Beam(3, 4, Ipe300), Beam(4, 5, Ipe300), Beam(0, 3, tie), Beam(2, 5, tie)],
            [.. new[] { 0, 2, 3, 5 }.Select(node => new Assets.Trusses.Support(node, node % 3 == 0, node < 3, Source.Measured))],
            loads);
    }
}
