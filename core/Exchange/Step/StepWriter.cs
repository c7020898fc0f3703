using System.Collections;
using System.Text;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Step;

/// <summary>An instance that has been written.</summary>
internal sealed record StepRef(long Id, StepEntity Entity);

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
    private readonly StreamWriter _text;
    private long _lastId;

    public StepWriter(Stream stream, StepSchema schema, StepHeader header)
    {
        Schema = schema;
        _text = new(stream, Encoding.ASCII, 1 << 16, leaveOpen: true);
        var system = StepText.Quoted(header.System);
        _text.Write(
            "ISO-10303-21;\nHEADER;\n"
            + $"FILE_DESCRIPTION(({StepText.Quoted(header.Description)}),'2;1');\n"
            + $"FILE_NAME({StepText.Quoted(header.FileName)},'{header.Timestamp:s}',(''),(''),{system},{system},'');\n"
            + $"FILE_SCHEMA(('{schema.Name}'));\nENDSEC;\nDATA;\n");
    }

    /// <summary>Begins as a copy of a model's header and of these of its instances.</summary>
    public StepWriter(Stream stream, StepModel model, IEnumerable<StepInstance> instances)
    {
        Schema = model.Schema;
        _text = new(stream, Encoding.ASCII, 1 << 16, leaveOpen: true);
        var entries = model.Header.Select(entry => $"{entry.Key}{StepText.Of(entry.Value)};\n");
        _text.Write($"ISO-10303-21;\nHEADER;\n{string.Concat(entries)}ENDSEC;\nDATA;\n");
        Copy(instances);
    }

    public StepSchema Schema { get; }

    /// <summary>Values in the schema's order, passing over derived attributes. Optional ones at the end may be left out.</summary>
    public StepRef Add(string type, params ReadOnlySpan<object?> values)
    {
        var entity = Schema.Entities[type];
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
                Write(value, attribute, attribute.Type, attribute.Bounds.Length + attribute.Type.Bounds.Length);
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
        var names = Schema.Entities[type].Attributes.Where(attribute => !attribute.IsDerived).Select(attribute => attribute.Name).ToList();
        return values.Keys.Except(names).FirstOrDefault() is { } unknown
            ? throw new ArgumentException($"{type} has no {unknown}.")
            : Add(type, names.Select(name => values.GetValueOrDefault(name)).ToArray().AsSpan());
    }

    /// <summary>Writes a model's instances as they are and under their own numbers, before anything is added.</summary>
    public void Copy(IEnumerable<StepInstance> instances)
    {
        foreach (var instance in _lastId == 0 ? instances : throw new InvalidOperationException("Copies come first."))
        {
            _text.Write($"#{instance.Id}={instance.Entity.Keyword}");
            StepText.Write(_text, instance.Values);
            _text.Write(";\n");
            _lastId = instance.Values.Select(HighestDangling).Append(instance.Id).Append(_lastId).Max();
        }
    }

    public void Dispose()
    {
        _text.Write("ENDSEC;\nEND-ISO-10303-21;\n");
        _text.Dispose();
    }

    /// <summary>A reference to nothing must not come to mean an instance that is added later.</summary>
    private static long HighestDangling(object? value) => StepInstance.Bare(value) switch
    {
        StepDangling missing => missing.Id,
        object?[] items => items.Select(HighestDangling).DefaultIfEmpty().Max(),
        _ => 0,
    };

    private void Write(object value, StepAttribute attribute, StepType type, int depth)
    {
        switch (value)
        {
            case Typed typed when depth == 0 && type.Items.Contains(typed.Type):
                var chosen = Schema.FindType(typed.Type)!;
                _text.Write($"{typed.Type.ToUpperInvariant()}(");
                Write(typed.Value, attribute, chosen, chosen.Bounds.Length);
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
                    Write(item, attribute, type, depth - 1);
                    opening = ',';
                }

                _text.Write(opening == ',' ? ')' : throw new ArgumentException($"{attribute.Name} is empty."));
                break;
            case not null when depth > 0:
                Write(new[] { value }, attribute, type, depth);
                break;
            case StepRef other when type.Admits(other.Entity):
                _text.Write('#');
                _text.Write(other.Id);
                break;
            case string word when type.Kind == StepKind.Enumeration && type.Items.Contains(word):
                _text.Write($".{word}.");
                break;
            case int or long when type.Kind == StepKind.Real:
                StepText.WriteReal(_text, Convert.ToDouble(value));
                break;
            case string when type.Kind == StepKind.String:
            case bool when type.Kind is StepKind.Boolean or StepKind.Logical:
            case StepWord { Text: "U" } when type.Kind == StepKind.Logical:
            case StepBinary when type.Kind == StepKind.Binary:
            case int or long when type.Kind is StepKind.Integer or StepKind.Number:
            case double when type.Kind is StepKind.Real or StepKind.Number:
                StepText.Write(_text, value);
                break;
            default:
                throw new ArgumentException($"{attribute.Name} is a {type.Name}, which {value} is not.");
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
