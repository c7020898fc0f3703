// Sends a survey to a server, follows it, and saves its IFC: ClientExample SERVER SCAN TRAJECTORY MODEL.ifc
using InfraTwin.Client;

var (server, scan, trajectory, output) = (new Uri(args[0]), args[1], args[2], args[3]);
await using var twin = new TwinClient(server, Environment.GetEnvironmentVariable("INFRATWIN_KEY"));

var survey = await twin.SubmitAsync(new LocalSurvey("A52", "road", [scan], trajectory));
await foreach (var progress in twin.FollowSurveyAsync(survey.Id))
{
    Console.WriteLine($"{progress.Stage} {progress.Done}/{progress.Total} {progress.Error}");
    survey = progress;
}

if (survey.Revision is not { } revision)
{
    return 1;
}

await using var file = File.Create(output);
await twin.DownloadAsync("A52", revision, "model.ifc", file);
Console.WriteLine($"Revision {revision} is saved");
return 0;
