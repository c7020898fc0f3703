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
        arguments = arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments;

        // A file may well be called @something.
        var parsed = Refined(Root(terminal)).Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            terminal.Fail(UsageError.Of(parsed));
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

    /// <summary>Completes the values that an option's help lists, and refuses 0,2, which the parser would read as 2.</summary>
    private static Command Refined(Command command)
    {
        foreach (var option in command.Options)
        {
            if (option.HelpName?.Split('|') is [_, _, ..] values)
            {
                option.CompletionSources.Add(values);
            }

            if (option.ValueType == typeof(double) || option.ValueType == typeof(double?))
            {
                option.Validators.Add(RefuseComma);
            }
        }

        command.Subcommands.ToList().ForEach(each => Refined(each));
        return command;
    }

    private static void RefuseComma(OptionResult result)
    {
        if (result.Tokens.Any(token => token.Value.Contains(',')))
        {
            result.AddError($"{result.Option.Name} takes a number without a comma, such as 0.2 or 1200.");
        }
    }
}
