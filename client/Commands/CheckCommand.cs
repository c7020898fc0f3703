using System.CommandLine;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "An IFC file, zipped or not." };
        var rules = new Option<string[]>("--rules")
        {
            Description = $"Also check an IDS 1.0 or mvdXML 1.1 file, or a shipped IDS: {RuleSets.Shipped.Either()}. May be repeated.",
            HelpName = "FILE",
        };
        var skip = new Option<string[]>("--skip")
        {
            Description = "Leave out a built-in rule, such as PSE001, or all of `schema` or `standard`. May be repeated.",
            HelpName = "RULE",
        };
        var json = Common.Json();
        var command = new Command(
            "check",
            "Check an IFC model against its schema, buildingSMART's rules and an owner's requirements.\n"
            + "Example: infratwin check a52/model.ifc --rules road --rules owner.ids")
        {
            model,
            rules,
            skip,
            json,
            new Option<string>("--server") { Description = "Accepted as by every command; the model is read here.", HelpName = "URL" },
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(model);
            List<RuleSet> sets =
                [.. BuiltIn(parsed.GetValue(skip) ?? []), .. (parsed.GetValue(rules) ?? []).Distinct().Select(RuleSets.Named)];
            var report = await Task.Run(() => CheckReport.Of(StepModel.Read(InputFile.At(path)), sets, cancellation))
                .WaitAsync(cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(report);
            }
            else
            {
                Print(report, path, terminal);
            }

            return report.Passed ? CommandLine.Done : CommandLine.Failed;
        });
        return command;
    }

    private static IEnumerable<RuleSet> BuiltIn(string[] skipped)
    {
        RuleSet[] sets = [RuleSets.Schema, RuleSets.Standard];
        var names = sets.SelectMany(set => set.Rules.Select(rule => rule.Name).Append(set.Source));
        bool Keeps(string name) => !skipped.Contains(name, StringComparer.OrdinalIgnoreCase);
        return skipped.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
            ? throw new InputException($"--skip {unknown}", "there is no such rule", "Give a code as `check` prints it, schema or standard")
            : sets.Where(set => Keeps(set.Source)).Select(set => set with { Rules = [.. set.Rules.Where(rule => Keeps(rule.Name))] });
    }

    private static void Print(CheckReport report, string path, Terminal terminal)
    {
        foreach (var finding in report.Findings)
        {
            var subject = finding.Id is null ? "the file" : $"#{finding.Id} {finding.Entity}";
            var name = finding.Name is [_, ..] ? $" {Reasons.Show(finding.Name)}" : "";
            terminal.Say($"{Wording.Word(finding.Severity)} [{finding.Source}: {finding.Rule}] {subject}{name}: {finding.Reason}");
        }

        terminal.Say(
            $"{path} {(report.Passed ? "passes" : "fails")}: {Wording.Count(report.Errors, "error")} and "
            + $"{Wording.Count(report.Warnings, "warning")} from {Wording.Count(report.Rules.Count, "rule")} "
            + $"on {Wording.Count(report.Instances, "instance")} of {report.Schema}.");
    }
}
