namespace InfraTwin.Scans;

internal static class StreamExtensions
{
    /// <exception cref="EndOfStreamException">The bytes are not all in the file. No memory has then been taken.</exception>
    public static byte[] ReadAt(this Stream stream, long position, int count)
    {
        if (position < 0 || count < 0 || position > stream.Length - count)
        {
            throw new EndOfStreamException();
        }

        var bytes = new byte[count];
        stream.Position = position;
        stream.ReadExactly(bytes);
        return bytes;
    }
}
