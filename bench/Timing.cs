using System.ComponentModel;
using System.Diagnostics;

namespace InfraTwin.Bench;

/// <summary>One run of a command.</summary>
/// <param name="Start">In the stopwatch's ticks.</param>
/// <param name="End">Likewise.</param>
/// <param name="Memory">Bytes at its peak.</param>
/// <param name="Output">What it printed.</param>
internal sealed record Timing(long Start, long End, long Memory, string Output)
{
    public double Seconds => Stopwatch.GetElapsedTime(Start, End).TotalSeconds;

    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static async Task<Timing> Of(IReadOnlyList<string> command, params (string Name, string Value)[] environment)
    {
        var info = new ProcessStartInfo(command[0], command.Skip(1)) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => info.Environment[variable.Name] = variable.Value);
        var (start, peak) = (Stopwatch.GetTimestamp(), 0L);
        using var process = Process.Start(info)!;
        var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync());
        while (!process.WaitForExit(50))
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

        var end = Stopwatch.GetTimestamp();
        return process.ExitCode == 0 ? new(start, end, peak, await output) : throw new InvalidOperationException(await error);
    }

    /// <summary>Tries a baseline's command, and says why it is skipped if that fails.</summary>
    public static async Task<bool> IsInstalled(string name, string[] trial, params (string Name, string Value)[] environment)
    {
        try
        {
            await Of(trial, environment);
            return true;
        }
        catch (Exception fault) when (fault is Win32Exception or InvalidOperationException)
        {
            Console.WriteLine($"{name} is skipped: {fault.Message.Trim().Split('\n')[^1]}\n");
            return false;
        }
    }
}
