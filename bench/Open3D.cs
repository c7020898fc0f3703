using System.Globalization;

namespace InfraTwin.Bench;

/// <summary>What most point cloud pipelines begin with: a voxel grid of 5 cm and normals, by Debian's python3-open3d.</summary>
internal static class Open3D
{
    // Debian's packages are not seen by any other Python on the path.
    private const string Python = "/usr/bin/python3";

    private const string Script = """
        import struct, sys, time
        import numpy, open3d

        def read(path):
            with open(path, "rb") as file:
                header = file.read(227)
            start, _, _, length, count = struct.unpack_from("<IIBHI", header, 96)
            scale, offset = numpy.frombuffer(header, "<f8", 6, 131).reshape(2, 3)
            return numpy.ndarray((count, 3), "<i4", numpy.memmap(path, mode="r"), start, (length, 4)) * scale + offset

        points = numpy.concatenate([read(path) for path in sys.argv[1:]])
        points -= points[0].copy()
        cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points))
        start = time.perf_counter()
        cloud.voxel_down_sample(0.05).estimate_normals()
        print(time.perf_counter() - start)
        """;

    public static Task<bool> IsInstalled() => Timing.IsInstalled("Open3D", [Python, "-c", "import open3d"]);

    /// <summary>Of those two steps alone, on all cores, without starting Python or reading.</summary>
    /// <param name="clouds">The LAS files of each cloud.</param>
    public static async Task<double> Seconds(IEnumerable<IReadOnlyList<string>> clouds)
    {
        var seconds = 0.0;
        foreach (var files in clouds)
        {
            seconds += double.Parse((await Timing.Of([Python, "-c", Script, .. files])).Output, CultureInfo.InvariantCulture);
        }

        return seconds;
    }
}
