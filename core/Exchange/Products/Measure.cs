using InfraTwin.Assets;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Products;

/// <summary>Property values with their IFC types, rounded to what a survey can tell.</summary>
internal static class Measure
{
    public static Typed Length(double metres) => new("IfcLengthMeasure", Math.Round(metres, 3));

    public static Typed NonNegativeLength(double metres) => new("IfcNonNegativeLengthMeasure", Math.Round(metres, 3));

    public static Typed PositiveLength(double metres) => new("IfcPositiveLengthMeasure", Math.Round(metres, 3));

    public static Typed Ratio(double ratio) => new("IfcRatioMeasure", Math.Round(ratio, 4));

    public static Typed Angle(double radians) => new("IfcPlaneAngleMeasure", Math.Round(radians, 3));

    public static Typed Count(int count) => new("IfcCountMeasure", count);

    public static Typed Integer(int number) => new("IfcInteger", number);

    public static Typed Share(double share) => new("IfcNormalisedRatioMeasure", Math.Round(Math.Clamp(share, 0, 1), 3));

    public static Typed Label(string text) => new("IfcLabel", text);

    public static Typed Text(string text) => new("IfcText", text);

    /// <summary>Null if there are none.</summary>
    public static Typed? Texts(IReadOnlyList<string> texts) => texts.Count > 0 ? Text(string.Join("; ", texts)) : null;

    public static Typed Date(DateOnly date) => new("IfcDate", $"{date:O}");

    public static Typed Boolean(bool truth) => new("IfcBoolean", truth);

    /// <summary>The properties that say how far a finding can be trusted.</summary>
    public static (string, object?)[] Of(IFinding finding) =>
        [("Source", Label(Wording.Word(finding.Source))), ("Confidence", new Typed("IfcNormalisedRatioMeasure", finding.Confidence))];
}
