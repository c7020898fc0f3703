using System.Collections.Concurrent;
using System.Diagnostics;

namespace InfraTwin.Tests.Support;

/// <summary>A process that was started here, with all that it has printed. It is killed when disposed.</summary>
internal sealed class Child : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = new();

    public Child(IReadOnlyList<string> command, IEnumerable<KeyValuePair<string, string?>>? environment = null)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1)) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        Process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public IEnumerable<string> Lines => _lines;

    /// <summary>What follows the text in the first line that holds it, once there is one.</summary>
    public async Task<string> After(string text)
    {
        await Eventually.True(() => Process.HasExited || _lines.Any(line => line.Contains(text)), $"'{text}'");
        await (Process.HasExited ? Process.WaitForExitAsync() : Task.CompletedTask);
        return _lines.FirstOrDefault(line => line.Contains(text))?.Split(text)[1]
            ?? throw new InvalidOperationException(string.Join('\n', _lines));
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    /// <summary>SIGTERM; gives the exit code.</summary>
    public async Task<int> Terminate()
    {
        Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]).Dispose();
        await Process.WaitForExitAsync();
        return Process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }
}
