using System.Diagnostics;
using InfraTwin.Client;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Bench;

/// <summary>A temporary folder with simulated surveys, and the published program to run on them.</summary>
internal sealed class Workspace(string program) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("infratwin-bench-");
    private readonly Dictionary<int, SurveyFiles> _surveys = [];
    private int _folders;

    public string Program => File.Exists(program) || File.Exists(program + ".exe")
        ? Path.GetFullPath(program)
        : throw new FileNotFoundException($"There is no {program}. Run: dotnet publish client -c Release -o artifacts/cli");

    /// <summary>The wall seconds and peak bytes of memory of a command that must succeed.</summary>
    public static async Task<(double Seconds, long Memory)> Measure(string command, params IEnumerable<string> arguments)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var process = Process.Start(
            new ProcessStartInfo(command, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var (error, _) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync());
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak) : throw new InvalidOperationException(await error);
    }

    /// <summary>Has a server ingest the survey that is its inbox root.</summary>
    public static async Task Ingest(TwinClient client, string asset)
    {
        var survey = await client.SubmitAsync(new NewSurvey(asset, "road", ["folder:"]));
        while (survey.State != SurveyState.Done)
        {
            survey = survey.Error is null
                ? await client.GetSurveyAsync(survey.Id, TimeSpan.FromSeconds(20))
                : throw new InvalidOperationException(survey.Error);
        }
    }

    public string NewFolder() => Path.Combine(_folder.FullName, $"{_folders++}");

    public SurveyFiles Road(int metres) =>
        _surveys.GetValueOrDefault(metres)
        ?? (
            _surveys[metres] = new RoadScene(
                RoadSpec.Showcase(1, metres) with
                {
                    Scanner = new() { ProfileSpacing = 0.1, RaysATurn = 900 },
                }
            ).Drive.Write(NewFolder()));

    public SurveyFiles Railway(int metres) => new RailScene(RailSpec.Showcase(1, metres)).Drive.Write(NewFolder());

    public void Dispose() => _folder.Delete(recursive: true);
}
