using Spectre.Console;

namespace InfraTwin.Cli;

/// <summary>Says that a stage has come this far. A total of 0 means that it cannot be counted.</summary>
internal delegate void ReportProgress(string stage, long done, long total);

/// <summary>A bar for each stage on a terminal, and a line for each in a log.</summary>
internal static class ProgressDisplay
{
    public static Task<T> Show<T>(Terminal terminal, Func<ReportProgress, Task<T>> work) =>
        terminal.IsInteractive ? Bars(terminal, work) : work(Lines(terminal));

    private static ReportProgress Lines(Terminal terminal)
    {
        string? current = null;
        return (stage, _, _) =>
        {
            if (stage != current)
            {
                terminal.Note($"{current = stage}...");
            }
        };
    }

    private static Task<T> Bars<T>(Terminal terminal, Func<ReportProgress, Task<T>> work) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .Columns(
                new TaskDescriptionColumn { Alignment = Justify.Left },
                new ProgressBarColumn(),
                new PercentageColumn(),
                new ElapsedTimeColumn())
            .StartAsync(async display =>
            {
                ProgressTask? bar = null;
                void Finish() => bar?.IsIndeterminate(false).Value(bar.MaxValue).StopTask();
                var result = await work(
                    (stage, done, total) =>
                    {
                        if (bar?.Description != stage)
                        {
                            Finish();
                            bar = display.AddTask(stage);
                        }

                        bar.IsIndeterminate(total <= 1).MaxValue(Math.Max(1, total)).Value(done);
                    });
                Finish();
                return result;
            });
}
