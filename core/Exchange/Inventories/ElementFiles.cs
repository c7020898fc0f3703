using System.Text;
using System.Xml;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Exchange.Exports;

namespace InfraTwin.Exchange.Inventories;

/// <summary>Writes each element of each asset as it was assessed last, in the two forms that are imported.</summary>
internal static class ElementFiles
{
    private const double Foot = 0.3048;

    /// <summary>It has no units, and its readers expect feet, so metres are converted.</summary>
    public static void WriteXml(Stream stream, IEnumerable<(InventoryRecord Record, Scheme Scheme)> assets)
    {
        using var xml = XmlWriter.Create(stream, new() { Indent = true, Encoding = new UTF8Encoding(false) });
        static bool IsAllowed(char letter) => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter);
        void Cell(string name, string? text) => xml.WriteElementString(name, string.Concat((text ?? "").Where(IsAllowed)));
        xml.WriteStartElement(ElementXml.Root);
        DateOnly? stated = null;
        foreach (var (record, (date, element)) in assets.SelectMany(asset => asset.Record.LatestElements(), (a, each) => (a.Record, each)))
        {
            if (date != stated)
            {
                xml.WriteProcessingInstruction(ElementXml.Inspected, $"{stated = date:O}");
            }

            var unit = element.Unit switch { "m" => Foot, "m2" => Foot * Foot, _ => 1 };
            xml.WriteStartElement(ElementXml.Row);
            Cell("STATE", record.Said(Fact.State));
            Cell("STRUCNUM", record.Said(Fact.Number) ?? record.Asset);
            Cell("EN", element.Element);
            if (element.Parent is not null)
            {
                Cell("EPN", element.Parent);
            }

            Cell("TOTALQTY", $"{element.Total / unit:0.####}");
            foreach (var (state, quantity) in element.States.Index())
            {
                Cell($"CS{state + 1}", $"{quantity / unit:0.####}");
            }

            xml.WriteEndElement();
        }
    }

    /// <summary>With the headers of InfoBridge's export, and the date.</summary>
    public static void WriteCsv(Stream stream, IEnumerable<(InventoryRecord Record, Scheme Scheme)> assets)
    {
        var states = Enumerable.Range(1, ElementCondition.StateCount).SelectMany(n => new[] { $"CONDITION_STATE_{n}", $"CS_PERCENT_{n}" });
        var rows =
            from asset in assets
            from each in asset.Record.LatestElements()
            let element = each.Quantities
            select (object?[])
            [
                each.Date.Year, asset.Record.Said(Fact.State), asset.Record.Said(Fact.Number) ?? asset.Record.Asset, element.Parent,
                element.Element, element.Name, element.Unit, element.Total,
                .. element.States.SelectMany(quantity => new object[] { quantity, Math.Round(100 * quantity / element.Total, 2) }),
                HealthIndex.Of(element, asset.Scheme) is { } index ? Math.Round(index, 2) : null, $"{each.Date:O}",
            ];
        stream.Write(Encoding.UTF8.Preamble);
        Csv.Write(
            stream,
            [
                "YEAR", "STATE_NAME", "STRUCTURE_NUMBER", "PARENT_ELEMENT_NUMBER", "ELEMENT_NUMBER", "ELEMENT_NAME", "ELEMENT_UNIT",
                "TOTAL_QUANTITY", .. states, "HI", "DATE",
            ],
            rows);
    }
}
