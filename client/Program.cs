using InfraTwin.Cli;

return await CommandLine.Run(args, new(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected));
