using System.IO.Hashing;
using System.Text;

namespace InfraTwin.Scans;

/// <summary>XXH128 in lower-case hexadecimal. It keeps up with any disk and shows damage, but is no defence against forgery.</summary>
internal static class Hashes
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));

    public static string OfText(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static bool IsOne(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);
}
