namespace InfraTwin.Tests.Support;

/// <summary>Public data sets whose licences keep them out of the repository. A test that needs one is skipped without it.</summary>
internal static class ReferenceData
{
    public static string At(string name)
    {
        var path = Path.Combine(
            Environment.GetEnvironmentVariable("INFRATWIN_TEST_DATA") ?? Path.Combine(Repository.Root, "..", "shared", "data"),
            name);
        Assert.SkipUnless(Path.Exists(path), $"Needs {name} from the reference data; set INFRATWIN_TEST_DATA to its folder.");
        return path;
    }
}
