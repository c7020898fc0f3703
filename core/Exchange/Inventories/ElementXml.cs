using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using InfraTwin.Assets;
using InfraTwin.Assets.Inventories;
using InfraTwin.Exchange.Sheets;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Inventories;

/// <summary>The federal element data. It has no dates; ours are processing instructions, which other readers pass over.</summary>
internal static partial class ElementXml
{
    public const string Root = "FHWAELEMENT", Row = "FHWAED", Inspected = "inspected";

    private const int LargestFile = 256 << 20;

    public static void Read(InputFile file, InventoryOptions options, Inventory inventory)
    {
        inventory.Format = "element conditions";
        using var stream = file.Open();
        if (stream.Length > LargestFile)
        {
            throw new InputException(file.Name, $"it is larger than {LargestFile >> 20} MiB", "Give it in parts");
        }

        try
        {
            using var reader = Xml.Open(stream);
            if (reader.MoveToContent() != XmlNodeType.Element || reader.LocalName != Root)
            {
                throw new InputException(file.Name, $"it is XML, but does not begin with {Root}", "See docs/inventories.md");
            }

            for (DateOnly? date = null; reader.Next();)
            {
                if (reader is { NodeType: XmlNodeType.ProcessingInstruction, Name: Inspected })
                {
                    date = CellText.Date(reader.Value.Trim(), out _) is { } day && InventoryRecord.IsPlausible(day)
                        ? day
                        : throw new XmlException("a date of inspection cannot be read");
                }
                else if (reader is { NodeType: XmlNodeType.Element, LocalName: Row })
                {
                    date ??= options.Date ?? DateInName(file.Name, inventory);
                    Add(((IXmlLineInfo)reader).LineNumber, Cells(reader), date.Value, inventory);
                }
            }
        }
        catch (XmlException fault)
        {
            throw new InputException(file.Name, $"its XML cannot be read ({fault.Message.TrimEnd('.')})", "Export it again");
        }
    }

    /// <summary>They are published under such names as 2015OR_ElementData.xml.</summary>
    private static DateOnly DateInName(string path, Inventory inventory)
    {
        var year = Year().Matches(Path.GetFileName(path)) is [var only]
            ? int.Parse(only.Value, CultureInfo.InvariantCulture)
            : throw new InputException(path, "neither it nor its name has the year of its data", "Give --date");
        inventory.Warnings.Add($"The file has no dates; by its name, it is taken to be of {year}. --date gives another.");
        return new(year, 1, 1);
    }

    private static Dictionary<string, string> Cells(XmlReader reader)
    {
        var (cells, depth, name) = (new Dictionary<string, string>(), reader.Depth, "");
        for (var isEmpty = reader.IsEmptyElement; !isEmpty && reader.Next() && reader.Depth > depth;)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                name = reader.LocalName;
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                // A comment may part a text. One that is too long is refused anyway, and need not grow.
                var before = cells.GetValueOrDefault(name, "");
                cells[name] = before.Length > Inventory.LongestText ? before : before + reader.Value;
            }
        }

        return cells;
    }

    private static void Add(int line, Dictionary<string, string> cells, DateOnly date, Inventory inventory)
    {
        string Cell(string name) => cells.GetValueOrDefault(name, "").Trim();
        string[] states = [Cell("CS1"), Cell("CS2"), Cell("CS3"), Cell("CS4")];
        if (ElementRow.Read(Cell("EN"), Cell("TOTALQTY"), states, text => CellText.Number(text, false), out var fault) is not { } element)
        {
            inventory.Skip(line, Cell("STRUCNUM"), fault);
            return;
        }

        inventory.Add(line, new(Cell("STRUCNUM"))
        {
            Kind = AssetKind.Bridge,
            Facts = Cell("STATE") is "" ? [] : [new(Fact.State, BridgeCodes.State(Cell("STATE"))), new(Fact.Number, Cell("STRUCNUM"))],
            Elements = [new(date, element with { Parent = ElementRow.Parent(Cell("EPN")) })],
        });
    }

    [GeneratedRegex("(?<![0-9])20[0-9]{2}(?![0-9])")]
    private static partial Regex Year();
}
