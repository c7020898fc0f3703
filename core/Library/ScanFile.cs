using InfraTwin.Scans;

namespace InfraTwin.Core;

/// <summary>A point in its file's own units. Its intensity and time are 0 where the file has none.</summary>
public readonly record struct ScannedPoint(double X, double Y, double Z, float Intensity, double Time);

/// <summary>Point clouds as LAS, LAZ, E57, PLY, PCD, OBJ or text.</summary>
public static class ScanFile
{
    /// <summary>Its valid points in their order, read as they are asked for.</summary>
    /// <exception cref="InvalidDataException">The message names the file and the cause.</exception>
    public static IEnumerable<ScannedPoint> Read(string path)
    {
        using var scan = Boundary.Cross(() => Scan.Open(InputFile.At(path)));
        using var batches = Boundary.Cross(() => scan.ReadAll().GetEnumerator());
        while (Boundary.Cross(batches.MoveNext))
        {
            var batch = batches.Current;
            for (var i = 0; i < batch.Count; i++)
            {
                yield return new(batch.X[i], batch.Y[i], batch.Z[i], batch.Intensity[i], batch.Time[i]);
            }
        }
    }
}
