namespace InfraTwin.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    private static string Find(string folder) =>
        File.Exists(Path.Combine(folder, "InfraTwin.sln")) ? folder : Find(Path.GetDirectoryName(folder)!);
}
