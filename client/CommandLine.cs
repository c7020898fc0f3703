using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using InfraTwin.Cli.Commands;
using InfraTwin.Client;
using InfraTwin.Scans;

namespace InfraTwin.Cli;

/// <summary>The infratwin command: its subcommands, and how their faults become one line and an exit code.</summary>
internal static class CommandLine
{
    public const int Done = 0, Failed = 1, BadInput = 2;

    public static RootCommand Root(Terminal terminal) =>
        new("Turns laser scans of infrastructure into IFC 4.3 models, and keeps each model current.\nExample: infratwin demo")
        {
            IngestCommand.Create(terminal),
            InspectCommand.Create(terminal),
            InfoCommand.Create(terminal),
            CheckCommand.Create(terminal),
            AssetCommands.List(terminal),
            AssetCommands.Show(terminal),
            QueryCommand.Create(terminal),
            InventoryCommands.Create(terminal),
            AssetCommands.Exceedances(terminal),
            DiffCommand.Create(terminal),
            ExportCommand.Create(terminal),
            CorrectionCommands.Correct(terminal),
            CorrectionCommands.Import(terminal),
            FindingsCommand.Create(terminal),
            DefectCommands.Defects(terminal),
            DefectCommands.Inspections(terminal),
            ConditionCommand.Create(terminal),
            ForecastCommand.Create(terminal),
            SchemeCommand.Create(terminal),
            EnrichCommand.Create(terminal),
            EnrichCommand.Rules(terminal),
            AnalyseCommand.Create(terminal),
            CracksCommand.Create(terminal),
            TrainCommand.Create(terminal),
            DemoCommand.Create(terminal),
            ServerCommands.Serve(terminal),
            ServerCommands.Gateway(terminal),
            ServerCommands.Key(terminal),
            MaintenanceCommands.Backup(terminal),
            MaintenanceCommands.Restore(terminal),
            MaintenanceCommands.Verify(terminal),
            MaintenanceCommands.Prune(terminal),
            CompletionCommand.Create(terminal),
        };

    public static async Task<int> Run(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        // A file may well be called @something.
        var parsed = WithPlainNumbers(Root(terminal))
            .Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            var command = string.Concat(Path(parsed.CommandResult).Select(name => name + ' '));
            terminal.Fail($"{parsed.Errors[^1].Message} See `infratwin {command}--help`.");
            return BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new()
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(60),
                },
                cancellation);
        }
        catch (OperationCanceledException)
        {
            terminal.Fail("Interrupted. Run the same command again to go on from here.");
            return Failed;
        }
        catch (Exception fault)
        {
            terminal.Fail(fault.Message);
            if (Environment.GetEnvironmentVariable("INFRATWIN_DEBUG") is not null)
            {
                terminal.Error.WriteLine(fault);
            }

            return fault is InputException or TwinException { Status: >= 400 and < 500 } ? BadInput : Failed;
        }
    }

    private static IEnumerable<string> Path(CommandResult result) =>
        result.Parent is CommandResult parent ? [.. Path(parent), result.Command.Name] : [];

    /// <summary>The parser would take the comma in 0,2 for one between thousands, and read 2.</summary>
    private static Command WithPlainNumbers(Command command)
    {
        foreach (var option in command.Options.Where(option => option.ValueType == typeof(double) || option.ValueType == typeof(double?)))
        {
            option.Validators.Add(result =>
            {
                if (result.Tokens.Any(token => token.Value.Contains(',')))
                {
                    result.AddError($"{option.Name} takes a number without a comma, such as 0.2 or 1200.");
                }
            });
        }

        command.Subcommands.ToList().ForEach(each => WithPlainNumbers(each));
        return command;
    }
}
