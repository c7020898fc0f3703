using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Las;

namespace InfraTwin.Scans;

/// <summary>What a scan says of itself.</summary>
/// <param name="Format">For people, such as "LAS 1.4, point format 6".</param>
/// <param name="Points">How many it holds.</param>
/// <param name="Crs">Its coordinate system.</param>
/// <param name="HasStandardTime">Whether point times are adjusted standard GPS time, which gives a date.</param>
/// <param name="Warnings">One line each, naming the file.</param>
internal sealed record ScanHeader(string Format, long Points, CoordinateSystem Crs, bool HasStandardTime, IReadOnlyList<string> Warnings);

/// <summary>Streams a scan's points. Any range can be read on its own, so that workers can share a file.</summary>
internal interface IScanReader : IDisposable
{
    ScanHeader Header { get; }

    /// <summary>The points from index <paramref name="first"/> on. One batch is filled again for each step.</summary>
    IEnumerable<PointBatch> Read(long first, long count);

    /// <summary>Chooses the reader by the file's content.</summary>
    static IScanReader Open(InputFile file)
    {
        var stream = file.Open();
        try
        {
            Span<byte> start = stackalloc byte[4];
            var length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            return start.SequenceEqual("LASF"u8) ? new LasReader(file.Name, stream)
                : length == 0 ? throw InputException.Incomplete(file.Name, "the file is empty")
                : throw new InputException(file.Name, "this is not a LAS file (it does not begin with LASF)", "Export the scan as LAS");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }
}
