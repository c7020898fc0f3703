using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Step;

/// <summary>The tokens of ISO 10303-21, between which white space and comments may stand.</summary>
internal sealed class StepScanner(string file, byte[] bytes)
{
    /// <summary>Characters in a keyword or a number.</summary>
    private const int LongestToken = 512;

    private static readonly SearchValues<byte> Letters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"u8);

    private static readonly SearchValues<byte> Numerals = SearchValues.Create("0123456789+-.Ee"u8);

    private readonly Dictionary<string, string> _words = new(StringComparer.OrdinalIgnoreCase);
    private int _at;

    public string File => file;

    /// <summary>Some string was not in ASCII with escapes.</summary>
    public bool MetRawText { get; private set; }

    /// <summary>Some string was not even in UTF-8.</summary>
    public bool MetCodePage { get; private set; }

    private ReadOnlySpan<byte> Rest => bytes.AsSpan(_at);

    /// <summary>The first character of the next token, or 0 at the end.</summary>
    public char Peek()
    {
        for (; _at < bytes.Length; _at++)
        {
            if (bytes[_at] == '/' && Rest.StartsWith("/*"u8))
            {
                _at += Rest[2..].IndexOf("*/"u8) is var end and >= 0 ? end + 3 : throw Fault("a comment is never closed");
            }
            else if (bytes[_at] > ' ')
            {
                return (char)bytes[_at];
            }
        }

        return '\0';
    }

    public bool Take(char mark)
    {
        var found = Peek() == mark;
        _at += found ? 1 : 0;
        return found;
    }

    public void Expect(char mark)
    {
        if (!Take(mark))
        {
            throw Unexpected($"'{mark}'");
        }
    }

    /// <summary>A keyword in capitals, the same string each time. Empty if there is none.</summary>
    public string Word()
    {
        var token = Token(Letters);
        Span<char> letters = stackalloc char[token.Length];
        Encoding.ASCII.GetChars(token, letters);
        var known = _words.GetAlternateLookup<ReadOnlySpan<char>>();
        return known.TryGetValue(letters, out var word) ? word : known[letters] = letters.ToString().ToUpperInvariant();
    }

    /// <summary>The digits after a #.</summary>
    public long Id() =>
        long.TryParse(Token(Numerals), NumberStyles.None, null, out var id) && id < 1L << 53
            ? id
            : throw Unexpected("an instance's number");

    /// <summary>A long, or a double if it has a point or an exponent.</summary>
    public object Number()
    {
        var token = Token(Numerals);
        if (long.TryParse(token, NumberStyles.AllowLeadingSign, null, out var whole))
        {
            return whole;
        }

        return double.TryParse(token, NumberStyles.Float, null, out var real) && double.IsFinite(real)
            ? real
            : throw (_at < bytes.Length ? Fault($"{Encoding.ASCII.GetString(token)} is no number") : Unexpected("a number"));
    }

    /// <summary>A string, after its opening quote.</summary>
    public string Text()
    {
        var length = 0;
        do
        {
            length += Rest[length..].IndexOf((byte)'\'') is var quote and >= 0 ? quote + 2 : throw Fault("a string is never closed");
        }
        while (length <= Rest.Length && Rest[length - 1] == '\'');

        var raw = Rest[..(length - 2)];
        _at += length - 1;
        var isUtf8 = Utf8.IsValid(raw);
        (MetRawText, MetCodePage) = (MetRawText || !Ascii.IsValid(raw), MetCodePage || !isUtf8);
        return StepText.Unescaped((isUtf8 ? Encoding.UTF8 : StepText.CodePage(1252)).GetString(raw));
    }

    public InputException Unexpected(string expected) => Peek() is var found and not '\0'
        ? Fault($"{expected} should stand where {(found < 127 ? $"'{found}'" : $"byte {(int)found}")} does")
        : InputException.Incomplete(file, "it ends before END-ISO-10303-21");

    public InputException Fault(string cause) =>
        new(file, $"on line {bytes.AsSpan(0, _at).Count((byte)'\n') + 1:N0}, {cause}", "Export the model again");

    private ReadOnlySpan<byte> Token(SearchValues<byte> characters)
    {
        Peek();
        var token = Rest[..(Rest.IndexOfAnyExcept(characters) is var end and >= 0 ? end : Rest.Length)];
        _at += token.Length <= LongestToken ? token.Length : throw Fault($"a word or number is longer than {LongestToken} characters");
        return token;
    }
}
