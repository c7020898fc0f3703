using InfraTwin.Scans.Las;
using InfraTwin.Simulation;
using InfraTwin.Tests.Support.Laz;

namespace InfraTwin.Tests.Scans;

public class LazTests
{
    private const string Rival = """
        const [module, path] = process.argv.slice(1);
        require(module).createLazPerf().then(laz => {
          const bytes = require("fs").readFileSync(path);
          const [file, point, reader] = [laz._malloc(bytes.length), laz._malloc(256), new laz.LASZip()];
          const hash = require("crypto").createHash("sha256");
          laz.HEAPU8.set(bytes, file);
          reader.open(file, bytes.length);
          for (let left = reader.getCount(); left > 0; left--) {
            reader.getPoint(point);
            hash.update(laz.HEAPU8.slice(point, point + reader.getPointLength()));
          }

          console.log(`Hash: ${hash.digest("hex")}`);
        });
        """;

    public static MatrixTheoryData<int, bool> Kinds => new([0, 1, 2, 3, 6, 7, 8], [false, true]);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_byte_of_every_record_survives(int format, bool variable)
    {
        var records = Records(format, 3000, extraBytes: variable ? 3 : 0);
        List<byte[][]> chunks = variable ? [records[..1], records[1..700], records[700..]] : [.. records.Chunk(1100)];
        var read = new LasReader("a.laz", new MemoryStream(LazFiles.Of(format, chunks, variable))).Records;
        var bytes = read.Split(1000).SelectMany(part => read.Read(part, 333)).SelectMany(batch => batch);
        Assert.Equal(records.Select(Convert.ToHexString), bytes.Chunk(records[0].Length).Select(Convert.ToHexString));
    }

    /// <summary>Without this, the encoder and the decoder could share a misreading of the format.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    public async Task Another_decoder_reads_the_same_records_from_several_channels(int format)
    {
        using var temp = new TempFolder();
        var records = Records(format, 2000, extraBytes: 2);
        await File.WriteAllBytesAsync(
            temp["a.laz"],
            LazFiles.Of(format, [.. records.Chunk(1100)], false),
            TestContext.Current.CancellationToken);
        using var node = new Child(["node", "-e", Rival, Path.Combine(NodeTools.Folder, "node_modules", "laz-perf"), temp["a.laz"]], []);
        var hash = System.Security.Cryptography.SHA256.HashData([.. records.SelectMany(record => record)]);
        Assert.Equal(Convert.ToHexStringLower(hash), await node.After("Hash: "));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    public void A_damaged_file_gives_points_or_a_clear_error(int format) =>
        FormatTests.Mutate(LazFiles.Of(format, [.. Records(format, 30, 1).Chunk(20)], variable: format == 8), 300, bytes => bytes);

    /// <summary>A walk in which each field now stays, now creeps and now leaps, with the times of three interleaved clocks.</summary>
    private static byte[][] Records(int format, int count, int extraBytes)
    {
        var (noise, record, clocks) = (new Noise(format), new byte[LasLayout.PointLengths[format] + extraBytes], new[] { 3e5, 4e8, 17.0 });
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            for (var at = 0; at < record.Length; at++)
            {
                record[at] += (byte)(noise.Next() < (at % 4 == 0 ? 0.6 : 0.08) ? noise.Pick(1, 255, 3, (int)noise.Between(0, 256)) : 0);
            }

            var time = clocks[i / 40 % 3] += noise.Pick(1e-5, 1e-5, 1e-5, 0, 7e-5, -3e-5, 0.01, i % 500 == 0 ? 1e5 : 1e-5);
            BitConverter.TryWriteBytes(record.AsSpan(LasLayout.PointTime(format), LasLayout.PointTime(format) > 0 ? 8 : 0), time);
            return record.ToArray();
        })];
    }
}
