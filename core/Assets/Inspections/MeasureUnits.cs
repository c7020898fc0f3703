namespace InfraTwin.Assets.Inspections;

/// <summary>The units in which people give measurements.</summary>
internal static class MeasureUnits
{
    private static readonly (string Name, double Metres)[] Lengths =
        [("m", 1), ("dm", 0.1), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048), ("in", 0.0254)];

    private static readonly (Quantity Quantity, string Suffix, int Exponent)[] Powers =
        [(Quantity.Length, "", 1), (Quantity.Area, "2", 2), (Quantity.Volume, "3", 3)];

    private static readonly (Quantity Quantity, string Name, double Factor)[] Units =
    [
        .. from unit in Lengths
        from power in Powers
        select (power.Quantity, unit.Name + power.Suffix, Math.Pow(unit.Metres, power.Exponent)),
        (Quantity.Volume, "l", 0.001),
        (Quantity.Angle, "deg", Math.PI / 180),
        (Quantity.Angle, "°", Math.PI / 180),
        (Quantity.Angle, "rad", 1),
        (Quantity.Share, "%", 0.01),
    ];

    /// <summary>To SI units and radians. Null if the quantity has no such unit.</summary>
    public static double? Factor(Quantity quantity, string unit)
    {
        var name = unit.Trim().ToLowerInvariant().Replace('²', '2').Replace('³', '3').Replace("^", "");
        return Array.Find(Units, known => (known.Quantity, known.Name) == (quantity, name)) is { Factor: > 0 } found ? found.Factor : null;
    }

    public static string Of(Quantity quantity) =>
        string.Join(", ", Units.Where(unit => unit.Quantity == quantity).Select(u => u.Name));
}
