using System.Collections;
using System.Text;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Step;

/// <summary>An instance that has been written.</summary>
internal sealed record StepRef(int Id, StepEntity Entity);

/// <summary>A value that names its type, as one in a SELECT must.</summary>
internal sealed record Typed(string Type, object Value);

/// <summary>Attribute values by name.</summary>
internal sealed class Values : Dictionary<string, object?>;

internal sealed record StepHeader(string Description, string FileName, DateTime Timestamp, string System);

/// <summary>
/// Streams a STEP physical file. The schema gives each attribute its place and form, and a wrong name, a missing value or
/// a reference to the wrong entity throws, so that a fault in a mapping cannot become an invalid file.
/// </summary>
internal sealed class StepWriter : IDisposable
{
    private readonly StepSchema _schema;
    private readonly StreamWriter _text;
    private int _lastId;

    public StepWriter(Stream stream, StepSchema schema, StepHeader header)
    {
        _schema = schema;
        _text = new(stream, Encoding.ASCII, 1 << 16, leaveOpen: true);
        var system = StepText.Quoted(header.System);
        _text.Write(
            "ISO-10303-21;\nHEADER;\n"
            + $"FILE_DESCRIPTION(({StepText.Quoted(header.Description)}),'2;1');\n"
            + $"FILE_NAME({StepText.Quoted(header.FileName)},'{header.Timestamp:s}',(''),(''),{system},{system},'');\n"
            + $"FILE_SCHEMA(('{schema.Name}'));\nENDSEC;\nDATA;\n");
    }

    /// <summary>Values in the schema's order, passing over derived attributes. Optional ones at the end may be left out.</summary>
    public StepRef Add(string type, params ReadOnlySpan<object?> values)
    {
        var entity = _schema.Entities[type];
        _text.Write($"#{++_lastId}={entity.Keyword}(");
        var used = 0;
        for (var i = 0; i < entity.Attributes.Count; i++)
        {
            var attribute = entity.Attributes[i];
            _text.Write(i > 0 ? "," : "");
            if (attribute.IsDerived)
            {
                _text.Write('*');
            }
            else if ((used++ < values.Length ? values[used - 1] : null) is { } value)
            {
                Write(value, attribute, attribute.Depth);
            }
            else
            {
                _text.Write(attribute.IsOptional ? '$' : throw new ArgumentException($"{type} needs {attribute.Name}."));
            }
        }

        _text.Write(");\n");
        return used >= values.Length ? new(_lastId, entity) : throw new ArgumentException($"{type} has only {used} attributes.");
    }

    public StepRef Add(string type, Values values)
    {
        var names = _schema.Entities[type].Attributes.Where(attribute => !attribute.IsDerived).Select(attribute => attribute.Name).ToList();
        return values.Keys.Except(names).FirstOrDefault() is { } unknown
            ? throw new ArgumentException($"{type} has no {unknown}.")
            : Add(type, names.Select(name => values.GetValueOrDefault(name)).ToArray().AsSpan());
    }

    public void Dispose()
    {
        _text.Write("ENDSEC;\nEND-ISO-10303-21;\n");
        _text.Dispose();
    }

    private void Write(object value, StepAttribute attribute, int depth)
    {
        switch (value)
        {
            case Typed typed:
                _text.Write($"{typed.Type.ToUpperInvariant()}(");
                Write(typed.Value, attribute, 0);
                _text.Write(')');
                break;
            case Vec2 point when depth == 1:
                WriteReals([point.X, point.Y]);
                break;
            case Vec3 point when depth == 1:
                WriteReals([point.X, point.Y, point.Z]);
                break;
            case IEnumerable items and not string when depth > 0:
                var opening = '(';
                foreach (var item in items)
                {
                    _text.Write(opening);
                    Write(item, attribute, depth - 1);
                    opening = ',';
                }

                _text.Write(opening == ',' ? ')' : throw new ArgumentException($"{attribute.Name} is empty."));
                break;
            case not null when depth > 0:
                Write(new[] { value }, attribute, depth);
                break;
            case StepRef other when !_schema.Entities.ContainsKey(attribute.Type) || other.Entity.IsA(attribute.Type):
                _text.Write('#');
                _text.Write(other.Id);
                break;
            case string word:
                _text.Write(attribute.IsEnumeration ? $".{word}." : StepText.Quoted(word));
                break;
            case bool truth:
                _text.Write(truth ? ".T." : ".F.");
                break;
            case int number:
                _text.Write(number);
                break;
            case double number:
                StepText.WriteReal(_text, number);
                break;
            default:
                throw new ArgumentException($"{attribute.Name} is a {attribute.Type}, which {value} is not.");
        }
    }

    private void WriteReals(ReadOnlySpan<double> numbers)
    {
        for (var i = 0; i < numbers.Length; i++)
        {
            _text.Write(i == 0 ? '(' : ',');
            StepText.WriteReal(_text, numbers[i]);
        }

        _text.Write(')');
    }
}
