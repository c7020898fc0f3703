using System.Text.RegularExpressions;
using System.Xml.Linq;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Checking.Mvd;

/// <summary>Parses <c>Name[Value]='Width' AND Value[Value]&gt;3</c> and the like. AND binds tighter than OR.</summary>
internal sealed partial class ExpressionParser
{
    public const int DeepestNesting = 32;

    private static readonly string[] Metrics = ["Value", "Size", "Type", "Exists", "Unique"];

    private readonly RequirementsXml _xml;
    private readonly XElement _where;
    private readonly string _text;
    private readonly IReadOnlySet<string> _ids;
    private readonly Queue<string> _tokens;
    private readonly List<Parameter> _parameters = [];

    private ExpressionParser(RequirementsXml xml, XElement where, string text, IReadOnlySet<string> ids) =>
        (_xml, _where, _text, _ids, _tokens) =
            (xml, where, text, ids, new(Token().Matches(text.TrimEnd(';', ' ')).Select(token => token.Value)));

    /// <summary>Parses an element's attribute, which may name these RuleIDs. The empty one lets a metric stand alone.</summary>
    public static Expression Parse(RequirementsXml xml, XElement where, string attribute, IReadOnlySet<string> ids)
    {
        var parser = new ExpressionParser(xml, where, xml.Required(where, attribute), ids);
        var holds = parser.Alternatives(0);
        return parser._tokens.TryPeek(out var rest)
            ? throw parser.Refusal($"has {Reasons.Show(rest)} where it should end")
            : new(parser._text, parser._parameters, holds);
    }

    [GeneratedRegex(@"(?:reg)?'(?>\\.|[^\\'])*'?|\[\w*\]|[<>!]=|[-+]?[0-9][0-9.]*(?:[eE][-+]?[0-9]+)?(?!\w)|\w[\w-]*|\S")]
    private static partial Regex Token();

    [GeneratedRegex(@"\\(?:u[0-9a-fA-F]{4}|[0-7]{1,3}|[btnfr""'\\])")]
    private static partial Regex Escape();

    private Func<Scope, bool> Alternatives(int depth)
    {
        List<(bool IsExclusive, Func<Scope, bool> Holds)> terms = [(false, Conjunction(depth))];
        while (Take("XOR") is var isExclusive && (isExclusive || Take("OR", "|")))
        {
            terms.Add((isExclusive, Conjunction(depth)));
        }

        return scope => terms.Aggregate(false, (sum, term) => term.IsExclusive ? sum ^ term.Holds(scope) : sum || term.Holds(scope));
    }

    private Func<Scope, bool> Conjunction(int depth)
    {
        List<Func<Scope, bool>> terms = [Term(depth)];
        while (Take("AND", "&", ";"))
        {
            terms.Add(Term(depth));
        }

        return scope => terms.TrueForAll(term => term(scope));
    }

    private Func<Scope, bool> Term(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw Refusal($"is nested more than {DeepestNesting} deep");
        }

        if (Take("NOT"))
        {
            var negated = Term(depth + 1);
            return scope => !negated(scope);
        }

        if (Take("("))
        {
            var inner = Alternatives(depth + 1);
            return Take(")") ? inner : throw Refusal("lacks a closing bracket");
        }

        var (left, comparison) = (Parameter(Next()), Next());
        var right = comparison is "=" or "!=" or "<" or "<=" or ">" or ">=" ? Operand(Next()) : throw Refusal("lacks a comparison");
        return scope => Expression.Compare(scope, left, comparison, right);
    }

    private Parameter Parameter(string token)
    {
        var id = token[0] == '[' ? "" : token;
        var written = id == "" ? token : _tokens.TryPeek(out var next) && next[0] == '[' ? Next() : "[Value]";
        var metric = Metrics.FirstOrDefault(each => written.Equals($"[{each}]", StringComparison.OrdinalIgnoreCase));
        _parameters.Add(
            !_ids.Contains(id) ? throw Refusal($"names {Reasons.Show(token)}, which is no RuleID that it can reach")
            : metric is null || (id, metric) is ("", "Unique") ? throw Refusal($"has the metric {written}, which is not supported there")
            : new(id, metric));
        return _parameters[^1];
    }

    private object Operand(string token) => token switch
    {
        ['\'', .. var text, '\''] => Escape().Replace(text, escape => Regex.Unescape(escape.Value)),
        ['r', 'e', 'g', '\'', .. var pattern, '\''] => _xml.Pattern(_where, pattern),
        _ when bool.TryParse(token, out var truth) => truth,
        "UNKNOWN" or "unknown" => new StepWord("U"),
        _ when Ids.Restriction.Real(token) is { } number => number,
        _ when token[0] == '[' || _ids.Contains(token) || _tokens.TryPeek(out var next) && next[0] == '[' => Parameter(token),

        // Version 1.0 wrote words without quotes, and files of 1.1 still do.
        _ when char.IsLetterOrDigit(token[0]) && !token.Contains('\'') => token,
        _ => throw Refusal($"has {Reasons.Show(token)} for a value"),
    };

    private string Next() => _tokens.TryDequeue(out var token) ? token : throw Refusal("ends too soon");

    private bool Take(params string[] words) =>
        _tokens.TryPeek(out var token) && words.Contains(token, StringComparer.OrdinalIgnoreCase) && _tokens.TryDequeue(out _);

    private InputException Refusal(string cause) => _xml.Refusal(_where, $"the rule {Reasons.Show(_text)} {cause}");
}
