using System.Diagnostics;

namespace InfraTwin.Tests.Support;

/// <summary>The npm packages that tests run. They are installed on first use, and again when their lock file changes.</summary>
internal static class NodeTools
{
    private static readonly Lazy<string> Installed = new(Install);

    public static string Folder => Installed.Value;

    private static string Install()
    {
        var folder = Path.Combine(Repository.Root, "tests", "tools");
        var (wanted, stamp) = (
            File.ReadAllText(Path.Combine(folder, "package-lock.json")),
            Path.Combine(folder, "node_modules", ".installed"));
        if (!File.Exists(stamp) || File.ReadAllText(stamp) != wanted)
        {
            string[] npm = OperatingSystem.IsWindows() ? ["cmd", "/c", "npm"] : ["npm"];
            using var process = Process.Start(new ProcessStartInfo(npm[0], [.. npm[1..], "ci", "--ignore-scripts", "--loglevel=error"])
            {
                WorkingDirectory = folder,
                RedirectStandardError = true,
            })!;
            var errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
            File.WriteAllText(stamp, process.ExitCode == 0 ? wanted : throw new InvalidOperationException($"npm ci failed: {errors}"));
        }

        return folder;
    }
}
