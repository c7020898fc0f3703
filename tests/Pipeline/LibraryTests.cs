using System.Globalization;
using System.Text;
using InfraTwin.Core;
using InfraTwin.Simulation.Trusses;

namespace InfraTwin.Tests.Pipeline;

public sealed class LibraryTests(SampleSurvey sample)
{
    [Fact]
    public async Task The_library_finds_what_the_grains_find_whatever_the_callers_culture()
    {
        var expected = await sample.Expected;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        static string Text(SurveyModel model, string file)
        {
            var stream = new MemoryStream();
            model.Write(file, stream);
            return Encoding.UTF8.GetString(stream.ToArray());
        }

        CultureInfo.CurrentCulture = commas;
        var road = SurveyModel.Find("A52", SurveyKind.Road, [sample.Folder], sample.Trajectory);
        var (result, table) = (Text(road, "result.json"), Text(road, "centreline.csv"));
        Assert.Same(commas, CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Assert.Equal((expected, Text(road, "centreline.csv")), (result, table));
        Assert.StartsWith("absent.las: ", Assert.Throws<InvalidDataException>(() => ScanFile.Read("absent.las").Count()).Message);
    }

    [Fact]
    public void The_library_models_a_structure()
    {
        using var temp = new TempFolder();
        var files = new TrussScene(new(1, Panels: 4)).Survey.Write(temp.Root);
        var truss = SurveyModel.Find("B12", SurveyKind.Truss, files.Scans);
        Assert.Equal(16, truss.Length, 0.1);
        Assert.Contains("frame.inp", truss.Files);
    }

    [Fact]
    public async Task The_examples_run()
    {
        using var temp = new TempFolder();
        await using var server = await TestServer.Start();
        async Task<string> Run(string example, params string[] first)
        {
            var program = Path.Combine(AppContext.BaseDirectory, $"{example}Example.dll");
            using var child = new Child(["dotnet", program, .. first, sample.Scans[0], sample.Trajectory, temp[example]]);
            await child.Process.WaitForExitAsync();
            Assert.True(child.Process.ExitCode == 0, string.Join('\n', child.Lines));
            Assert.Contains("IFCALIGNMENT(", File.ReadAllText(temp[example]));
            return child.Lines.Last(line => line.Length > 0);
        }

        Assert.Matches(@"^\d{3} m of road, 0 errors$", await Run("Core"));
        Assert.Equal("Revision 1 is saved", await Run("Client", $"{server.Server.Address}"));
    }
}
