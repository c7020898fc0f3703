using System.Text;
using System.Text.RegularExpressions;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

/// <summary>Files in memory, and seeded damage to them.</summary>
internal static class Mutations
{
    public static InputFile AsFile(this byte[] bytes, string name = "model.ifc") => new(name, () => new MemoryStream(bytes));

    public static InputFile AsFile(this string text, string name = "model.ifc") => Encoding.UTF8.GetBytes(text).AsFile(name);

    /// <summary>Each damaged copy must be read or be refused by name, and both must happen.</summary>
    public static void Survive(int count, Func<Random, byte[]> damaged, Action<InputFile> read)
    {
        var refused = 0;
        for (var seed = 0; seed < count; seed++)
        {
            var file = damaged(new(seed)).AsFile("damaged");
            if (Record.Exception(() => read(file)) is { } fault)
            {
                Assert.True(
                    fault is InputException && fault.Message.StartsWith("damaged: ", StringComparison.Ordinal),
                    $"Seed {seed}: {fault}");
                refused++;
            }
        }

        Assert.InRange(refused, 1, count - 1);
    }

    /// <summary>Changes a byte, drops a run, repeats one elsewhere, or cuts the file short.</summary>
    public static byte[] OfBytes(byte[] bytes, Random random)
    {
        var (at, from) = (random.Next(bytes.Length), random.Next(bytes.Length));
        var run = Math.Min(random.Next(1, 30), bytes.Length - Math.Max(at, from));
        return random.Next(7) switch
        {
            < 2 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            < 4 => [.. bytes[..at], .. bytes[(at + run)..]],
            < 6 => [.. bytes[..at], .. bytes[from..(from + run)], .. bytes[at..]],
            _ => bytes[..at],
        };
    }

    /// <summary>Puts some matches of a pattern in the place of others, which keeps the syntax and so reaches what lies behind it.</summary>
    public static byte[] OfTokens(string text, string pattern, Random random, params string[] extremes)
    {
        var tokens = Regex.Matches(text, pattern);
        foreach (var token in tokens.OrderBy(_ => random.Next()).Take(random.Next(1, 6)).OrderByDescending(token => token.Index))
        {
            var other = random.Next(3) == 0 ? extremes[random.Next(extremes.Length)] : tokens[random.Next(tokens.Count)].Value;
            text = text[..token.Index] + other + text[(token.Index + token.Length)..];
        }

        return Encoding.UTF8.GetBytes(text);
    }
}
