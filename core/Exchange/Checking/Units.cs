using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking;

/// <summary>A project's units, and the way from any unit to SI: metres, kilograms, kelvins.</summary>
internal sealed class Units(StepModel model)
{
    /// <summary>Units built on units, as a mile on a yard on a foot on a metre.</summary>
    private const int LongestChain = 6;

    private static readonly Dictionary<string, int> Prefixes = "ATTO FEMTO PICO NANO MICRO MILLI - KILO MEGA GIGA TERA PETA EXA".Split(' ')
        .Select((prefix, i) => (prefix, 3 * i - 18))
        .Concat([("CENTI", -2), ("DECI", -1), ("DECA", 1), ("HECTO", 2)])
        .ToDictionary();

    private readonly ILookup<string?, StepInstance> _assigned = Assigned(model).ToLookup(unit => unit.Text("UnitType"));

    public static IEnumerable<StepInstance> Assigned(StepModel model) =>
        model.All("IfcProject").SelectMany(project => project.Ref("UnitsInContext")?.Refs("Units") ?? []);

    /// <summary>The size of a unit in SI. NaN if its definition does not lead there.</summary>
    public static double Size(StepInstance? unit) => unit?.IsA("IfcDerivedUnit") == true
        ? unit.Refs("Elements").Aggregate(1.0, (size, part) => size * Math.Pow(Named(part.Ref("Unit"), 0), part.Number("Exponent") ?? 1))
        : Named(unit, 0);

    /// <summary>The project's unit for a type such as IfcPositiveLengthMeasure.</summary>
    public StepInstance? For(string measure) => measure switch
    {
        "IfcThermalConductivityMeasure" => For("IfcThermalConductanceMeasure"),
        "IfcSectionalAreaIntegralMeasure" => For("IfcSectionAreaIntegralMeasure"),
        _ => _assigned[measure.Replace("Ifc", "").Replace("Positive", "").Replace("NonNegative", "").Replace("Measure", "Unit")
            .ToUpperInvariant()].FirstOrDefault(),
    };

    /// <summary>A measure in SI, from its own unit or else the project's.</summary>
    public double ToSI(double value, string measure, StepInstance? own)
    {
        if ((own ?? For(measure)) is not { } unit || Size(unit) is var size && double.IsNaN(size))
        {
            return value;
        }

        var isCelsius = unit.Text("Name") == "DEGREE_CELSIUS"
            || unit.Ref("ConversionFactor")?.Ref("UnitComponent")?.Text("Name") == "DEGREE_CELSIUS";
        return (value - (unit.Number("ConversionOffset") ?? 0)) * size + (isCelsius ? 273.15 : 0);
    }

    private static double Named(StepInstance? unit, int depth)
    {
        if (unit?.IsA("IfcSIUnit") == true)
        {
            var prefix = Math.Pow(10, Prefixes.GetValueOrDefault(unit.Text("Prefix") ?? "-"));
            return unit.Text("Name") switch
            {
                "SQUARE_METRE" => prefix * prefix,
                "CUBIC_METRE" => prefix * prefix * prefix,
                "GRAM" => prefix / 1000,
                _ => prefix,
            };
        }

        return depth < LongestChain && unit?.Ref("ConversionFactor") is { } factor
            ? (factor.Number("ValueComponent") ?? double.NaN) * Named(factor.Ref("UnitComponent"), depth + 1)
            : double.NaN;
    }
}
