using System.Xml;

namespace InfraTwin.Scans.Text;

internal static class Xml
{
    public const int DeepestNesting = 32;

    /// <summary>It expands no entity and fetches nothing.</summary>
    public static XmlReader Open(Stream stream) => XmlReader.Create(stream, new() { DtdProcessing = DtdProcessing.Prohibit });

    /// <summary>Like Read, within the limit on nesting.</summary>
    public static bool Next(this XmlReader reader) =>
        reader.Depth <= DeepestNesting ? reader.Read() : throw new XmlException($"its XML is nested more than {DeepestNesting} deep");
}
