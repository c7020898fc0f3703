using System.Text.RegularExpressions;
using InfraTwin.Scans;

namespace InfraTwin.Assessment.Enrichment.Rules;

/// <summary>The words, numbers, quoted texts and signs of a rules file, in order.</summary>
internal sealed partial class Tokens
{
    private readonly string _file, _text;
    private readonly List<Match> _all;
    private int _next;

    public Tokens(string file, string text)
    {
        // Word processors curl quotes, and may leave a byte-order mark or an end-of-file character.
        (_file, _text) = (file, text.ReplaceLineEndings("\n").Replace('“', '"').Replace('”', '"').Trim('\uFEFF', '\x1A'));
        _all = [.. Token().Matches(_text).Where(token => token.Value[0] != '#')];
    }

    /// <summary>Empty at the end.</summary>
    public string Next => _next < _all.Count ? _all[_next].Value : "";

    public int Position => _next;

    public bool IsText => Next is ['"', _, .., '"'];

    public bool IsNumber => Next is [>= '0' and <= '9', ..] or ['-', _, ..];

    public bool IsWord => Next is [var first, ..] && char.IsLetter(first);

    public string Take() => _all[_next++].Value;

    public bool Take(string word)
    {
        var isNext = Next == word;
        _next += isNext ? 1 : 0;
        return isNext;
    }

    public void Expect(string word)
    {
        if (!Take(word))
        {
            throw Expected($"'{word}'");
        }
    }

    public string Word(string what) => IsWord ? Take() : throw Expected(what);

    public string Text() =>
        IsText && !Next.Any(c => char.IsControl(c) || c >= '\uFFFE') ? Take()[1..^1] : throw Expected("a text in quotes");

    /// <summary>One or more, with commas between.</summary>
    public List<T> List<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (Take(","))
        {
            items.Add(item());
        }

        return items;
    }

    /// <summary>What was taken since a position.</summary>
    public string Since(int position) => string.Join(' ', _all[position.._next].Select(token => token.Value));

    public InputException Expected(string what) => Fault($"expected {what}, but found " + Next switch
    {
        "" => "the end of the file",
        [var sign] when char.IsControl(sign) => $"the control character U+{(int)sign:X4}",
        _ => $"'{Next[..Math.Min(40, Next.Length)]}'",
    });

    /// <summary>At the next token, or at one that lies so far back.</summary>
    public InputException Fault(string cause, int back = 0) => new(Place(back), cause, "See docs/enrichment.md");

    /// <summary>The file and the line of the token that lies so far back.</summary>
    public string Place(int back) =>
        $"{_file}, line {1 + _text.AsSpan(0, _all is [] ? 0 : _all[Math.Min(_next - back, _all.Count - 1)].Index).Count('\n')}";

    [GeneratedRegex("""#.*|"[^"\n]*"?|-?[0-9]+(\.[0-9]+)?|\p{L}[\p{L}0-9_-]*|[<>]=?|\S""")]
    private static partial Regex Token();
}
