using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Commands;

internal static class MaintenanceCommands
{
    public static Command Backup(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "The tar archive to write. It must not exist yet." };
        var command = new Command("backup", "Save all assets, schedules and the audit trail.\nExample: infratwin backup twin.tar")
        {
            file,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            if (Path.Exists(path))
            {
                throw new InputException(
                    path,
                    "it exists already",
                    "Choose another name, so that a good backup is never lost to a bad one");
            }

            await using var twin = store.Open(parsed);
            await OutputFolder.Save(Path.GetFullPath(path), stream => twin.BackupAsync(stream, cancellation));
            terminal.Say($"Wrote {path}, {Size(new FileInfo(path).Length)}.");
        });
        return command;
    }

    public static Command Restore(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "An archive that backup wrote." };
        var command = new Command("restore", "Add what a backup holds, and mend damaged blobs.\nExample: infratwin restore twin.tar")
        {
            file,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            await using var backup = new BufferedStream(InputFile.At(path).Open(), 1 << 16);
            await using var twin = store.OpenOrCreate(parsed);
            try
            {
                var (assets, revisions, schedules) = await twin.RestoreAsync(backup, cancellation);
                terminal.Say(
                    $"Restored {Wording.Count(assets, "asset")}, {Wording.Count(revisions, "revision")} and "
                        + $"{Wording.Count(schedules, "schedule")}.");
            }
            catch (Exception fault)
                when (fault is InputException or TwinException && fault.Message.StartsWith("The backup:", StringComparison.Ordinal))
            {
                throw new InputException(path + fault.Message["The backup".Length..]);
            }
        });
        return command;
    }

    public static Command Verify(Terminal terminal)
    {
        var command = new Command("verify", "Check every blob of every revision against its hash.\nExample: infratwin verify");
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var (revisions, blobs, bytes, faults) = (0, 0L, 0L, 0);
            await foreach (var revision in twin.VerifyAsync(cancellation))
            {
                (revisions, blobs, bytes, faults) = (
                    revisions + Math.Sign(revision.Revision),
                    blobs + revision.Blobs,
                    bytes + revision.Bytes,
                    faults + revision.Faults.Count);
                var subject = revision.Revision > 0 ? $"{revision.Asset}, revision {revision.Revision}" : revision.Asset;
                foreach (var fault in revision.Faults)
                {
                    terminal.Say($"{subject}: {fault}");
                }
            }

            terminal.Say(
                $"Checked {Wording.Count(blobs, "blob")} ({Size(bytes)}) of {Wording.Count(revisions, "revision")}: "
                    + $"{Wording.Count(faults, "fault")}.");
            if (faults > 0)
            {
                throw new TwinException(500, "The store is damaged. `infratwin restore` mends it from a backup.");
            }
        });
        return command;
    }

    public static Command Prune(Terminal terminal)
    {
        var days = new Option<double>("--older-than")
        {
            Description = "Spare what was touched more recently.",
            HelpName = "DAYS",
            DefaultValueFactory = _ => 7,
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Only say what would go." };
        var command = new Command(
            "prune",
            "Remove old uploads and abandoned surveys, never a revision.\nExample: infratwin prune --dry-run")
        {
            days,
            dryRun,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var (surveys, uploads, bytes) = await twin.PruneAsync(parsed.GetValue(days), parsed.GetValue(dryRun), cancellation);
            var verb = parsed.GetValue(dryRun) ? "Would remove" : "Removed";
            terminal.Say($"{verb} {Wording.Count(surveys, "abandoned survey")} and {Wording.Count(uploads, "upload")}, {Size(bytes)}.");
        });
        return command;
    }

    private static string Size(long bytes) => bytes < 1e9 ? $"{bytes / 1e6:F1} MB" : $"{bytes / 1e9:N1} GB";
}
