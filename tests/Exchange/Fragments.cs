using System.Text.RegularExpressions;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Tests.Exchange;

/// <summary>
/// Small models for the checker, in shorthand: names lack their IFC, an @ is a GlobalId and three unset attributes, and «bad¦good»
/// makes two texts of one. Rules read attributes by name, so those at the end can be left out.
/// </summary>
internal static class Fragments
{
    public static string Choose(string text, bool good) =>
        Regex.Replace(text, "«(.*?)¦(.*?)»", good ? "$2" : "$1", RegexOptions.Singleline);

    public static string File(string data, string schema = "IFC4X3_ADD2")
    {
        var count = 0;
        var named = Regex.Replace(data, @"\b(?=[A-Z][A-Za-z0-9]*\()", "Ifc");
        return StepReaderTests.Wrapped(
            Regex.Replace(named, "@('[^']*')?", at => $"'{++count:D22}',$,{at.Groups[1].Value.PadRight(1, '$')},$"),
            schema);
    }

    public static StepModel Model(string data, string schema = "IFC4X3_ADD2") => StepModel.Read(File(data, schema).AsFile());

    public static IReadOnlyList<Finding> Findings(this StepModel model, string requirements) =>
        CheckReport.Of(model, [RuleSets.Read(requirements.AsFile("rules"))]).Findings;
}
