namespace InfraTwin.Assessment.Enrichment.Rules;

/// <summary>Reads conditions by recursive descent: "or" binds loosest, then "and", then "not" and the relations.</summary>
/// <param name="tokens">What is read.</param>
/// <param name="defined">Named conditions, each with the number of terms that it stands for.</param>
internal sealed class ConditionParser(Tokens tokens, Dictionary<string, (Condition Holds, int Terms)> defined)
{
    // They bound the stack and the work, since definitions can double a condition's length with each line.
    private const int Deepest = 40, MostTerms = 500;

    private static readonly string[] Keywords =
        ["rule", "define", "occurs", "contact", "if", "then", "as", "and", "or", "not", "some", "is", "has", "untyped", "never"];

    private int _terms;

    /// <summary>Gains those of each condition that is read.</summary>
    public List<Mention> Mentions { get; } = [];

    public static bool IsObjectType(string word) =>
        word is [>= 'A' and <= 'Z', ..] && word.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c) || c == '_');

    public static Condition Each(Func<Structure, Part, bool> test) => bridge => [.. bridge.Parts.Select(part => test(bridge, part))];

    public static Condition Not(Condition inner) => structure => Array.ConvertAll(inner(structure), holds => !holds);

    public static Condition And(Condition first, Condition second) => Join(first, second, (a, b) => a && b);

    public static Condition Some(Condition inner) =>
        structure => [.. Enumerable.Repeat(inner(structure).Contains(true), structure.Parts.Count)];

    public static Condition Related(string relation, int least, Condition inner) => structure =>
    {
        var (holds, others) = (inner(structure), Facts.Relations[relation]);
        return [.. structure.Parts.Select(part => others(part).Count(other => holds[other.Index]) >= least)];
    };

    public Condition Read()
    {
        _terms = 0;
        return Either(0);
    }

    public void Define()
    {
        var name = tokens.Word("a name");
        string[] taken = [.. Keywords, .. Facts.Numbers.Keys, .. Facts.Texts.Keys, .. Facts.Relations.Keys, .. Facts.Types.Keys];
        if (taken.Contains(name))
        {
            throw tokens.Fault($"'{name}' has a meaning already", back: 1);
        }

        tokens.Expect(":");
        defined[name] = (Read(), _terms);
    }

    private static Condition Join(Condition first, Condition second, Func<bool, bool, bool> both) =>
        structure => [.. first(structure).Zip(second(structure), both)];

    private Condition Either(int depth)
    {
        var condition = Both(depth);
        while (tokens.Take("or"))
        {
            condition = Join(condition, Both(depth), (a, b) => a || b);
        }

        return condition;
    }

    private Condition Both(int depth)
    {
        var condition = Term(depth);
        while (tokens.Take("and"))
        {
            condition = And(condition, Term(depth));
        }

        return condition;
    }

    private Condition Term(int depth)
    {
        _terms += defined.TryGetValue(tokens.Next, out var known) ? known.Terms : 1;
        if (depth > Deepest || _terms > MostTerms)
        {
            throw tokens.Fault($"this condition nests more than {Deepest} deep, or has more than {MostTerms} terms with its definitions");
        }

        if (tokens.Take("("))
        {
            var inner = Either(depth + 1);
            tokens.Expect(")");
            return inner;
        }

        var word = tokens.Word("a condition");
        return word switch
        {
            "not" => Not(Term(depth + 1)),
            "some" => Some(Term(depth + 1)),
            "never" => Each((_, _) => false),
            "untyped" => Each((_, part) => part.Rules is []),
            _ when known.Holds is { } holds => holds,
            _ when Facts.Relations.ContainsKey(word) => Related(word, Count(), Term(depth + 1)),
            _ when Facts.Numbers.TryGetValue(word, out var number) => Comparison(number),
            _ when Facts.Texts.TryGetValue(word, out var text) => Match(text, isOfBridge: word == "bridge"),
            _ when Facts.Types.TryGetValue(word, out var type) => Each((_, part) => part.Type == type),
            _ when IsObjectType(word) => OfObjectType(word),
            _ => throw tokens.Fault($"'{word}' is no fact, relation or type, and is not defined above", back: 1),
        };
    }

    private Condition OfObjectType(string type)
    {
        Mentions.Add(Mention.OfObjectType(tokens.Place(back: 1), type));
        return Each((_, part) => part.ObjectType == type);
    }

    private int Count() => !tokens.IsNumber ? 1
        : int.TryParse(tokens.Take(), out var count) && count > 0 ? count
        : throw tokens.Fault("a count is a whole number from 1", back: 1);

    private Condition Comparison(Func<Structure, Part, double> left)
    {
        Func<double, double, bool> compare = tokens.Take("<") ? (a, b) => a < b
            : tokens.Take("<=") ? (a, b) => a <= b
            : tokens.Take(">") ? (a, b) => a > b
            : tokens.Take(">=") ? (a, b) => a >= b
            : throw tokens.Expected("<, <=, > or >=");
        double? factor = tokens.IsNumber ? double.Parse(tokens.Take()) : null;
        var right = factor is not null && !tokens.Take("*") ? (_, _) => 1
            : Facts.Numbers.ContainsKey(tokens.Next) ? Facts.Numbers[tokens.Take()]
            : throw tokens.Expected("a number or a measure");
        return Each((structure, part) => compare(left(structure, part), (factor ?? 1) * right(structure, part)));
    }

    private Condition Match(Func<Structure, Part, string?> fact, bool isOfBridge)
    {
        Func<string, string, StringComparison, bool> meets = tokens.Take("is") ? string.Equals
            : tokens.Take("has") ? (text, piece, how) => text.Contains(piece, how)
            : throw tokens.Expected("'is' or 'has'");
        var wanted = tokens.List(tokens.Text);
        if (isOfBridge)
        {
            Mentions.AddRange(wanted.Select(type => Mention.OfBridgeType(tokens.Place(back: 1), type, meets)));
        }

        return Each((structure, part) =>
            fact(structure, part) is { } text && wanted.Exists(each => meets(text, each, StringComparison.OrdinalIgnoreCase)));
    }
}
