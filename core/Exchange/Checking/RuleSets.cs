using System.Text;
using InfraTwin.Exchange.Checking.Ids;
using InfraTwin.Exchange.Checking.Mvd;
using InfraTwin.Exchange.Checking.Rules;
using InfraTwin.Exchange.Checking.Schema;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Checking;

/// <summary>Where rules come from.</summary>
internal static class RuleSets
{
    public static RuleSet Schema { get; } = new("schema", [.. SchemaRules.All, WhereRules.Rule]);

    /// <summary>The implementer agreements and industry practices of buildingSMART's validation service, under its codes.</summary>
    public static RuleSet Standard { get; } = new(
        "standard",
        [
            .. FileRules.All, Deprecations.Rule, .. ProjectRules.All, .. GeoreferenceRules.All, .. SpatialRules.All, .. ObjectRules.All,
            .. SetRules.All, .. ShapeRules.All, .. OutlineRules.All, .. ShellRules.All, .. LayoutRules.All, .. AlignmentShapeRules.All,
            .. ContinuityRules.All,
        ]);

    /// <summary>The names of the IDS files in Tables, one for each kind of asset and one for inspections.</summary>
    public static IReadOnlyList<string> Shipped { get; } =
    [
        .. typeof(RuleSets).Assembly.GetManifestResourceNames()
            .Where(name => Path.GetExtension(name) == ".ids")
            .Select(name => Path.GetFileNameWithoutExtension(name))
            .Order(),
    ];

    /// <summary>A shipped IDS by its name, or else a file.</summary>
    public static RuleSet Named(string name) =>
        Read(Shipped.Contains(name) ? new(name, () => new MemoryStream(Encoding.UTF8.GetBytes(ShippedText(name)))) : InputFile.At(name));

    public static string ShippedText(string name) => Resources.Text($"{name}.ids");

    /// <summary>An IDS or an mvdXML, told apart by content.</summary>
    /// <exception cref="InputException">It is neither, or asks for something that cannot be checked.</exception>
    public static RuleSet Read(InputFile file)
    {
        var xml = new RequirementsXml(file);
        return new(file.Name, xml.Root.Name.LocalName switch
        {
            "ids" => new IdsReader(xml).Rules(),
            "mvdXML" => new MvdReader(xml).Rules(),
            var other => throw new InputException(file.Name, $"its root element is <{other}>", "Give an IDS 1.0 or mvdXML 1.1 file"),
        });
    }
}
