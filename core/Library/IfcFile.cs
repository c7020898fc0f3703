using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Core;

/// <summary>What a model fails in. One that is no error is a warning. The GlobalId is null unless the fault is one object's.</summary>
public sealed record IfcFault(bool IsError, string Rule, string? GlobalId, string Reason);

/// <summary>IFC2X3, IFC4 and IFC 4.3 files, also zipped.</summary>
public static class IfcFile
{
    /// <summary>Holds it against its schema and buildingSMART's rules, as `infratwin check` does.</summary>
    /// <param name="path">Of the model.</param>
    /// <param name="requirements">IDS or mvdXML files, or the names of the built-in ones, such as "road".</param>
    /// <exception cref="InvalidDataException">A file cannot be read.</exception>
    public static IReadOnlyList<IfcFault> Check(string path, params IEnumerable<string> requirements) => Boundary.Cross(() =>
        CheckReport.Of(StepModel.Read(InputFile.At(path)), [RuleSets.Schema, RuleSets.Standard, .. requirements.Select(RuleSets.Named)])
            .Findings.Select(finding => new IfcFault(finding.Severity == Severity.Error, finding.Rule, finding.GlobalId, finding.Reason))
            .ToList());
}
