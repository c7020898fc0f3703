namespace InfraTwin.Assets.Inspections;

/// <summary>One of three kinds of value. Under a name of <see cref="Measures"/>, a number is in SI units and radians.</summary>
internal sealed record Measurement(string Name, double? Number = null, bool? Truth = null, string? Text = null)
{
    /// <summary>One standard deviation of the number.</summary>
    public double? Uncertainty { get; init; }

    public object Value() => Text ?? Number ?? (object)(Truth == true);
}

internal enum Quantity
{
    Length,
    Area,
    Volume,
    Angle,
    Share,
    Truth,
    Text,
}

/// <summary>The measurements that have a meaning of their own. An owner's may have any other name.</summary>
internal static class Measures
{
    public const string Area = "area", Depth = "depth", Volume = "volume", Length = "length", Diameter = "diameter";

    /// <summary>Of a crack, near its widest.</summary>
    public const string Width = "width";

    /// <summary>Of a crack in its face, from the element's axis: 0 along it, up to a right angle across it.</summary>
    public const string Direction = "direction";

    /// <summary>The greatest share of the element's cross-section that is gone.</summary>
    public const string SectionLoss = "sectionLoss";

    /// <summary>"flexural", "shear" or "non-structural".</summary>
    public const string CrackClass = "crackClass";

    public static IReadOnlyDictionary<string, Quantity> Known { get; } = new Dictionary<string, Quantity>
    {
        [Area] = Quantity.Area,
        [Depth] = Quantity.Length,
        [Volume] = Quantity.Volume,
        [Length] = Quantity.Length,
        [Diameter] = Quantity.Length,
        [Width] = Quantity.Length,
        [Direction] = Quantity.Angle,
        [SectionLoss] = Quantity.Share,
        [CrackClass] = Quantity.Text,
        ["cover"] = Quantity.Length,
        ["severity"] = Quantity.Text,
        ["mainRebarVisible"] = Quantity.Truth,
        ["shearLinkVisible"] = Quantity.Truth,
        ["generalCorrosion"] = Quantity.Truth,
        ["pittingCorrosion"] = Quantity.Truth,
        ["rustStaining"] = Quantity.Truth,
        ["surfacePeeling"] = Quantity.Truth,
        ["aggregateExposed"] = Quantity.Truth,
    };
}
