using System.Text;

namespace InfraTwin.Scans.Text;

/// <summary>The lines of a text file however it was saved: UTF-8, UTF-16 or a code page, with any line ending.</summary>
internal static class TextLines
{
    public const int LongestLine = 1 << 16;

    /// <summary>Lines that hold something, trimmed of spaces and numbered from 1.</summary>
    public static IEnumerable<(long Number, string Text)> Read(InputFile file)
    {
        using var stream = file.Open();
        using var reader = new StreamReader(stream, Sniff(stream), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
        var buffer = new char[LongestLine];
        var (start, end, number, afterReturn) = (0, 0, 1L, false);
        while (true)
        {
            var length = buffer.AsSpan(start, end - start).IndexOfAny('\r', '\n');
            if (length < 0)
            {
                Array.Copy(buffer, start, buffer, 0, end -= start);
                start = 0;
                if (end == buffer.Length)
                {
                    throw new InputException(
                        file.Name,
                        $"line {number} is longer than {LongestLine:N0} characters",
                        "Check that it is the right file");
                }

                if (reader.Read(buffer, end, buffer.Length - end) is > 0 and var read)
                {
                    end += read;
                    continue;
                }

                if (end == 0)
                {
                    yield break;
                }

                buffer[length = end++] = '\n';
            }

            // Old editors end a file with Ctrl-Z, and joined files keep their byte-order marks.
            var text = new string(buffer, start, length).Trim(' ', '\u00A0', '\u001A', '\uFEFF');
            if (text.Contains('\0'))
            {
                throw new InputException(file.Name, "this is not a text file", "Check that it is the right file");
            }

            if (text.Length > 0)
            {
                yield return (number, text);
            }

            var ending = buffer[start + length];
            number += afterReturn && length == 0 && ending == '\n' ? 0 : 1;
            (start, afterReturn) = (start + length + 1, ending == '\r');
        }
    }

    /// <summary>Without a byte-order mark, UTF-16 shows by its zero bytes. Digits and column names are ASCII in every code page.</summary>
    private static Encoding Sniff(Stream stream)
    {
        Span<byte> start = stackalloc byte[4];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start switch
        {
            [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }
}
