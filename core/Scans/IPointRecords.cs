namespace InfraTwin.Scans;

/// <summary>A file's points as records of one length, however it stores them.</summary>
internal interface IPointRecords
{
    long Count { get; }

    /// <inheritdoc cref="IScanReader.Split"/>
    IEnumerable<ScanPart> Split(long points) => ScanPart.Evenly(0, Count, points);

    /// <summary>Whole records. One buffer is filled again for each step.</summary>
    IEnumerable<ArraySegment<byte>> Read(ScanPart part, int atATime);
}

/// <summary>Records that lie one after another from a byte position on.</summary>
internal sealed class PlainRecords(Stream stream, long position, int length, long count) : IPointRecords
{
    public long Count => count;

    public IEnumerable<ArraySegment<byte>> Read(ScanPart part, int atATime)
    {
        var buffer = new byte[atATime * length];
        stream.Position = position + part.First * length;
        for (var left = part.Count; left > 0; left -= atATime)
        {
            var records = new ArraySegment<byte>(buffer, 0, (int)Math.Min(left, atATime) * length);
            stream.ReadExactly(records);
            yield return records;
        }
    }
}
