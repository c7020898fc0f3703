using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Checking;

/// <summary>
/// A file of requirements, and strict ways to take it apart: what a reader does not know is refused, so that it cannot pass unchecked.
/// Elements go by their local names, since the namespaces changed from draft to draft.
/// </summary>
internal sealed class RequirementsXml
{
    public const int LargestSize = 32 << 20;

    /// <summary>An mvdXML template takes four levels for each step from one entity to the next.</summary>
    public const int DeepestNesting = 128;

    private readonly string _file;

    public RequirementsXml(InputFile file)
    {
        _file = file.Name;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var stream = file.Open();
        if (!stream.CanSeek || stream.Length > LargestSize)
        {
            throw new InputException(_file, $"it is not a file of at most {LargestSize >> 20} MiB", "Split the requirements among files");
        }

        try
        {
            using (var reader = Open(stream))
            {
                while (reader.Read())
                {
                    if (reader.Depth > DeepestNesting)
                    {
                        throw new XmlException($"it is nested more than {DeepestNesting} deep");
                    }
                }
            }

            using var again = Open(stream);
            Root = XDocument.Load(again, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException fault)
        {
            throw new InputException(_file, $"its XML cannot be read ({fault.Message.TrimEnd('.')})", "Give an IDS 1.0 or mvdXML 1.1 file");
        }
    }

    /// <summary>Requirements are read before the model, so a name is known if any of these has it.</summary>
    public static IEnumerable<StepSchema> Schemas
    {
        get
        {
            yield return StepSchema.Ifc4X3;
            yield return StepSchema.Ifc4;
            yield return StepSchema.Ifc2X3;
        }
    }

    public XElement Root { get; }

    public static IEnumerable<XElement> All(XElement? parent, string name) => parent?.Elements().Where(e => e.Name.LocalName == name) ?? [];

    public static string? Attribute(XElement element, string name) => element.Attribute(name)?.Value.Trim() is [_, ..] text ? text : null;

    /// <summary>The children, which must all have one of these names.</summary>
    public IEnumerable<XElement> Only(XElement? parent, params string[] names) =>
        parent?.Elements().FirstOrDefault(child => !names.Contains(child.Name.LocalName)) is { } other
            ? throw Refusal(other, $"<{other.Name.LocalName}> within <{parent.Name.LocalName}> is not supported")
            : parent?.Elements() ?? [];

    public void OnlyAttributes(XElement element, params string[] names)
    {
        if (element.Attributes().FirstOrDefault(a =>
            a.Name.NamespaceName == "" && !a.IsNamespaceDeclaration && !names.Contains(a.Name.LocalName))
            is { } other)
        {
            throw Refusal(element, $"the attribute {other.Name} of <{element.Name.LocalName}> is not supported");
        }
    }

    public XElement? Optional(XElement? parent, string name) => All(parent, name).Take(2).ToList() switch
    {
        [_, var second] => throw Refusal(second, $"<{name}> may stand only once"),
        var found => found.FirstOrDefault(),
    };

    public XElement One(XElement parent, string name) =>
        Optional(parent, name) ?? throw Refusal(parent, $"<{parent.Name.LocalName}> lacks <{name}>");

    public string Required(XElement element, string attribute) =>
        Attribute(element, attribute) ?? throw Refusal(element, $"<{element.Name.LocalName}> lacks the attribute {attribute}");

    /// <summary>Matches whole texts, in time that grows only with their length whatever the pattern.</summary>
    public Regex Pattern(XElement where, string pattern)
    {
        try
        {
            // Parsed alone first, so that a stray bracket cannot reach out of the group.
            _ = new Regex(pattern);
            return new($@"\A(?:{pattern})\z", RegexOptions.NonBacktracking);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw Refusal(where, $"the pattern {Reasons.Show(pattern)} is malformed, too large or not a regular one");
        }
    }

    public InputException Refusal(XElement where, string cause) =>
        new(_file, $"on line {((IXmlLineInfo)where).LineNumber}, {cause}", "Correct or remove it");

    /// <summary>An editor that saves as UTF-16 leaves the declaration as it was, so the byte-order mark overrules that.</summary>
    private static XmlReader Open(Stream stream)
    {
        stream.Position = 0;
        var isWide = (stream.ReadByte(), stream.ReadByte()) is (0xFF, 0xFE) or (0xFE, 0xFF);
        stream.Position = 0;
        return isWide ? XmlReader.Create(new StreamReader(stream), new() { DtdProcessing = DtdProcessing.Prohibit }) : Xml.Open(stream);
    }
}
