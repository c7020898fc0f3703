using System.Runtime.InteropServices;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Text;

/// <summary>A line that holds something, trimmed of spaces, with the byte positions of its start and of the next line's.</summary>
internal readonly record struct Line(string Text, long Start, long End);

/// <summary>A text file however it was saved: UTF-8, UTF-16 or a code page, with any line ending. Any range can be read alone.</summary>
internal sealed class TextFile
{
    public const int LongestLine = 1 << 16;

    private readonly Encoding _encoding;

    // Bytes in a line ending's character.
    private readonly int _unit;

    public TextFile(string name, Stream stream)
    {
        (Name, Stream) = (name, stream);

        // Without a byte-order mark, UTF-16 shows by its zero bytes. Digits and column names are ASCII in every code page.
        _encoding = stream.ReadAt(0, (int)Math.Min(stream.Length, 4)) switch
        {
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        _unit = _encoding.GetByteCount("\n");
    }

    public string Name { get; }

    public Stream Stream { get; }

    /// <summary>Its text, up to so many characters.</summary>
    public static string Start(InputFile file, int most)
    {
        using var stream = file.Open();
        var letters = new char[most];
        return new(letters, 0, Reader(stream).ReadBlock(letters));
    }

    /// <summary>Reads a stream from its start. What is neither UTF-8 nor UTF-16 is taken for Latin-1.</summary>
    public static StreamReader Reader(Stream stream)
    {
        var (encoding, start) = (new TextFile("", stream)._encoding, stream.ReadAt(0, (int)Math.Min(stream.Length, 1 << 20)));
        var isCodePage = encoding == Encoding.UTF8 && encoding.GetString(start).AsSpan().TrimEnd('\uFFFD').Contains('\uFFFD');
        stream.Position = 0;
        return new(stream, isCodePage ? Encoding.Latin1 : encoding, leaveOpen: true);
    }

    /// <summary>Whether that comes first after any byte-order mark and white space.</summary>
    public bool BeginsWith(string text) =>
        _encoding.GetString(Stream.ReadAt(0, (int)Math.Min(Stream.Length, 256)))
            .TrimStart('\uFEFF').TrimStart().StartsWith(text, StringComparison.Ordinal);

    /// <summary>The lines that begin within a range of bytes.</summary>
    public IEnumerable<Line> Lines(long from = 0, long to = long.MaxValue)
    {
        var buffer = new byte[2 * LongestLine];
        var position = Math.Max(0, (from - 1) / _unit * _unit);
        for (var (start, end) = (0, 0); position < to;)
        {
            var length = Ending(buffer.AsSpan(start, end - start));
            if (length < 0 || length + 2 * _unit > end - start)
            {
                // With a character to spare, so that CR LF is seen whole.
                Stream.Position = position;
                (start, end) = (0, Stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
                length = Ending(buffer.AsSpan(0, end)) is >= 0 and var found ? found : end / _unit * _unit;
                if (end < _unit)
                {
                    yield break;
                }
            }

            // Old editors end a file with Ctrl-Z, and joined files keep their byte-order marks.
            var isCodePage = _unit == 1 && !System.Text.Unicode.Utf8.IsValid(buffer.AsSpan(start, length));
            var text = (isCodePage ? Encoding.Latin1 : _encoding).GetString(buffer, start, length).Trim(' ', '\u00A0', '\u001A', '\uFEFF');
            if (text.Contains('\0') || length >= LongestLine)
            {
                throw new InputException(
                    Name,
                    text.Contains('\0')
                        ? "this is not a text file, nor in any other format that can be read"
                        : $"line {NumberAt(position)} is longer than {LongestLine:N0} bytes",
                    "Check that it is the right file");
            }

            var isPair =
                CharAt(buffer.AsSpan(0, end), start + length) == '\r' && CharAt(buffer.AsSpan(0, end), start + length + _unit) == '\n';
            var taken = Math.Min(length + (isPair ? 2 : 1) * _unit, end - start);
            if (text.Length > 0 && position >= from)
            {
                yield return new(text, position, position + taken);
            }

            (start, position) = (start + taken, position + taken);
        }
    }

    /// <summary>The number, from 1, of the line at a byte position. It reads all that comes before, so it is for messages.</summary>
    public long NumberAt(long position)
    {
        var (number, last) = (1L, '\0');
        for (var at = 0L; at < position; at += LongestLine)
        {
            var bytes = Stream.ReadAt(at, (int)Math.Min(position - at, LongestLine));
            for (var i = 0; i < bytes.Length; last = CharAt(bytes, i), i += _unit)
            {
                number += CharAt(bytes, i) == '\r' || CharAt(bytes, i) == '\n' && last != '\r' ? 1 : 0;
            }
        }

        return number;
    }

    public InputException Fault(Line line, string cause, string remedy) => new(Name, $"line {NumberAt(line.Start)} {cause}", remedy);

    private char CharAt(ReadOnlySpan<byte> bytes, int at) => at + _unit > bytes.Length ? '\0'
        : _unit == 1 ? (char)bytes[at]
        : (char)(_encoding == Encoding.Unicode ? ReadUInt16LittleEndian(bytes[at..]) : ReadUInt16BigEndian(bytes[at..]));

    private int Ending(ReadOnlySpan<byte> bytes) => _unit == 1 ? bytes.IndexOfAny((byte)'\r', (byte)'\n')
        : 2 * (_encoding == Encoding.Unicode
            ? MemoryMarshal.Cast<byte, char>(bytes).IndexOfAny('\r', '\n')
            : MemoryMarshal.Cast<byte, char>(bytes).IndexOfAny('\u0D00', '\u0A00'));
}
