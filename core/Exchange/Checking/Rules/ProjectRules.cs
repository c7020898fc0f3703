using System.Text.RegularExpressions;
using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>The project, its units and declarations, GlobalIds and groups.</summary>
internal static partial class ProjectRules
{
    /// <summary>Tight enough to tell the two feet apart, which differ by two in a million.</summary>
    private const double FactorTolerance = 1e-6;

    private static readonly string[] Declarable =
        ["IfcActor", "IfcControl", "IfcGroup", "IfcProcess", "IfcProjectLibrary", "IfcPropertySetTemplate", "IfcResource", "IfcTypeObject"];

    private static readonly Dictionary<string, string> BaseUnits = new()
    {
        ["LENGTHUNIT"] = "METRE",
        ["AREAUNIT"] = "SQUARE_METRE",
        ["VOLUMEUNIT"] = "CUBIC_METRE",
        ["PLANEANGLEUNIT"] = "RADIAN",
    };

    /// <summary>In SI, as IFC tabulates them.</summary>
    public static IReadOnlyDictionary<string, double> UnitSizes { get; } = new (string, double)[]
    {
        ("inch", 0.0254), ("foot", 0.3048), ("US survey foot", 1200 / 3937.0), ("yard", 0.9144), ("mile", 1609.344),
        ("square inch", 0.00064516), ("square foot", 0.09290304), ("square yard", 0.83612736), ("acre", 4046.873), ("square mile", 2589988),
        ("cubic inch", 1.638706e-5), ("cubic foot", 0.028316846592), ("cubic yard", 0.7645549), ("litre", 0.001),
        ("fluid ounce UK", 2.84130625e-5), ("fluid ounce US", 2.957353e-5), ("pint UK", 0.000568), ("pint US", 0.0004731765),
        ("gallon UK", 0.004546), ("gallon US", 0.003785412), ("degree", Math.PI / 180),
        ("ounce", 0.028349523125), ("pound", 0.45359237), ("ton UK", 1016.0469088), ("ton US", 907.18474),
        ("lbf", 4.4482216153), ("kip", 4448.2216153), ("psi", 6894.7572932), ("ksi", 6894757.2932),
        ("minute", 60), ("hour", 3600), ("day", 86400), ("btu", 1055.056),
    }.ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static Rule[] All { get; } =
    [
        new("PJS001", model => Units.Assigned(model).Of("IfcConversionBasedUnit").Judge(unit => Conversion(model.Schema, unit))),
        Rule.Each("PJS002", "IfcProject", project =>
            project.Via("IfcRelDeclares", "RelatingContext", "RelatedDefinitions")
                .FirstOrDefault(item => !Declarable.Any(item.IsA)) is { } item
                ? $"It declares {item}, but may declare only an {Declarable.Either()}."
                : null),
        Rule.Each("PJS003", "IfcRoot", root => GlobalId().IsMatch(root.Text("GlobalId") ?? "")
            ? null
            : $"Its GlobalId is {Show(root["GlobalId"])}, and needs 22 characters of 0-9, A-Z, a-z, _ and $, the first 0 to 3."),
        new(
            "PJS101",
            model => model.All("IfcProject").Count is var count and not 1 ? [new(null, $"The file has {count} projects, not one.")] : [],
            Severity.Warning),
        Rule.Each("GRP001", "IfcGroup", group => group.Reach(Relations.Groups).Contains(group) ? "It is a member of itself." : null),
    ];

    private static string? Conversion(StepSchema schema, StepInstance unit)
    {
        var (name, basis) = (unit.Text("Name") ?? "", unit.Ref("ConversionFactor")?.Ref("UnitComponent"));
        var size = UnitSizes.GetValueOrDefault(name);
        var isListed = size > 0 && !(schema == StepSchema.Ifc2X3 && CameWithIfc4(name));
        return BaseUnits.TryGetValue(unit.Text("UnitType") ?? "", out var expected) && !isListed
                ? $"{schema.Name} lists no unit {Show(name)}."
            : basis?.IsA("IfcSIUnit") != true ? $"It is based on {Show(basis)}, not on an SI unit."
            : expected is not null && basis.Text("Name") != expected ? $"It is based on {basis.Text("Name")}, not on {expected}."
            : isListed && !(Math.Abs(Units.Size(unit) / size - 1) <= FactorTolerance)
                ? $"Its factor makes it {Show(Units.Size(unit))} in SI units, and it should be {Show(size)}."
            : null;
    }

    private static bool CameWithIfc4(string unit) =>
        unit.StartsWith("US survey", StringComparison.OrdinalIgnoreCase) || unit.StartsWith("fluid", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"\A[0-3][0-9A-Za-z_$]{21}\z")]
    private static partial Regex GlobalId();
}
