using InfraTwin.Assets.Conditions;

namespace InfraTwin.Exchange.Inventories;

/// <summary>An element's quantities from the cells of a row, be it of a table or of XML.</summary>
internal static class ElementRow
{
    // Whole numbers that were rounded one by one may add up to a little more than their total.
    private const double Rounding = 0.005;

    /// <summary>A state without a number has nothing in it. Null if there is a fault.</summary>
    public static ElementCondition? Read(string element, string total, string[] states, Func<string, double?> number, out string fault)
    {
        var (all, parts) = (number(total), Array.ConvertAll(states, state => state is "" ? 0 : number(state)));
        fault = element is "" ? "it names no element"
            : parts.Append(all).Any(quantity => quantity is not (>= 0 and < 1e12)) ? "its quantities are not all numbers from 0"
            : all == 0 ? "its total quantity is 0"
            : parts.Sum() > all * (1 + Rounding) ? "its condition states add up to more than its total quantity"
            : "";
        return fault is "" ? new(Number(element), "", all!.Value, Array.ConvertAll(parts, part => part!.Value)) : null;
    }

    /// <summary>"012" and "12" are one element.</summary>
    public static string Number(string element) => element.All(char.IsAsciiDigit) ? element.TrimStart('0').PadLeft(1, '0') : element;

    public static string? Parent(string element) => Number(element) is not "0" and var number ? number : null;
}
