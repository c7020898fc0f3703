using InfraTwin.Client;

namespace InfraTwin.Bench;

/// <summary>A temporary folder, simulated surveys, and the published program to run on them.</summary>
internal sealed class Workspace(string program, Scenes scenes) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("infratwin-bench-");
    private int _folders;

    public string Program => File.Exists(program) || File.Exists(program + ".exe")
        ? Path.GetFullPath(program)
        : throw new FileNotFoundException($"There is no {program}. Run: dotnet publish client -c Release -o artifacts/cli");

    public Scenes Scenes => scenes;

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

    public void Dispose() => _folder.Delete(recursive: true);
}
