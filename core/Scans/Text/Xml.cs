using System.Xml;

namespace InfraTwin.Scans.Text;

internal static class Xml
{
    public const int DeepestNesting = 32;

    /// <summary>
    /// From the start. It expands no entity and fetches nothing. Editors leave a stale encoding declared, so the bytes decide.
    /// </summary>
    public static XmlReader Open(Stream stream)
    {
        var text = TextFile.Reader(stream);
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            text.Read();
        }

        return XmlReader.Create(text, new() { DtdProcessing = DtdProcessing.Prohibit });
    }

    /// <summary>Like Read, within the limit on nesting.</summary>
    public static bool Next(this XmlReader reader) =>
        reader.Depth <= DeepestNesting ? reader.Read() : throw new XmlException($"its XML is nested more than {DeepestNesting} deep");
}
