using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking;

/// <summary>The means to word a fault.</summary>
internal static class Reasons
{
    private const int LongestQuotation = 80, LongestList = 12;

    public static IEnumerable<Fault> Judge(this IEnumerable<StepInstance> instances, Func<StepInstance, string?> judge) =>
        instances.Select(instance => judge(instance) is { } reason ? new Fault(instance, reason) : null).OfType<Fault>();

    /// <summary>The first reason that any of the items gives.</summary>
    public static string? FirstReason<T>(this IEnumerable<T> items, Func<T, string?> judge) =>
        items.Select(judge).FirstOrDefault(reason => reason is not null);

    /// <summary>A value from a file, short enough for a sentence.</summary>
    public static string Show(object? value) => value switch
    {
        null => "not set",
        string text => $"'{Shortened(text)}'",
        StepWord word => word.Text,
        bool truth => truth ? "true" : "false",
        double real => $"{real:G10}",
        StepInstance instance => instance.ToString(),
        Typed typed => $"{typed.Type} {Show(typed.Value)}",
        object?[] items => $"a list of {items.Length}",
        _ => Shortened(StepText.Of(value)),
    };

    /// <summary>A, B or C.</summary>
    public static string Either(this IEnumerable<string> names) => names.Take(LongestList + 1).ToList() switch
    {
        [] => "nothing",
        [var one] => one,
        { Count: > LongestList } many => $"{string.Join(", ", many[..^1])} or others",
        var few => $"{string.Join(", ", few[..^1])} or {few[^1]}",
    };

    public static string Shortened(string text) => text.Length > LongestQuotation ? $"{text[..LongestQuotation]}..." : text;
}
