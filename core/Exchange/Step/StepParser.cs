using System.Runtime.InteropServices;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Step;

/// <summary>The grammar of a STEP physical file. Only broken syntax stops it; what the schema thinks is for a checker to say.</summary>
internal sealed class StepParser(StepScanner scanner)
{
    /// <summary>Brackets within one instance. IFC needs four.</summary>
    public const int DeepestNesting = 16;

    private static readonly object True = true, False = false;

    private readonly Dictionary<long, StepInstance> _instances = [];
    private readonly Dictionary<string, StepEntity> _entities = [];
    private readonly Dictionary<string, StepWord> _words = [];
    private readonly List<StepFlaw> _flaws = [];
    private readonly List<object?> _stack = [];
    private StepSchema? _schema;

    public StepModel Model()
    {
        if (scanner.Word() != "ISO-10303-21")
        {
            throw new InputException(scanner.File, "it does not begin with ISO-10303-21", "Give an IFC file in STEP form, zipped or not");
        }

        scanner.Expect(';');
        var header = Header();
        var stated = StepInstance.ItemsOf(header.GetValueOrDefault("FILE_SCHEMA")?.FirstOrDefault()).OfType<string>().FirstOrDefault();
        _schema = StepSchema.Nearest(stated ?? "") ?? throw new InputException(
            scanner.File,
            stated is null ? "its header names no schema" : $"its schema is {stated[..Math.Min(stated.Length, 60)]}",
            "Export it as IFC4X3_ADD2, IFC4 or IFC2X3");
        while (Keyword("DATA", "END-ISO-10303-21") == "DATA")
        {
            Section(_schema);
        }

        if (scanner.MetRawText)
        {
            var reading = scanner.MetCodePage ? "Windows-1252, which may be wrong" : "UTF-8";
            _flaws.Add(new(null, $"Text outside ASCII is not escaped; it was read as {reading}.", LosesData: false));
        }

        return new(_schema, header, _instances, _flaws);
    }

    private string Keyword(params ReadOnlySpan<string> expected) =>
        scanner.Word() is var word && expected.Contains(word) ? word
        : word == "" || scanner.Peek() == '\0' ? throw scanner.Unexpected(expected[0])
        : throw scanner.Fault($"{expected[0]} should stand where {word} does");

    private Dictionary<string, object?[]> Header()
    {
        var header = new Dictionary<string, object?[]>();
        Keyword("HEADER");
        scanner.Expect(';');
        while (scanner.Word() is var entry and not "ENDSEC")
        {
            header[entry] = List(1);
            scanner.Expect(';');
        }

        scanner.Expect(';');
        return header;
    }

    private void Section(StepSchema schema)
    {
        // A section may have a name and a schema, which add nothing to the header's.
        if (scanner.Peek() == '(')
        {
            List(1);
        }

        scanner.Expect(';');
        while (scanner.Take('#'))
        {
            var id = scanner.Id();
            scanner.Expect('=');
            var keyword = scanner.Word() is [_, ..] word ? word : throw scanner.Unexpected("an entity's name");
            if (!_entities.TryGetValue(keyword, out var entity))
            {
                entity = _entities[keyword] = schema.Entities.GetValueOrDefault(keyword) ?? new(schema, keyword, "");
            }

            if (!_instances.TryAdd(id, new(id, entity, List(1))))
            {
                _flaws.Add(new(id, $"A later {entity.Name} has the same number, and was passed over.", LosesData: true));
            }

            scanner.Expect(';');
        }

        Keyword("ENDSEC");
        scanner.Expect(';');
    }

    private object?[] List(int depth)
    {
        scanner.Expect('(');
        if (depth > DeepestNesting)
        {
            throw scanner.Fault($"brackets are nested more than {DeepestNesting} deep");
        }

        var first = _stack.Count;
        if (!scanner.Take(')'))
        {
            do
            {
                _stack.Add(Value(depth));
            }
            while (scanner.Take(','));
            scanner.Expect(')');
        }

        var items = CollectionsMarshal.AsSpan(_stack)[first..].ToArray();
        CollectionsMarshal.SetCount(_stack, first);
        return items;
    }

    private object? Value(int depth) => scanner.Peek() switch
    {
        '(' => List(depth + 1),
        '-' or '+' or >= '0' and <= '9' => scanner.Number(),
        _ when scanner.Take('#') => new StepDangling(scanner.Id()),
        _ when scanner.Take('$') => null,
        _ when scanner.Take('\'') => scanner.Text(),
        _ when scanner.Take('.') => Word(Closed('.')),
        _ when scanner.Take('*') => StepInstance.Derived,
        _ when scanner.Take('"') => new StepBinary(Closed('"')),
        _ => TypedValue(depth),
    };

    private string Closed(char mark)
    {
        var word = scanner.Word();
        scanner.Expect(mark);
        return word;
    }

    private object Word(string text) => text switch
    {
        "T" => True,
        "F" => False,
        _ => CollectionsMarshal.GetValueRefOrAddDefault(_words, text, out _) ??= new(text),
    };

    /// <summary>Some exporters write a type with nothing in it for a value that is not set.</summary>
    private Typed? TypedValue(int depth)
    {
        var keyword = scanner.Word() is [_, ..] word ? word : throw scanner.Unexpected("a value");
        return List(depth + 1) switch
        {
            [] or [null] => null,
            [{ } value] => new(_schema?.FindType(keyword)?.Name ?? keyword, value),
            _ => throw scanner.Fault($"{keyword} holds more than one value"),
        };
    }
}
