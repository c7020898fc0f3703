using InfraTwin.Cli;

namespace InfraTwin.Tests.Support;

internal sealed record Ran(int ExitCode, string Out, string Error)
{
    public Ran Succeeded()
    {
        Assert.True(ExitCode == 0, Error);
        return this;
    }

    /// <summary>The one error line of a command that was refused as bad input.</summary>
    public string Refusal()
    {
        Assert.Equal((CommandLine.BadInput, ""), (ExitCode, Out));
        return Assert.Single(Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal))["error: ".Length..];
    }
}

internal static class Infratwin
{
    /// <summary>In this process.</summary>
    public static async Task<Ran> Run(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        return new(await CommandLine.Run(arguments, new(output, error)), output.ToString(), error.ToString());
    }

    /// <summary>The command that runs it as a process of its own.</summary>
    public static string[] Program => ["dotnet", typeof(CommandLine).Assembly.Location];
}
